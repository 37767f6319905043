// What is spared a document with no grammar, held against doing all the work.
import fc from "fast-check";
import { expect, test } from "vitest";
import { findingsOf } from "../src/checks/check.ts";
import { checks, checksWithoutGrammar } from "../src/checks/list.ts";
import { allFragments } from "../src/grammar/grammar.ts";
import { joinPages } from "../src/readers/text/pages.ts";
import { mayHaveRuns, runsOf } from "../src/readers/text/runs.ts";
import { SourceFile } from "../src/source/file.ts";
import { MappedText } from "../src/source/mapped.ts";
import { draftOf, fence, kramdown, xml } from "./support.ts";

const PIECES = [
  ...["crate", "<crate>", "the crate", " ", "   ", "\n", "\n", "\n   "],
  ...["=", " = ", "=/", "/=", "::=", ":=", "==", "=>", ' "x"', " SEQUENCE"],
  ...["\f", "\n\nDepot   [Page 2]\n\f\nRFC 0   Crates   May 2020\n\n"],
];

test("a text whose pages are not joined would have had no rules", () => {
  let withRuns = 0;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }), (pieces) => {
      const whole = MappedText.of(new SourceFile("d.txt", pieces.join("")));
      const { source, breaks } = joinPages(whole);
      if (runsOf(source.text, breaks).length === 0) return;
      withRuns++;
      expect(mayHaveRuns(whole.text)).toBe(true);
    }),
    { numRuns: 5000 },
  );
  expect(withRuns).toBeGreaterThan(100);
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
