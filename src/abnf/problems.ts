import { groupBy } from "../source/collections.js";
import type { Mend, Problem, Range } from "./tree.js";

export function error({ start, end }: Range, message: string, mend?: Mend): Problem {
  return { kind: "error", start, end, message, mend };
}

/** The older notation has no rules of layout, so it allows every slip. */
export function slip({ start, end }: Range, message: string, mend?: Mend): Problem {
  return { kind: "slip", start, end, message, mend, older: true };
}

/** An error in ABNF, which the older notation allows. */
export function anachronism({ start, end }: Range, message: string, mend?: Mend): Problem {
  return { kind: "error", start, end, message, mend, older: true };
}

/** The mend that puts `text` in the place of `range`. */
export function replacing({ start, end }: Range, text: string, title = `Write ${text}`): Mend {
  return { title, changes: [{ start, end, text }] };
}

export function guessed(mend: Mend, isGuess = true): Mend {
  return isGuess ? { title: mend.title, changes: mend.changes, guess: true } : mend;
}

/** Stops the parse of one rule, where no guess at its meaning is safe. It is not an Error: that would cost a stack trace. */
export class Unreadable {
  constructor(readonly problem: Problem) {}
}

/** One problem for each message, so that a habit gives one finding a rule, with all its mends. */
export function mergeAlike(problems: readonly Problem[]): Problem[] {
  return Array.from(groupBy(problems, ({ message }) => message).values(), (alike) => {
    const first = alike[0]!;
    if (!first.mend) return first;
    const changes = alike.flatMap(({ mend }) => mend?.changes ?? []);
    const isGuess = alike.some(({ mend }) => !mend || mend.guess);
    return { ...first, mend: guessed({ title: first.mend.title, changes }, isGuess) };
  });
}
