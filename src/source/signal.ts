// A signal is a heuristic with a name and a reason, so that the tool can explain its decisions. For
// example, `firstMatchingSignal(blockObjections, candidate)` finds why a block is not grammar.

/** A named heuristic. Its evidence is described only in `reason`, which is shown to the user. */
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

/**
 * Returns the first signal that holds. The order of the list is therefore its priority: signals
 * based on facts come before those based on English wording.
 */
export function firstMatchingSignal<Subject, One extends Signal<Subject>>(
  signals: readonly (One & Signal<Subject>)[],
  subject: Subject,
): One | undefined {
  return signals.find((candidate) => candidate.holds(subject));
}

/** The part of a signal that is stored in a verdict. */
export type Reason = Pick<Signal<never>, "name" | "reason">;
