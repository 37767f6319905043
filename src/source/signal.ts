/** A named heuristic. Its evidence is stated once, in `reason`, which the user gets to see. */
export interface Signal<Subject> {
  readonly name: string;
  readonly reason: string;
  holds(subject: Subject): boolean;
}

export function signal<Subject>(
  name: string,
  reason: string,
  holds: (subject: Subject) => boolean,
): Signal<Subject> {
  return { name, reason, holds };
}

/** Signals are listed from facts to English, and the first that holds decides. */
export function firstOf<Subject, One extends Signal<Subject>>(
  signals: readonly (One & Signal<Subject>)[],
  subject: Subject,
): One | undefined {
  return signals.find((one) => one.holds(subject));
}

/** What a verdict keeps of a signal. */
export type Reason = Pick<Signal<never>, "name" | "reason">;
