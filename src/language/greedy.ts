// Matches as a PEG parser does: it keeps the first alternative that matches, repeats as often as it
// can, and never goes back. For example, `"a" / "ab"` consumes only the "a" of "ab".
//
// Whatever it consumes is a true match of the rule, but it can miss other matches.

import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { charactersOf } from "./characters.js";
import { contains, type Interval, type Term, termOf, type TermOf } from "./term.js";

/** Matches one term from the offset `at`. Returns the offset after it, or `FAILED`. */
type Parser = (at: number, depth: number) => number;

const FAILED = -1;

/** Stops a left recursion before it overflows the call stack. */
const MAX_GREEDY_DEPTH = 1000;

export class GreedyMatcher {
  private readonly parsers = new Map<Term, Parser>();
  private text = "";
  private hasGivenUp = false;

  /** `budget` is the number of steps for all matches together. */
  constructor(private budget: number) {}

  /**
   * The prefix of `text` that the term consumes. Returns undefined if the term fails, and null if
   * the matcher reaches an unknown or exceeds a limit.
   */
  prefixOf(term: Term, text: string): string | undefined | null {
    this.text = text;
    this.hasGivenUp = false;
    const end = this.parserOf(term)(0, 0);
    if (this.hasGivenUp) return null;
    return end === FAILED ? undefined : text.slice(0, end);
  }

  /** Whether one of the rule's alternatives consumes the whole text. If so, the text matches. */
  consumesAll(rule: Rule, text: string): boolean {
    const term = termOf(rule);
    const alternatives = term.kind === "choice" ? term.items : [term];
    return alternatives.some((one) => this.prefixOf(one, text) === text);
  }

  private parserOf(term: Term): Parser {
    return cached(this.parsers, term, () => {
      const characters = charactersOf(term);
      if (characters) return this.character(characters);
      switch (term.kind) {
        case "rule":
          return this.call(term.rule);
        case "sequence":
          return sequence(term.items.map((item) => this.parserOf(item)));
        case "choice":
          return choice(term.items.map((item) => this.parserOf(item)));
        case "repeat":
          return this.repeat(term);
        default:
          return () => this.giveUp();
      }
    });
  }

  private character(set: readonly Interval[]): Parser {
    return (at) => {
      const value = this.text.codePointAt(at) ?? -1;
      return contains(set, value) ? at + (value > 0xffff ? 2 : 1) : FAILED;
    };
  }

  /** The rule's own parser is made on the first call, because the rule may be recursive. */
  private call(rule: Rule): Parser {
    let body: Parser | undefined;
    return (at, depth) => {
      if (this.hasGivenUp || depth > MAX_GREEDY_DEPTH || --this.budget < 0) return this.giveUp();
      body ??= this.parserOf(termOf(rule));
      return body(at, depth + 1);
    };
  }

  private repeat({ min, max, item }: TermOf<"repeat">): Parser {
    const parse = this.parserOf(item);
    return (at, depth) => {
      let end = at;
      for (let count = 0; count < max; count++) {
        const next = --this.budget < 0 ? this.giveUp() : parse(end, depth + 1);
        if (next === FAILED) return count < min ? FAILED : end;
        if (next === end) break;
        end = next;
      }
      return end;
    };
  }

  private giveUp(): number {
    this.hasGivenUp = true;
    return FAILED;
  }
}

function sequence(items: readonly Parser[]): Parser {
  return (at, depth) => {
    let end = at;
    for (let index = 0; index < items.length && end !== FAILED; index++) {
      end = items[index]!(end, depth + 1);
    }
    return end;
  };
}

function choice(items: readonly Parser[]): Parser {
  return (at, depth) => {
    let end = FAILED;
    for (let index = 0; index < items.length && end === FAILED; index++) {
      end = items[index]!(at, depth + 1);
    }
    return end;
  };
}
