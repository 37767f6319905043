import type { Change } from "../source/edit.js";
import type { Problem, Range } from "./tree.js";

export function error({ start, end }: Range, message: string, mend?: Problem["mend"]): Problem {
  return { kind: "error", start, end, message, ...(mend && { mend }) };
}

export function slip(range: Range, message: string, mend?: Problem["mend"]): Problem {
  return { ...error(range, message, mend), kind: "slip" };
}

/** The mend that puts `text` in the place of `range`. */
export function replacing(
  { start, end }: Range,
  text: string,
  title = `Write ${text}`,
): Problem["mend"] {
  return { title, changes: [{ start, end, text }] };
}

/** Stops the parse of one rule, where no guess at its meaning is safe. It is no Error: that would cost a stack trace. */
export class Unreadable {
  constructor(readonly problem: Problem) {}
}

/** One problem for each message, so that a habit gives one finding a rule, with all its mends. */
export function mergeAlike(problems: readonly Problem[]): Problem[] {
  const merged = new Map<string, { first: Problem; changes: Change[] }>();
  for (const problem of problems) {
    const entry = merged.get(problem.message) ?? { first: problem, changes: [] };
    entry.changes.push(...(problem.mend?.changes ?? []));
    merged.set(problem.message, entry);
  }
  return [...merged.values()].map(({ first, changes }) =>
    first.mend ? { ...first, mend: { title: first.mend.title, changes } } : first,
  );
}
