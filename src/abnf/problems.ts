// Constructors for the syntax problems that the parser reports, and for their repairs. For example:
// `syntaxError(token, message, replacementRepair(token, "=/"))`.

import { groupBy } from "../source/collections.js";
import type { Repair, SyntaxProblem, Range } from "./tree.js";

export function syntaxError(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "error", start, end, message, repair };
}

/**
 * A minor mistake with one likely meaning. The older notation has no layout rules, so it allows all
 * of these.
 */
export function layoutProblem(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "minor", start, end, message, repair, older: true };
}

/** An error in ABNF, which the older notation allows. */
export function olderNotationProblem(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "error", start, end, message, repair, older: true };
}

/** A repair that replaces a range with `text`. */
export function replacementRepair(
  { start, end }: Range,
  text: string,
  title = `Write ${text}`,
): Repair {
  return { title, changes: [{ start, end, text }] };
}

/** Marks a repair as a guess if `isGuess` is true, so that it is not applied automatically. */
export function asGuess(repair: Repair, isGuess = true): Repair {
  return isGuess ? { title: repair.title, changes: repair.changes, guess: true } : repair;
}

/**
 * Thrown to stop parsing a rule when its meaning cannot be guessed safely. It does not extend
 * Error, because capturing a stack trace is expensive.
 */
export class Unreadable {
  constructor(readonly problem: SyntaxProblem) {}
}

/**
 * Merges problems that have the same message. A mistake that is repeated within a rule then gives
 * one finding, whose repair fixes every occurrence.
 */
export function mergeAlike(problems: readonly SyntaxProblem[]): SyntaxProblem[] {
  return Array.from(groupBy(problems, ({ message }) => message).values(), (alike) => {
    const first = alike[0];
    if (!first.repair) return first;
    const changes = alike.flatMap(({ repair }) => repair?.changes ?? []);
    const isGuess = alike.some(({ repair }) => !repair || repair.guess);
    return { ...first, repair: asGuess({ title: first.repair.title, changes }, isGuess) };
  });
}
