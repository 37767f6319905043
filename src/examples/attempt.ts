// Matches an example against a rule, and explains where it fails. For example, "12a" fails
// `id = 1*DIGIT` at offset 2, where a DIGIT or the end is expected.

import type { Rule } from "../grammar/rule.js";
import { Automaton, isLive, OutOfBudgetError, type State } from "../language/automaton.js";
import { type BacktrackResult, createBacktracker } from "../language/backtrack.js";
import { charactersOf } from "../language/characters.js";
import { mayMatchWithImpliedSpace } from "../language/implied-space.js";
import { describeExpected } from "../language/match.js";
import { charactersIncludingProse } from "../language/prose-sets.js";
import type { Stack } from "../language/stacks.js";
import {
  referenceTermOf,
  contains,
  type Interval,
  otherCaseOf,
  type Term,
} from "../language/term.js";
import { utf8Of } from "../source/bytes.js";
import { cached } from "../source/collections.js";
import { limits } from "../source/limits.js";
import type { DisplayLine } from "./displays.js";
import type { Example } from "./example.js";
import { isLiteralSet, mayMatchFirstCharacter } from "./starts.js";

/** Where an example stops matching, as an offset into the text of its display. */
export interface ExampleFailure {
  readonly at: number;
  readonly expected: readonly string[];
  /** The text of the line before (`before`) and after (`rest`) that offset. */
  readonly before: string;
  readonly rest: string;
  /** The match would continue if the rule allowed one more punctuation mark at that offset. */
  readonly lacksSeparator: boolean;
}

export interface Mismatch {
  readonly rule: Rule;
  readonly example: Example;
  readonly failure: ExampleFailure;
  /** The evidence that it is an example of that rule. */
  readonly why: string;
}

/** True for a match, a failure for a mismatch, and undefined if the result cannot be decided. */
export type ExampleVerdict = ExampleFailure | true | undefined;

/**
 * What a line break in an example may mean: a space, nothing, a folded line, or a real line end.
 * The document does not show which, so all are tried.
 */
const LINE_BREAK_READINGS = [" ", "", "\r\n ", "\r\n"];
/** The rule for a field's value may include the space after the colon. */
const FIRST_LINE_PREFIXES = ["", " "];
/** Invisible text that a rule may require at the end of an example. */
const INVISIBLE_ENDINGS = ["", "\r\n", "\n", " ", " \r\n", "\r\n\r\n"];
/** How many different ways of joining the lines are followed at the same time. */
const MAX_READINGS = 8;
/**
 * A rule that matches one of these strings is assumed to match almost anything. The long one is for
 * rules with a minimum length.
 */
const NONSENSE_STRINGS = ['a "b, (c', "a=b] /@[", "a b c d", 'a]"b,(c', 'a "b, (c] '.repeat(4)];

const SPACE = 0x20;
const LETTER_A = 0x61;

/** Matches examples, trying every way to join their lines. All matches share one step budget. */
export class ExampleMatcher {
  private readonly proseCharacters = new Map<Term, readonly Interval[]>();
  private readonly distinctive = new Map<Rule, boolean>();
  private readonly starts = new Map<Rule, State>();
  private readonly quickResults = new Map<Rule, Map<string, BacktrackResult>>();
  private readonly matchedCharactersOf = (term: Term) =>
    term.kind === "unknown"
      ? cached(this.proseCharacters, term, () => charactersIncludingProse(term) ?? [])
      : charactersOf(term);
  private readonly automaton = new Automaton(limits.exampleSteps, this.matchedCharactersOf);
  private readonly backtrack = createBacktracker(limits.exampleSteps, this.matchedCharactersOf);
  /** Matches only the literal text of a rule, in any case. A larger set, such as ALPHA, fails. */
  private readonly backtrackLiterals = createBacktracker(limits.exampleSteps, (term) => {
    // A choice is not merged into one set, because each of its alternatives may be a literal.
    const characters = term.kind === "choice" ? undefined : this.matchedCharactersOf(term);
    return characters && (isLiteralSet(characters) ? inBothCases(characters) : []);
  });
  /**
   * The match reached a prose value, a missing import or a left recursion. Any of them might have
   * matched the text that follows, so a failure proves nothing.
   */
  private isInconclusive = false;

  attempt(rule: Rule, example: Pick<Example, "lines" | "sequel">): ExampleVerdict {
    try {
      if (this.matchesAsWritten(rule, example.lines)) return true;
      this.isInconclusive = false;
      const verdict = this.run(rule, example);
      if (verdict === true) return true;
      if (this.isInconclusive) return undefined;
      const text = example.lines.map((line) => line.text).join(" ");
      const values = Array.from(text, (character) => character.codePointAt(0) ?? 0);
      return mayMatchWithImpliedSpace(rule, values, true) ? undefined : verdict;
    } catch (error) {
      if (error instanceof OutOfBudgetError) return undefined;
      throw error;
    }
  }

