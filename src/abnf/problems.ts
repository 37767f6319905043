import { groupBy } from "../source/collections.js";
import type { Repair, SyntaxProblem, Range } from "./tree.js";

export function syntaxError(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "error", start, end, message, repair };
}

/** The older notation has no rules of layout, so it allows every slip. */
export function layoutProblem(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "slip", start, end, message, repair, older: true };
}

/** An error in ABNF, which the older notation allows. */
export function olderNotationProblem(
  { start, end }: Range,
  message: string,
  repair?: Repair,
): SyntaxProblem {
  return { kind: "error", start, end, message, repair, older: true };
}

/** The mend that puts `text` in the place of `range`. */
export function replacementRepair(
  { start, end }: Range,
  text: string,
  title = `Write ${text}`,
): Repair {
  return { title, changes: [{ start, end, text }] };
}

export function asGuess(repair: Repair, isGuess = true): Repair {
  return isGuess ? { title: repair.title, changes: repair.changes, guess: true } : repair;
}

/** Stops the parse of one rule, where no guess at its meaning is safe. It is not an Error: that would cost a stack trace. */
export class Unreadable {
  constructor(readonly problem: SyntaxProblem) {}
}

/** One problem for each message, so that a habit gives one finding a rule, with all its mends. */
export function mergeAlike(problems: readonly SyntaxProblem[]): SyntaxProblem[] {
  return Array.from(groupBy(problems, ({ message }) => message).values(), (alike) => {
    const first = alike[0];
    if (!first.repair) return first;
    const changes = alike.flatMap(({ repair }) => repair?.changes ?? []);
    const isGuess = alike.some(({ repair }) => !repair || repair.guess);
    return { ...first, repair: asGuess({ title: first.repair.title, changes }, isGuess) };
  });
}
