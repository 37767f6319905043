import type { Rule } from "../grammar/rule.js";
import { Automaton, isLive, OutOfBudget, type State } from "../language/automaton.js";
import { charactersOf } from "../language/characters.js";
import { mayMatchWithImpliedSpace } from "../language/implied-space.js";
import { namesOf } from "../language/match.js";
import type { Stack } from "../language/stacks.js";
import { callOf, contains, type Interval, type Term } from "../language/term.js";
import { utf8Of } from "../source/bytes.js";
import { cached } from "../source/collections.js";
import { limits } from "../source/limits.js";
import type { DisplayLine } from "./displays.js";
import type { Example } from "./example.js";
import { charactersMeant } from "../language/prose-sets.js";

/** Where an example stops matching, as an offset into the text of its display. */
export interface ExampleFailure {
  readonly at: number;
  readonly expected: readonly string[];
  /** The line before and after that place. */
  readonly before: string;
  readonly rest: string;
  /** The match would go on if the rule allowed one more punctuation mark at that place. */
  readonly lacksSeparator: boolean;
}

export interface Mismatch {
  readonly rule: Rule;
  readonly example: Example;
  readonly failure: ExampleFailure;
  /** The evidence that it is an example of that rule. */
  readonly why: string;
}

/** True for a match, and undefined where there is no verdict. */
export type ExampleVerdict = ExampleFailure | true | undefined;

/** A page does not show whether a break is a space, nothing, a fold or the end of a line. */
const BREAKS = [" ", "", "\r\n ", "\r\n"];
const ENDINGS = ["", "\r\n", "\n", " ", " \r\n", "\r\n\r\n"];
const MOST_READINGS = 8;
const NONSENSE = ['a "b, (c', "a=b] /@[", "a b c d"];

/** Matches examples in every way that their lines can be joined, within one budget for them all. */
export class ExampleMatcher {
  private readonly meant = new Map<Term, readonly Interval[]>();
  private readonly distinctive = new Map<Rule, boolean>();
  private readonly starts = new Map<Rule, State>();
  private readonly automaton = new Automaton(limits.exampleSteps, (term) =>
    term.kind === "rule"
      ? charactersOf(term)
      : cached(this.meant, term, () => charactersMeant(term) ?? []),
  );
  /** The match came to prose, a missing import or a left recursion, which might have taken what follows. */
  private blind = false;

  attempt(rule: Rule, example: Pick<Example, "lines" | "sequel">): ExampleVerdict {
    try {
      this.blind = false;
      const verdict = this.run(rule, example);
      if (verdict === true) return true;
      if (this.blind) return undefined;
      const text = example.lines.map((line) => line.text).join(" ");
      const values = Array.from(text, (character) => character.codePointAt(0) ?? 0);
      return mayMatchWithImpliedSpace(rule, values, true) ? undefined : verdict;
    } catch (error) {
      if (error instanceof OutOfBudget) return undefined;
      throw error;
    }
  }

  /** Whether an example matches. This is faster than `attempt`, which also explains a failure. */
  matches(rule: Rule, { lines }: Pick<Example, "lines">): boolean {
    try {
      const [first] = lines;
      const start = this.startOf(rule);
      const canStart = (text: string) => this.walk(start, text.slice(0, 1)).length > 0;
      if (!first || !(canStart(first.text) || canStart(" "))) return false;
      return this.run(rule, { lines, sequel: [] }) === true;
    } catch (error) {
      if (error instanceof OutOfBudget) return false;
      throw error;
    }
  }

  /** A rule that matches almost anything proves nothing by matching an example. */
  isDistinctive(rule: Rule): boolean {
    return cached(this.distinctive, rule, () =>
      NONSENSE.every((text) => !this.matches(rule, { lines: [{ text, at: 0, indent: 0 }] })),
    );
  }