  /** Whether an example matches. This is faster than `attempt`, which also explains a failure. */
  matches(rule: Rule, { lines }: Pick<Example, "lines">): boolean {
    try {
      const [first] = lines;
      if (!first) return false;
      const prefixes = FIRST_LINE_PREFIXES.filter((prefix) =>
        mayMatchFirstCharacter(rule, prefix + first.text),
      );
      if (prefixes.length === 0) return false;
      if (lines.length > 1) return this.run(rule, { lines, sequel: [] }) === true;
      const text = withoutContinuationMark(first.text);
      return prefixes.some((prefix) => {
        const result = this.quickMatch(rule, prefix + text);
        if (result !== "undecided") return result === "match";
        const state = this.follow(this.startOf(rule), prefix + text);
        return state && endingsAt(state).some((ending) => this.follow(state, ending)?.accepting);
      });
    } catch (error) {
      if (error instanceof OutOfBudgetError) return false;
      throw error;
    }
  }

  /** A rule that matches almost anything proves nothing by matching an example. */
  isDistinctive(rule: Rule): boolean {
    return cached(this.distinctive, rule, () =>
      NONSENSE_STRINGS.every(
        (text) => !this.matches(rule, { lines: [{ text, at: 0, indent: 0 }] }),
      ),
    );
  }

  /** Whether a rule starts with `keyword` as literal text, in any case. */
  startsWithKeyword(rule: Rule, keyword: string): boolean {
    // Backtracking rules out most rules cheaply. The others are tried on the keyword alone.
    if (this.backtrackLiterals(rule, keyword) === "mismatch") return false;
    return this.startsAlike(rule, keyword, keyword);
  }

  /**
   * Whether a rule starts with `keyword` as literal text, and `text` then continues with the same
   * words for as long as the rule is literal. The comparison ignores case.
   */
  startsAlike(rule: Rule, keyword: string, text: string): boolean {
    try {
      let state = this.startOf(rule);
      if (state.stacks.some(expectsUnknown)) return false;
      let previous: readonly Stack[] = [];
      for (let at = 0; at < text.length; at++) {
        const { stacks } = state;
        // A rule that consists only of the keyword is a part of another rule, so it does not count.
        if (stacks.length === 0) return at > keyword.length;
        if (at >= keyword.length && !stacks.every(expectsLiteral)) return true;
        const value = text.charCodeAt(at);
        const inOtherCase = otherCaseOf(value);
        const matching = stacks.filter(
          ({ intervals }) => contains(intervals!, value) || contains(intervals!, inOtherCase),
        );
        if (at < keyword.length && !(matching.length > 0 && matching.every(expectsLiteral))) {
          return false;
        }
        if (matching.length === 0) {
          const isAfterKeyword = at === keyword.length && endsString(previous, stacks);
          return isAfterKeyword || !stacks.every(expectsWordCharacter);
        }
        previous = matching;
        const asWritten = this.step(state, value);
        state = isLive(asWritten) ? asWritten : this.step(state, inOtherCase);
      }
      return state.stacks.length > 0 || text.length > keyword.length;
    } catch (error) {
      if (error instanceof OutOfBudgetError) return false;
      throw error;
    }
  }

  /** The usual case: one line that matches exactly. */
  private matchesAsWritten(rule: Rule, lines: readonly DisplayLine[]): boolean {
    const [only] = lines;
    if (!only || lines.length > 1) return false;
    const text = withoutContinuationMark(only.text);
    const result = this.quickMatch(rule, text);
    if (result !== "undecided") return result === "match";
    return this.follow(this.startOf(rule), text)?.accepting === true;
  }

  /** Decides most examples without the automaton, whose states would seldom be used twice. */
  private quickMatch(rule: Rule, text: string): BacktrackResult {
    const results = cached(this.quickResults, rule, () => new Map());
    return cached(results, text, () => {
      const result = this.backtrack(rule, text);
      // Non-ASCII characters may still match as UTF-8 octets.
      return result === "mismatch" && /[^ -~]/.test(text) ? "undecided" : result;
    });
  }

  /** The state after all of `text`, or undefined if it cannot be matched. */
  private follow(from: State, text: string): State | undefined {
    let state = from;
    for (let at = 0; at < text.length;) {
      const value = text.codePointAt(at)!;
      state = this.step(state, value);
      if (!isLive(state)) return undefined;
      at += value > 0xffff ? 2 : 1;
    }
    return state;
  }

  private startOf(rule: Rule): State {
    return cached(this.starts, rule, () => this.automaton.start(referenceTermOf(rule)));
  }

