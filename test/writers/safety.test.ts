import fc from "fast-check";
import { expect, test } from "vitest";
import { expandLists } from "../../src/abnf/lists.ts";
import { parse } from "../../src/abnf/parse.ts";
import { print } from "../../src/abnf/print.ts";
import { runChecks } from "../../src/actions/check.ts";
import { safeFixPlan } from "../../src/actions/fix.ts";
import { reportOf } from "../../src/actions/report.ts";
import { applyPlan } from "../../src/actions/revise.ts";
import { elements, formats, written } from "../arbitraries.ts";
import { enumerate } from "../language/naive.ts";
import { draftOf, withAppendix } from "../support.ts";

const LEAVES = ['"1"', '"2"', '","', "%x31-32", "part", "top"];
const REPEATS = ["*", "1*", "2", "*2", "#", "1#", "2#", "1#2"];
const REST = '\npart = "1" / "22"\nOWS = *" "';

function languageOf(text) {
  const rules = parse(text).definitions.map(({ key, expression }) => ({
    key,
    expression: expandLists(expression, "sender"),
  }));
  return [...enumerate(rules, 4).get("top")].sort();
}

test("a change to one element of a copy gets a finding wherever it changes the language", () =>
  fc.assert(
    fc.asyncProperty(
      elements(LEAVES, REPEATS),
      fc.nat(),
      fc.constantFrom(...LEAVES),
      fc.constantFrom("", ...REPEATS),
      async (right, choice, leaf, repeat) => {
        const places = parse(`top = ${right}`)
          .definitions[0].tokens.slice(2)
          .filter(({ kind }) => !/open|close|slash/.test(kind));
        const { kind, start, end } = places[choice % places.length];
        const body = `top = ${right}${REST}`;
        const copy = body.slice(0, start) + (kind === "repeat" ? repeat : leaf) + body.slice(end);
        fc.pre(languageOf(body).join("|") !== languageOf(copy).join("|"));
        const draft = await draftOf({ "d.md": withAppendix(body, copy) });
        const { collected, diagnostics } = reportOf(draft, runChecks(draft));
        expect(collected[0].agrees).toBe(false);
        expect(
          diagnostics.filter(({ code }) => /^appendix-(mismatch|undecided)$/.test(code)),
        ).toHaveLength(1);
      },
    ),
  ));

/** Each makes a mistake that has one meaning, or one that has several. */
const mistakes = [
  (text) => text.replace(" / ", " | "),
  (text) => text.replace(" = ", " := "),
  (text) => text.replace('"a"', "“a”"),
  (text) => text.replace('"a"', "'a'"),
  (text) => text.replace('"a"', '"""'),
  (text) => text.replace("%x41-5A", "%x41..5A"),
  (text) => text.replace("%x41-5A", "%x41-%d90"),
  (text) => text.replace(/" (?=[%"D])/, '"'),
  (text) => text.replace(" = ", "\u00a0= "),
];

test.each(Object.entries(formats))(
  "in %s, a safe fix restores its rule and touches no other byte",
  (_, { path, blocks, document }) =>
    fc.assert(
      fc.asyncProperty(
        written,
        written,
        written,
        fc.constantFrom(...mistakes),
        fc.constantFrom(...blocks),
        async (first, second, third, mistake, block) => {
          const fileWith = (middle) =>
            document([block(`top = ${first}\n${middle}\ntail = ${third}`)]);
          const [sound, mistaken] = [
            fileWith(`item = ${second}`),
            fileWith(mistake(`item = ${second}`)),
          ];
          const draft = await draftOf({ [path]: mistaken });
          const { revisions, draft: fixed } = await applyPlan(draft, safeFixPlan(runChecks(draft)));
          if (revisions.length === 0) return;
          const meaning = ({ grammar }) =>
            grammar.rules.map(({ name, expression, broken }) => [name, print(expression), broken]);
          expect(meaning(fixed)).toEqual(meaning(await draftOf({ [path]: sound })));
          const { text } = revisions[0].after;
          const [from, to] = [draft.grammar.ownRule("item"), draft.grammar.ownRule("tail")].map(
            (rule) => rule.definitions[0].fragment.text.span(rule.definitions[0].start).start,
          );
          expect([text.slice(0, from), text.slice(to - mistaken.length)]).toEqual([
            mistaken.slice(0, from),
            mistaken.slice(to),
          ]);
        },
      ),
      { numRuns: fc.readConfigureGlobal().numRuns / 3 },
    ),
);
