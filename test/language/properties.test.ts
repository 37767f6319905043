import fc from "fast-check";
import { expect, test } from "vitest";
import { mayMatchFirstCharacter, startFilter } from "../../src/examples/starts.ts";
import { findAmbiguity } from "../../src/language/ambiguity.ts";
import { compare } from "../../src/language/compare.ts";
import { createBacktracker } from "../../src/language/backtrack.ts";
import { charactersOf } from "../../src/language/characters.ts";
import { Earley } from "../../src/language/earley.ts";
import { findFirstMatchRejection } from "../../src/language/first-match.ts";
import { generate, generateInvalid } from "../../src/language/generate.ts";
import { greedyMatch } from "../../src/language/greedy.ts";
import { match } from "../../src/language/match.ts";
import { TreeBuilder, treeOf } from "../../src/language/parse-tree.ts";
import { regexOf } from "../../src/language/regex.ts";
import { elements } from "../arbitraries.ts";
import { grammarOf } from "../support.ts";
import { enumerate, stringsOver } from "./naive.ts";

const LENGTH = 4;
const STRINGS = stringsOver("012", LENGTH);
const TERMINALS = ['"0"', '"1"', '"01"', '""', "%x31-32"];

const grammars = (...uses) =>
  fc
    .tuple(...uses.map((names) => elements([...TERMINALS, ...names])))
    .map((bodies) => bodies.map((body, index) => `${"abc"[index]} = ${body}`).join("\n"));
const regular = grammars("c", "c", "");
const recursive = grammars("abc", "bc", "ac");

function holds(texts, check) {
  return fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const { rules } = await grammarOf(text);
      const languages = enumerate(rules, LENGTH);
      check(
        rules,
        rules.map(({ key }) => languages.get(key)),
      );
    }),
  );
}

const among = (language) => STRINGS.filter((text) => language.has(text));

test("the matcher accepts just the strings of the language, by its short cut and without", () =>
  holds(fc.oneof(regular, recursive), ([rule], [language]) => {
    for (const text of STRINGS) {
      const { matched, tree, offset = text.length } = match(rule, text, { tree: true });
      expect([text, matched, tree?.text]).toEqual([
        text,
        language.has(text),
        language.has(text) ? text : undefined,
      ]);
      const plain = new Earley(Infinity, () => []).run(rule, Buffer.from(text));
      expect([plain.match !== undefined, plain.reached]).toEqual([matched, offset]);
    }
  }));

test("each node of a parse tree matches its rule, and its children lie within it in order", () =>
  holds(recursive, (rules, languages) => {
    const pending = among(languages[0]).map((text) => match(rules[0], text, { tree: true }).tree);
    for (const { rule, text, start, end, children } of pending) {
      expect(languages["abc".indexOf(rule)]).toContain(text);
      const bounds = [start, ...children.flatMap((child) => [child.start, child.end]), end];
      expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
      pending.push(...children);
    }
  }));

test("the tree is the same with a chart and without, where there is only one", () =>
  holds(regular, (rules, [language]) => {
    fc.pre(rules.every((rule) => !findAmbiguity(rule)));
    for (const text of among(language)) {
      const found = new Earley(Infinity, () => []).run(rules[0], Buffer.from(text)).match;
      const places = { offsetOf: (at) => at, text: () => text };
      const charted = treeOf(found, new TreeBuilder(places, () => true, Infinity));
      expect(match(rules[0], text, { tree: true }).tree).toEqual(charted);
    }
  }));

test("an ambiguous string, and one that a first-match parser rejects, are valid", () =>
  holds(regular, ([rule]) => {
    for (const { text } of [findAmbiguity(rule), findFirstMatchRejection(rule)].filter(Boolean)) {
      expect(match(rule, text).matched).toBe(true);
    }
  }));

test("near misses do not match", () =>
  holds(regular, ([rule], [language]) => {
    const texts = generateInvalid(rule, 4, 1).map(({ text }) => text);
    expect(texts.length).toBeGreaterThan(0);
    expect(texts.filter((text) => language.has(text) || match(rule, text).matched)).toEqual([]);
  }));

function expectRight(only, [ours, theirs], [rule, other]) {
  const missing = among(ours).filter((text) => !theirs.has(text));
  if (only === "nothing") expect(missing).toEqual([]);
  if (only.text !== undefined) {
    expect([match(rule, only.text).matched, match(other, only.text).matched]).toEqual([
      true,
      false,
    ]);
  }
  return missing;
}

test("rules that are not recursive are decided, with a shortest witness", () =>
  holds(regular, ([a, b], [one, other]) => {
    const { left, right } = compare(a, b, { bothWays: true, budget: 1e7 });
    for (const [only, missing] of [
      [left, expectRight(left, [one, other], [a, b])],
      [right, expectRight(right, [other, one], [b, a])],
    ]) {
      expect(only).not.toBe("undecided");
      if (missing.length > 0) {
        expect(only.length).toBe(Math.min(...missing.map(({ length }) => length)));
      }
    }
  }));

test("what is said of recursive rules is true", () =>
  holds(recursive, ([a, b], [one, other]) => {
    const { left, right } = compare(a, b, { bothWays: true, budget: 5000 });
    expectRight(left, [one, other], [a, b]);
    expectRight(right, [other, one], [b, a]);
  }));

test("generated strings match and differ", () =>
  holds(fc.oneof(regular, recursive), ([rule], [language]) => {
    fc.pre(language.size > 0);
    const texts = generate(rule, 8, 1).map(({ text }) => text);
    expect(new Set(texts).size).toBe(texts.length);
    expect(
      texts.filter((text) =>
        text.length <= LENGTH
          ? !language.has(text)
          : text.length < 60 && !match(rule, text).matched,
      ),
    ).toEqual([]);
  }));

test("the regular expression has the language of the rule", () =>
  holds(regular, ([rule], [language]) => {
    const pattern = new RegExp(regexOf(rule), "u");
    expect(STRINGS.filter((text) => pattern.test(text))).toEqual(among(language));
  }));

test("whatever the greedy matcher consumes is a string of the language", () =>
  holds(fc.oneof(regular, recursive), ([rule], [language]) => {
    for (const text of STRINGS) {
      const prefix = greedyMatch(rule, text);
      if (typeof prefix === "string") expect(language).toContain(prefix);
    }
  }));

test("the backtracker finds only true matches, and rejects no start of a match", () =>
  holds(fc.oneof(regular, recursive), (rules, languages) => {
    const backtrack = createBacktracker(Infinity, charactersOf);
    for (const [index, rule] of rules.entries()) {
      const matches = among(languages[index]);
      for (const text of STRINGS) {
        const result = backtrack(rule, text);
        if (result === "match") expect(matches).toContain(text);
        if (result === "mismatch") {
          expect(matches.filter((one) => one.startsWith(text))).toEqual([]);
        }
      }
    }
  }));

test("the filter on first characters rejects no string of the language", () =>
  holds(fc.oneof(regular, recursive), (rules, languages) => {
    for (const [index, rule] of rules.entries()) {
      const texts = among(languages[index]).filter(Boolean);
      expect(texts.filter((text) => !startFilter([text])(rule))).toEqual([]);
      expect(texts.filter((text) => !mayMatchFirstCharacter(rule, text))).toEqual([]);
    }
  }));
