import type { Rule } from "../grammar/grammar.js";
import { usersIn } from "../grammar/graph.js";
import { cached, reachable } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { isMatchable, shortest } from "./lengths.js";
import { type Random, seeded } from "./random.js";
import { mostReadable, spell, tiers } from "./readable.js";
import { shortestMatch } from "./shortest.js";
import { callOf, type Interval, partsOf, type Term, type TermOf } from "./term.js";

export interface Sample {
  readonly text: string;
  /** The unresolved rules that stand in the text as `<name>`, because no match avoids them. */
  readonly through: readonly string[];
  /** Its code points, and the names of those rules. */
  readonly parts: readonly (number | string)[];
}

/**
 * Up to `count` different matches. Each takes an alternative that none before it took, while there
 * is one. There are fewer when the rule has no more to give.
 */
export function generate(rule: Rule, count: number, seed: number, effort = 120): Sample[] {
  const root = callOf(rule);
  if (!isMatchable(root)) throw new InputError(`no string matches "${rule.name}"`);
  if (shortest(root).length > limits.outputCharacters) {
    throw new LimitError(`the shortest match of "${rule.name}" is over the limit of 1 MiB`);
  }
  const generator = new Generator(root, seeded(seed), effort);
  const samples = new Map<string, Sample>();
  for (let misses = 0; samples.size < count && misses < 200;) {
    const { sample, aimed } = generator.next(misses);
    if (!samples.has(sample.text)) misses = 0;
    else if (!aimed) misses++;
    samples.set(sample.text, sample);
  }
  return [...samples.values()];
}

/** The terms with a match that passes through no unknown. */
function concreteTerms(root: Term): Set<Term> {
  const terms = [...reachable([root], partsOf)];
  const users = usersIn(terms, partsOf);
  const needs = (term: Term) =>
    term.kind === "sequence"
      ? term.items.length
      : term.kind === "set" || (term.kind === "repeat" && term.min === 0)
        ? 0
        : 1;
  const lacking = new Map(terms.map((term) => [term, needs(term)]));
  const concrete = new Set(terms.filter((term) => needs(term) === 0));
  for (const term of concrete) {
    for (const user of users.get(term) ?? []) {
      if (lacking.set(user, lacking.get(user)! - 1).get(user) === 0) concrete.add(user);
    }
  }
  return concrete;
}

class Generator {
  /** The way from the root to each term that can be used, as the term before it. */
  private readonly parents = new Map<Term, Term | undefined>();
  /** The alternatives of each choice that no sample has taken. */
  private readonly untaken = new Map<Term, Set<Term>>();
  /** For each term that can avoid unknowns, when that was found: an earlier one never needs a later. */
  private readonly order: ReadonlyMap<Term, number>;
  private readonly usable = new Map<Term, readonly Term[]>();
  private readonly names: string[] = [];

  constructor(
    private readonly root: Term,
    private readonly random: Random,
    private readonly effort: number,
  ) {
    this.order = new Map([...concreteTerms(root)].map((term, index) => [term, index]));
    for (const term of this.parents.set(root, undefined).keys()) {
      const parts = this.partsOf(term);
      if (term.kind !== "sequence" && term.kind !== "rule" && parts.length > 0) {
        this.untaken.set(term, new Set(parts));
      }
      for (const part of parts) if (!this.parents.has(part)) this.parents.set(part, term);
    }
  }

  private partsOf(term: Term): readonly Term[] {
    const fits = (part: Term) =>
      shortest(part).length <= limits.outputCharacters &&
      (this.order.has(part) || !this.order.has(this.root));
    return cached(this.usable, term, () =>
      term.kind === "sequence" ? term.items : partsOf(term).filter(fits),
    );
  }

  /** `boldness` lengthens repeats, once the short strings are used up. */
  next(boldness: number): { sample: Sample; aimed: boolean } {
    const route = this.route();
    const values: number[] = [];
    let effort = 1 + this.random(this.effort * 2 + boldness);
    // `leg` is the place of a term on the route, or -1 off it.
    const pending = [{ term: this.root, leg: route.length > 0 ? 0 : -1 }];
    for (let next, steps = 0; (next = pending.pop()); effort--) {
      const { term, leg } = next;
      const aim = leg < 0 ? undefined : route[leg + 1];
      if (values.length > limits.outputCharacters || ++steps > limits.matchSteps) {
        throw new LimitError("a generated string is over the limit of 1 MiB");
      }
      if (term.kind === "set") values.push(this.character(term));
      else if (term.kind === "unknown") values.push(this.valueOf(term.name));
      else if (!aim && effort <= 0 && (!this.order.has(this.root) || shortest(term).length === 0)) {
        for (const value of shortestMatch(term, (name) => this.valueOf(name))) values.push(value);
      } else {
        const parts = this.choose(term, aim, effort > 0, boldness);
        const aimed = aim ? parts.indexOf(aim) : -1;
        for (let index = parts.length - 1; index >= 0; index--) {
          pending.push({ term: parts[index]!, leg: index === aimed ? leg + 1 : -1 });
        }
      }
    }
    const parts = values.map((value) => (value < 0 ? this.names[-value - 1]! : value));
    return { sample: { ...spell(parts), parts }, aimed: route.length > 0 };
  }

  private valueOf(name: string): number {
    return -(this.names.indexOf(name) + 1 || this.names.push(name));
  }

  /** From the root to an alternative that is not taken yet. */
  private route(): Term[] {
    const [choice, parts] = this.untaken.entries().next().value ?? [];
    if (!parts) return [];
    const route = [parts.values().next().value!];
    for (let term = choice; term; term = this.parents.get(term)) route.push(term);
    return route.reverse();
  }

  /** Without `freedom`, takes the way that is sure to end. */
  private choose(
    term: Term,
    aim: Term | undefined,
    freedom: boolean,
    boldness: number,
  ): readonly Term[] {
    const parts = this.partsOf(term);
    let chosen = parts;
    if (term.kind === "choice") {
      const fresh = this.untaken.get(term);
      const options = freedom
        ? fresh
          ? [...fresh]
          : parts
        : parts.filter((part) => this.order.get(part)! < this.order.get(term)!);
      chosen = [aim ?? options[this.random(options.length)]!];
    } else if (term.kind === "repeat" && parts.length > 0) {
      const least = Math.max(
        shortest(term.item).length === 0 ? Math.min(term.min, 2) : term.min,
        aim ? 1 : 0,
      );
      const extra = freedom ? this.random(Math.min(term.max - least, 3 + (boldness >> 2)) + 1) : 0;
      chosen = Array.from({ length: least + extra }, () => term.item);
    }
    const untaken = this.untaken.get(term);
    if (chosen[0] && untaken?.delete(chosen[0]) && untaken.size === 0) this.untaken.delete(term);
    return chosen;
  }

  /** Mostly printable ASCII, where the set has any; never a surrogate, where it has anything else. */
  private character({ intervals }: TermOf<"set">): number {
    const interval = intervals[intervals.length > 1 && this.random(4) === 0 ? 1 : 0]!;
    const within = ([low, high]: Interval): Interval => [
      Math.max(low, interval[0]),
      Math.min(high, interval[1]),
    ];
    const [low, high] =
      [[0x20, 0x7e] as const, [0xa1, 0x17f] as const, ...tiers.slice(5, 7), [0, 0xa0] as const]
        .map(within)
        .find(([from, to]) => from <= to) ?? [];
    return low === undefined ? mostReadable(interval).value : low + this.random(high! - low + 1);
  }
}