  private run(rule: Rule, { lines, sequel }: Pick<Example, "lines" | "sequel">): ExampleVerdict {
    let states = [this.startOf(rule)];
    let stop: { line: DisplayLine; text: string; state: State; length: number } | undefined;
    for (const [index, line] of [...lines, ...sequel].entries()) {
      const text = withoutContinuationMark(line.text);
      const starts = this.statesAfter(
        states,
        index === 0 ? FIRST_LINE_PREFIXES : LINE_BREAK_READINGS,
      );
      const walks = starts.map((start) => this.walk(start, text));
      states = [
        ...new Set(walks.flatMap(({ state, length }) => (length === text.length ? state : []))),
      ];
      const canEnd = (state: State) =>
        this.statesAfter([state], endingsAt(state)).some((one) => one.accepting);
      if (index >= lines.length - 1 && states.slice(0, MAX_READINGS).some(canEnd)) return true;
      // If the rule allows another line, the example may be only the start of a longer text.
      this.isInconclusive ||=
        index === lines.length - 1 && this.statesAfter(states, ["\r\n"]).some(allowsNewLine);
      const best = walks.sort((a, b) => b.length - a.length)[0];
      // A line of `sequel` may not belong to the example, so a failure at its start is ignored.
      if (best && (index < lines.length || best.length > 1)) {
        stop = { line, text, state: best.state, length: best.length };
      }
      if (states.length === 0) break;
    }
    if (!stop || !isLive(stop.state)) return undefined;
    const { line, text, state, length } = stop;
    const nextWord = /^[^\w\s](\w{2,})/.exec(text.slice(length))?.[1];
    return {
      at: line.at + length,
      expected: describeExpected(
        state.stacks.map(({ term }) => term),
        state.accepting,
      ),
      before: text.slice(0, length),
      rest: text.slice(length),
      lacksSeparator:
        nextWord !== undefined && this.walk(state, nextWord).length === nextWord.length,
    };
  }

  /** The states that are reached by matching one of `gaps` from one of `states`. */
  private statesAfter(states: readonly State[], gaps: readonly string[]): State[] {
    return states.slice(0, MAX_READINGS).flatMap((from) =>
      gaps.flatMap((gap) => {
        const { state, length } = this.walk(from, gap);
        return length === gap.length ? state : [];
      }),
    );
  }

  /** Matches as much of `text` as possible. Returns the matched length, and the state after it. */
  private walk(from: State, text: string): { state: State; length: number } {
    let state = from;
    let length = 0;
    this.isInconclusive ||= state.lossy;
    while (length < text.length) {
      this.isInconclusive ||= state.stacks.some(expectsUnknown);
      const value = text.codePointAt(length)!;
      const next = this.step(state, value);
      if (!isLive(next)) break;
      state = next;
      this.isInconclusive ||= state.lossy;
      length += value > 0xffff ? 2 : 1;
    }
    return { state, length };
  }

  /** A grammar may describe either code points or UTF-8 octets, so both are tried. */
  private step(state: State, value: number): State {
    const next = this.automaton.step(state, value);
    if (value < 0x80) return next;
    const byOctets = utf8Of(String.fromCodePoint(value)).reduce(
      (at, octet) => this.automaton.step(at, octet),
      state,
    );
    return isLive(byOctets) ? byOctets : next;
  }
}

/**
 * The invisible endings to try. They count only where the rule may ask for white space, and not
 * where it takes any text: "a=" does not match `"a=" 1*OCTET`.
 */
function endingsAt({ stacks }: State): readonly string[] {
  const expectsWhiteSpace = ({ intervals }: Stack) =>
    intervals!.some(([low]) => low <= SPACE) && !contains(intervals!, LETTER_A);
  return stacks.some(expectsWhiteSpace) || stacks.some(expectsUnknown) ? INVISIBLE_ENDINGS : [""];
}

/** Removes the backslash with which authors show that a line continues. */
function withoutContinuationMark(line: string): string {
  return line.endsWith("\\") ? line.replace(/ ?\\$/, "") : line;
}

/** Whether the next terminal is a prose value or a missing import, whose characters are unknown. */
function expectsUnknown({ intervals }: Stack): boolean {
  return intervals!.length === 0;
}

function expectsLiteral({ intervals }: Stack): boolean {
  return isLiteralSet(intervals!);
}

function inBothCases(literal: readonly Interval[]): Interval[] {
  const both = [...literal];
  for (const [low, high] of literal) {
    both.push([otherCaseOf(low), otherCaseOf(low)], [otherCaseOf(high), otherCaseOf(high)]);
  }
  return both;
}

/** Whether a quoted string ends between two characters, as in `"BERTH" param`. */
function endsString(before: readonly Stack[], after: readonly Stack[]): boolean {
  const sourceOf = ({ term }: Stack) => (term.kind === "set" ? term.source : undefined);
  const strings = before.map(sourceOf).filter((source) => source?.kind === "string");
  return strings.some((source) => !after.map(sourceOf).includes(source));
}

function expectsWordCharacter({ intervals }: Stack): boolean {
  return /[\w-]/.test(String.fromCharCode(intervals![0]![0]));
}

/** Whether a new line can follow, and not only the whitespace that starts a folded line. */
function allowsNewLine({ stacks }: State): boolean {
  return stacks.some(({ term }) => term.kind !== "set" || term.intervals[0]![1] > SPACE);
}
