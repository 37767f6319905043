import { components, usersIn } from "../grammar/graph.js";
import { partsOf, type Term } from "./term.js";

interface Shortest {
  /** Infinity where nothing matches. An unknown counts as one character. */
  readonly length: number;
  /** For a choice, an alternative that is that short and does not lead back to the choice. */
  readonly via?: Term | undefined;
}

const known = new WeakMap<Term, Shortest>();
const NONE: Shortest = { length: Infinity };

export function shortest(term: Term): Shortest {
  if (!known.has(term)) solve(term);
  return known.get(term)!;
}

export function isNullable(term: Term): boolean {
  return shortest(term).length === 0;
}

export function isMatchable(term: Term): boolean {
  return shortest(term).length < Infinity;
}

/** The least fixed point, found one recursive group at a time. */
function solve(root: Term): void {
  const unsolved = (term: Term) => partsOf(term).filter((part) => !known.has(part));
  for (const group of components([root], unsolved)) {
    if (group.length === 1) {
      known.set(group[0]!, estimate(group[0]!));
      continue;
    }
    const users = usersIn(group, unsolved);
    for (const term of group) known.set(term, NONE);
    const pending = new Set(group.reverse());
    for (const term of pending) {
      pending.delete(term);
      const better = estimate(term);
      if (better.length >= known.get(term)!.length) continue;
      known.set(term, better);
      for (const user of users.get(term) ?? []) pending.add(user);
    }
  }
}

function estimate(term: Term): Shortest {
  const lengthOf = (part: Term) => (known.get(part) ?? NONE).length;
  // Lengths that are merely vast must not overflow into "no match".
  const capped = (length: number, parts: readonly Term[]) => ({
    length: parts.some((part) => lengthOf(part) === Infinity)
      ? Infinity
      : Math.min(length, Number.MAX_SAFE_INTEGER),
  });
  switch (term.kind) {
    case "set":
    case "unknown":
      return { length: 1 };
    case "rule":
      return { length: lengthOf(partsOf(term)[0]!) };
    case "sequence":
      return capped(
        term.items.reduce((sum, item) => sum + lengthOf(item), 0),
        term.items,
      );
    case "repeat":
      return term.min === 0 || lengthOf(term.item) === 0
        ? { length: 0 }
        : capped(term.min * lengthOf(term.item), [term.item]);
    case "choice":
      return term.items.reduce<Shortest>(
        (best, via) => (lengthOf(via) < best.length ? { length: lengthOf(via), via } : best),
        NONE,
      );
  }
}

/** The length of the longest match, or undefined where recursion or an unknown leaves it open. */
export function longest(root: Term): number | undefined {
  const lengths = new Map<Term, number>();
  const viable = (term: Term) => partsOf(term).filter(isMatchable);
  for (const [term, other] of components([root], viable)) {
    if (other || term!.kind === "unknown" || viable(term!).includes(term!)) return undefined;
    const parts = viable(term!).map((part) => lengths.get(part)!);
    const most = parts.reduce((a, b) => (term!.kind === "choice" ? Math.max(a, b) : a + b), 0);
    lengths.set(
      term!,
      term!.kind === "set" ? 1 : term!.kind === "repeat" && most > 0 ? most * term!.max : most,
    );
  }
  return lengths.get(root);
}
