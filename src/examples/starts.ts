// Finds the characters that a rule can start with. This is a cheap way to reject a rule before
// matching an example against it. For example, `["+"] DIGIT` starts with "+" or a digit, and only
// the "+" is literal text.

import type { Rule } from "../grammar/rule.js";
import { charactersOf } from "../language/characters.js";
import { leadingParts } from "../language/leading.js";
import { type Interval, type Term, termOf } from "../language/term.js";
import { Cache } from "../source/cache.js";

/** Two sets of characters, as bit masks. All characters outside ASCII share the last bit. */
interface Starts {
  readonly all: bigint;
  readonly literal: bigint;
}

const NON_ASCII = 0x80;

/** The result for a rule whose start is not known. */
const ANY_START: Starts = { all: -1n, literal: 0n };

/** Real grammars stay far below this depth. The limit keeps a long chain off the call stack. */
const MAX_START_DEPTH = 600;

/** Returns a test of whether a rule may match the first character of any of the texts. */
export function startFilter(texts: readonly string[]): (rule: Rule) => boolean {
  const wanted = firstCharactersOf(texts);
  return (rule) => (startsOfRule(rule).all & wanted) !== 0n;
}

/** True if a match of the rule can start with the first character of the text, or if in doubt. */
export function mayMatchFirstCharacter(rule: Rule, text: string): boolean {
  return text !== "" && (startsOfRule(rule).all & bitOf(text.charCodeAt(0))) !== 0n;
}

/** Like `startFilter`, but the first character must be literal text. It may have either case. */
export function literalStartFilter(text: string): (rule: Rule) => boolean {
  const wanted = firstCharactersOf([text.toLowerCase(), text.toUpperCase()]);
  return (rule) => (startsOfRule(rule).literal & wanted) !== 0n;
}

/** Whether a set has one character, or two, such as both cases of a letter. */
export function isLiteralSet(intervals: readonly Interval[]): boolean {
  if (intervals.length > 2) return false;
  const size = intervals.reduce((sum, interval) => sum + interval[1] - interval[0] + 1, 0);
  return size === 1 || size === 2;
}

const startsCache = new Cache<Rule, Starts>();

function startsOfRule(rule: Rule, depth = 0): Starts {
  const known = startsCache.get(rule);
  if (known) return known;
  // A left-recursive rule finds this entry when it reaches itself.
  startsCache.set(rule, ANY_START);
  const starts = startsOfTerm(termOf(rule), depth);
  startsCache.set(rule, starts);
  return starts;
}

function startsOfTerm(term: Term, depth: number): Starts {
  if (term.kind === "unknown" || depth > MAX_START_DEPTH) return ANY_START;
  let all = 0n;
  const characters = term.kind === "choice" ? undefined : charactersOf(term);
  if (characters) {
    for (const interval of characters) all |= 2n * bitOf(interval[1]) - bitOf(interval[0]);
    return { all, literal: isLiteralSet(characters) ? all : 0n };
  }
  if (term.kind === "rule") return startsOfRule(term.rule, depth + 1);
  let literal = 0n;
  for (const part of leadingParts(term)) {
    const starts = startsOfTerm(part, depth + 1);
    all |= starts.all;
    literal |= starts.literal;
  }
  return { all, literal };
}

function firstCharactersOf(texts: readonly string[]): bigint {
  return texts.reduce((set, text) => (text ? set | bitOf(text.charCodeAt(0)) : set), 0n);
}

function bitOf(character: number): bigint {
  return 1n << BigInt(Math.min(character, NON_ASCII));
}