  /**
   * Whether a rule can begin with `keyword`, and only as fixed text, and `text` goes on with the
   * same words as far as they are fixed. Letter case does not count.
   */
  startsAlike(rule: Rule, keyword: string, text = keyword): boolean {
    try {
      let state = this.startOf(rule);
      if (state.stacks.some(isUnknown)) return false;
      let previous: readonly Stack[] = [];
      for (const [at, character] of [...text].entries()) {
        const values = [character, character.toLowerCase(), character.toUpperCase()].map((one) =>
          one.codePointAt(0)!,
        );
        const takers = state.stacks.filter(({ intervals }) =>
          values.some((one) => contains(intervals!, one)),
        );
        if (at < keyword.length && (takers.length === 0 || !takers.every(isLiteral))) return false;
        // A rule that is only its keyword is a part of another.
        if (state.stacks.length === 0) return at > keyword.length;
        if (at >= keyword.length && !state.stacks.every(isLiteral)) return true;
        if (takers.length === 0) {
          const isAfterKeyword = at === keyword.length && endsString(previous, state.stacks);
          return isAfterKeyword || !state.stacks.every(isOfWord);
        }
        previous = takers;
        state = values.map((value) => this.step(state, value)).find(isLive) ?? state;
      }
      return state.stacks.length > 0 || text.length > keyword.length;
    } catch (error) {
      if (error instanceof OutOfBudget) return false;
      throw error;
    }
  }

  private startOf(rule: Rule): State {
    return cached(this.starts, rule, () => this.automaton.start(callOf(rule)));
  }

  private run(rule: Rule, { lines, sequel }: Pick<Example, "lines" | "sequel">): ExampleVerdict {
    let states = [this.startOf(rule)];
    let stop: { line: DisplayLine; text: string; state: State; length: number } | undefined;
    for (const [index, line] of [...lines, ...sequel].entries()) {
      const text = line.text.replace(/ ?\\$/, "");
      // The rule for a field's value may have the space after the colon.
      const starts = this.onward(states, index === 0 ? ["", " "] : BREAKS);
      const walks = starts.map((start) => this.walk(start, text));
      states = [
        ...new Set(walks.flatMap(({ state, length }) => (length === text.length ? state : []))),
      ];
      const canEnd = (ending: string) => this.onward(states, [ending]).some((one) => one.accepting);
      if (index >= lines.length - 1 && ENDINGS.some(canEnd)) return true;
      // It may be the first line of a longer whole.
      this.blind ||= index === lines.length - 1 && this.onward(states, ["\r\n"]).some(goesOn);
      const best = walks.sort((a, b) => b.length - a.length)[0];
      // A line that need not go on with the example says nothing by failing at once.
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
      expected: namesOf(
        state.stacks.map(({ term }) => term),
        state.accepting,
      ),
      before: text.slice(0, length),
      rest: text.slice(length),
      lacksSeparator:
        nextWord !== undefined && this.walk(state, nextWord).length === nextWord.length,
    };
  }

  private onward(states: readonly State[], gaps: readonly string[]): State[] {
    return states.slice(0, MOST_READINGS).flatMap((from) =>
      gaps.flatMap((gap) => {
        const { state, length } = this.walk(from, gap);
        return length === gap.length ? state : [];
      }),
    );
  }

  /** How much of a text can follow a state, and the state after that. */
  private walk(from: State, text: string): { state: State; length: number } {
    let state = from;
    let length = 0;
    this.blind ||= state.lossy;
    while (length < text.length) {
      this.blind ||= state.stacks.some(isUnknown);
      const value = text.codePointAt(length)!;
      const next = this.step(state, value);
      if (!isLive(next)) break;
      state = next;
      this.blind ||= state.lossy;
      length += value > 0xffff ? 2 : 1;
    }
    return { state, length };
  }

  /** A grammar may speak of code points, or of the octets of UTF-8. */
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

/** Prose, or a missing import. */
function isUnknown({ intervals }: Stack): boolean {
  return intervals!.length === 0;
}

/** One character, or two such as the cases of a letter. */
function isLiteral({ intervals }: Stack): boolean {
  const size = intervals!.reduce((sum, [low, high]) => sum + high - low + 1, 0);
  return size === 1 || size === 2;
}

/** Whether a quoted string ends between two characters, as in `"BERTH" param`. */
function endsString(before: readonly Stack[], after: readonly Stack[]): boolean {
  const sourceOf = ({ term }: Stack) => (term.kind === "set" ? term.source : undefined);
  const strings = before.map(sourceOf).filter((source) => source?.kind === "string");
  return strings.some((source) => !after.map(sourceOf).includes(source));
}

function isOfWord({ intervals }: Stack): boolean {
  return /[\w-]/.test(String.fromCharCode(intervals![0]![0]));
}

/** Whether a new line can follow, and not only a fold. */
function goesOn({ stacks }: State): boolean {
  return stacks.some(({ term }) => term.kind !== "set" || term.intervals[0]![1] > 0x20);
}
