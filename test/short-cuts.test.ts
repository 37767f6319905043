// What is spared a document with no grammar, held against doing all the work.
import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf } from "../src/checks/check.ts";
import { checks, checksWithoutGrammar } from "../src/checks/list.ts";
import { allFragments } from "../src/grammar/grammar.ts";
import { fragmentsOf } from "../src/judge/fragments.ts";
import { mayHaveGrammar } from "../src/judge/glance.ts";
import { formatOf } from "../src/readers/formats.ts";
import { readText } from "../src/readers/text/read.ts";
import { SourceFile } from "../src/source/file.ts";
import { fixtures } from "./judge/fixtures.ts";
import { draftOf, fence, kramdown, xml } from "./support.ts";

const pageOf = (text) => new SourceFile("d.txt", text);

function hasGrammar(text) {
  const document = Object.assign(readText(pageOf(text)), { format: formatOf(pageOf("")) });
  const { fragments, passedOver } = fragmentsOf(document);
  return fragments.length > 0 || passedOver.some(({ why }) => why !== "no-evidence");
}

const anyOf = (...texts) => fc.constantFrom(...texts);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.flat().join(""));
const TURN = "\n\nDepot, Inc.   [Page 2]\n\f\nRFC 0   Crates, Etc.   May 2020\n\n";
const gap = anyOf(" ", " ", " ", " ", "", "\n      ", "\n   ", "\n\n      ", `${TURN}      `);
const element = anyOf(
  ...["crate", "lid-kind", "DIGIT", '"x"', '","', '"""', "1*lid", "*", "2", "%x41.42", "/", "|"],
  ...["( a", "[ b ]", ")", "<lid>", "<see [A], 1>", "<a,\n      b.>", '<">', "; a, b\n      "],
  ...["<a\n      b> <c\n      d, e>", "+", ".", "the crate is here", '"a\\\n ,b"'],
);
const rule = joined(
  anyOf("   ", "   ", "      ", "   o  ", "   Syntax: ", "   |  ", "   <CODE BEGINS> "),
  anyOf("crate", "lid-kind", "Lid", "<lid>", "<crate>"),
  gap,
  anyOf("=", "=", "=", "=/", "::=", ":=", "/="),
  fc.array(joined(gap, element), { maxLength: 4 }),
);
const sentence = anyOf(
  ...["Here is the syntax:", "The grammar of crate follows.", "It is in ABNF:", "It is so."],
  ...["See RFC 5234.", "See STD 68.", "We use the notation of RFC 822.", "2.  The Lid Field"],
  "NOTE: '\\' line wrapping per RFC 8792",
);
const paragraph = fc.oneof(
  { weight: 3, arbitrary: fc.array(rule, { minLength: 1, maxLength: 3 }).map((r) => r.join("\n")) },
  sentence,
);

test("a text that a glance passes over has no grammar, wherever it is cut into pieces", () => {
  const seen = { withGrammar: 0, passedOver: 0 };
  fc.assert(
    fc.property(fc.array(paragraph, { maxLength: 3 }), fc.nat(200), (paragraphs, from) => {
      const text = `${paragraphs.join("\n\n")}\n`;
      const cut = text.indexOf("\n\n", from) + 1;
      const pieces = cut > 0 ? [text.slice(0, cut), text.slice(cut)] : [text];
      const [may, has] = [mayHaveGrammar(pieces.map(pageOf)), hasGrammar(text)];
      seen.withGrammar += Number(has);
      seen.passedOver += Number(!may);
      expect(may || !has).toBe(true);
    }),
    { numRuns: Math.max(Number(process.env.RUNS ?? 0), 5000) },
  );
  expect(Math.min(seen.withGrammar, seen.passedOver)).toBeGreaterThan(500);
});

test("a glance sees the grammar in the fixture of each signal", () => {
  const texts = Object.values(fixtures).flatMap(([files]) => files["d.txt"] ?? []);
  const withGrammar = texts.filter(hasGrammar);
  expect(withGrammar.length).toBeGreaterThan(40);
  expect(withGrammar.filter((text) => !mayHaveGrammar([pageOf(text)]))).toEqual([]);
});

const directive = (words) => `<!-- rfc-abnf: ${words} -->\n\n`;

test.each([
  ["an include that is missing", { "d.md": kramdown("{::include gone.md}") }],
  ["XML that is not well-formed", { "d.xml": xml("<t>") }],
  ["an unknown directive", { "d.md": kramdown(directive("unheard-of")) }],
  ["a start rule", { "d.md": kramdown(directive("start crate")) }],
  ["an example", { "d.md": kramdown(directive("example crate") + fence("north", "")) }],
  ["a block that is ignored", { "d.md": kramdown(directive("ignore") + fence("a = 1*b")) }],
  ["classical BNF", { "d.txt": "   <a> ::= <b> , <c>\n   <b> ::= 1 | 2\n   <c> ::= 3 | 4\n" }],
])("the checks that are spared have nothing to say of %s and no grammar", async (_, files) => {
  const draft = await draftOf(files);
  expect(allFragments(draft.grammar)).toEqual([]);
  const all = findingsOf(checks, draft);
  expect(all).not.toEqual([]);
  expect(findingsOf(checksWithoutGrammar, draft)).toEqual(all);
});
