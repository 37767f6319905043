import { hex } from "../abnf/characters.js";
import { printRepeat } from "../abnf/print.js";
import { components, isCycle } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { InputError, LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { referenceTermOf, type Interval, subtermsOf, type Term } from "./term.js";

/** The rule is recursive, or depends on an unknown. */
export class NotRegular extends InputError {}

interface Pattern {
  readonly source: string;
  /**
   * Precedence. Without parentheses, only an atom can take a quantifier, and only an atom or a
   * sequence can be part of a sequence.
   */
  readonly precedence: "atom" | "sequence" | "choice";
  /** Set if the pattern matches exactly one character. */
  readonly intervals?: readonly Interval[];
}

/** The source of an anchored ECMAScript pattern, for the flag `u`. */
export function regexOf(rule: Rule): string {
  const patterns = new Map<Term, Pattern>();
  for (const group of components([referenceTermOf(rule)], subtermsOf)) {
    const term = group[0]!;
    if (isCycle(group, subtermsOf)) {
      const { name } = group.find((member) => member.kind === "rule")!.rule;
      throw new NotRegular(
        `"${rule.name}" has no regular expression, since "${name}" is recursive`,
      );
    }
    if (term.kind === "unknown") {
      throw new NotRegular(
        `"${rule.name}" has no regular expression, since "${term.name}" is prose or is not available; try --import or --library`,
      );
    }
    const parts = subtermsOf(term).map((part) => patterns.get(part)!);
    if (parts.reduce((sum, { source }) => sum + source.length, 0) > limits.outputCharacters) {
      throw new LimitError(`the regular expression for "${rule.name}" is over the limit of 1 MiB`);
    }
    patterns.set(term, patternOf(term, parts));
  }
  return `^${inSequence(patterns.get(referenceTermOf(rule))!)}$`;
}

function patternOf(term: Exclude<Term, { kind: "unknown" }>, parts: readonly Pattern[]): Pattern {
  switch (term.kind) {
    case "set":
      return characterClass(term.intervals);
    case "rule":
      return parts[0]!;
    case "sequence":
      return { source: parts.map(inSequence).join(""), precedence: "sequence" };
    case "repeat": {
      const { source, precedence } = parts[0]!;
      return {
        source: (precedence === "atom" ? source : `(?:${source})`) + quantifier(term.min, term.max),
        precedence: "sequence",
      };
    }
    case "choice": {
      const longer = parts.filter(({ intervals }) => !intervals);
      const single = characterClass(parts.flatMap(({ intervals }) => intervals ?? []));
      if (longer.length === 0) return single;
      const options = longer.length < parts.length ? [single, ...longer] : longer;
      return { source: options.map(({ source }) => source).join("|"), precedence: "choice" };
    }
  }
}

function inSequence({ source, precedence }: Pattern): string {
  return precedence === "choice" ? `(?:${source})` : source;
}

function quantifier(min: number, max: number): string {
  const repeat = printRepeat({ kind: "repetition", min, max });
  const short: Record<string, string> = { "*": "*", "1*": "+", "*1": "?", "1": "" };
  return short[repeat] ?? `{${repeat.replace(/^\*/, "0*").replace("*", ",")}}`;
}

function characterClass(given: readonly Interval[]): Pattern {
  const intervals: [number, number][] = [];
  for (const [low, high] of given
    .filter(([from]) => from <= 0x10ffff)
    .sort((a, b) => a[0] - b[0])) {
    const last = intervals.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], Math.min(high, 0x10ffff));
    else intervals.push([low, Math.min(high, 0x10ffff)]);
  }
  const [first] = intervals;
  if (first && intervals.length === 1 && first[0] === first[1]) {
    return { source: escape(first[0], /[\\^$.*+?()[\]{}|/]/), precedence: "atom", intervals };
  }
  const inClass = (value: number) => escape(value, /[\\^[\]/-]/);
  const body = intervals.map(([low, high]) =>
    low === high ? inClass(low) : `${inClass(low)}-${inClass(high)}`,
  );
  return { source: `[${body.join("")}]`, precedence: "atom", intervals };
}

/** A space is escaped too, so that the pattern survives being trimmed or pasted. */
function escape(value: number, special: RegExp): string {
  if (value <= 0x20 || value > 0x7e) {
    return value < 0x100 ? `\\x${hex(value)}` : `\\u{${hex(value)}}`;
  }
  const character = String.fromCharCode(value);
  return special.test(character) ? `\\${character}` : character;
}
