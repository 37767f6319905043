import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { heightOf, isConcrete } from "./concrete.js";
import { leadingParts } from "./leading.js";
import { isMatchable, shortest } from "./lengths.js";
import type { Random } from "./random.js";
import { mostReadable, spellCodePoints, readabilityTiers } from "./readable.js";
import { callOf, type Interval, partsOf, type Term, type TermOf } from "./term.js";

export interface Sample {
  readonly text: string;
  /** The unresolved rules that stand in the text as `<name>`, because no match avoids them. */
  readonly through: readonly string[];
  /** Its code points, and the names of those rules. */
  readonly parts: readonly (number | string)[];
}

/** Bounds for a caller that samples every rule of a grammar. */
export interface Reach {
  /** How many of the terms nearest to the rule are aimed at. */
  readonly terms: number;
  /** For all its samples together. */
  readonly steps: number;
}

/** The steps for which a sample may choose freely, before it takes the shortest way to its end. */
const EFFORT = 240;

/**
 * Makes random matches. Each takes an alternative that none before it took, while there is one, and
 * otherwise prefers what is short and reads well.
 */
export class Sampler {
  private readonly root: Term;
  /** The way from the root to each term that can be used, as the term before it. */
  private readonly parents = new Map<Term, Term | undefined>();
  /** The alternatives of each choice that no sample has taken. */
  private readonly untaken = new Map<Term, Set<Term>>();
  private readonly usable = new Map<Term, readonly Term[]>();
  private steps: number;

  constructor(
    rule: Rule,
    private readonly random: Random,
    reach: Reach = { terms: Infinity, steps: Infinity },
  ) {
    this.root = callOf(rule);
    this.steps = reach.steps;
    if (!isMatchable(this.root)) throw new InputError(`no string matches "${rule.name}"`);
    if (shortest(this.root).length > limits.outputCharacters) {
      throw new LimitError(`the shortest match of "${rule.name}" is over the limit of 1 MiB`);
    }
    for (const term of this.parents.set(this.root, undefined).keys()) {
      if (this.parents.size > reach.terms) break;
      const parts = this.partsOf(term);
      if (term.kind !== "sequence" && term.kind !== "rule" && parts.length > 0) {
        this.untaken.set(term, new Set(parts));
      }
      for (const part of parts) if (!this.parents.has(part)) this.parents.set(part, term);
    }
  }

  get isSpent(): boolean {
    return this.steps <= 0;
  }

  /** `boldness` lengthens repeats and widens choices, once the plain strings are used up. */
  next(boldness: number): { sample?: Sample; aimed: boolean } {
    const route = this.route();
    const aimed = route.length > 0;
    const parts: (number | string)[] = [];
    let effort = EFFORT / 2 + this.random(EFFORT + Math.floor(boldness));
    // `leg` is the place of a term on the route, or -1 off it.
    const pending = [{ term: this.root, leg: aimed ? 0 : -1 }];
    for (let next, steps = 0; (next = pending.pop()); effort--) {
      const { term, leg } = next;
      const aim = leg < 0 ? undefined : route[leg + 1];
      if (--this.steps < 0) return { aimed };
      if (parts.length > limits.outputCharacters || ++steps > limits.matchSteps) {
        throw new LimitError("a generated string is over the limit of 1 MiB");
      }
      if (term.kind === "set") parts.push(this.character(term, boldness));
      else if (term.kind === "unknown") parts.push(term.name);
      else if (aim || effort > 0 || shortest(term).length > 0) {
        const chosen = this.choose(term, aim, effort > 0, boldness);
        const onRoute = aim ? chosen.indexOf(aim) : -1;
        for (let index = chosen.length - 1; index >= 0; index--) {
          pending.push({ term: chosen[index]!, leg: index === onRoute ? leg + 1 : -1 });
        }
      }
    }
    return { sample: { ...spellCodePoints(parts), parts }, aimed };
  }

  private partsOf(term: Term): readonly Term[] {
    const fits = (part: Term) =>
      shortest(part).length <= limits.outputCharacters &&
      (isConcrete(part) || !isConcrete(this.root));
    return cached(this.usable, term, () =>
      term.kind === "sequence" ? term.items : partsOf(term).filter(fits),
    );
  }

  /** From the root to an alternative that is not taken yet. */
  private route(): Term[] {
    const [choice, parts] = this.untaken.entries().next().value ?? [];
    if (!parts) return [];
    const route = [parts.values().next().value!];
    for (let term = choice; term; term = this.parents.get(term)) route.push(term);
    return route.reverse();
  }

  /** Without freedom, takes the way that is sure to end. */
  private choose(
    term: Term,
    aim: Term | undefined,
    free: boolean,
    boldness: number,
  ): readonly Term[] {
    const parts = this.partsOf(term);
    let chosen = parts;
    if (term.kind === "choice") {
      const lower = () =>
        isConcrete(this.root)
          ? parts.filter((part) => heightOf(part) < heightOf(term))
          : [shortest(term).via!];
      const fresh =
        free && [...(this.untaken.get(term) ?? [])].filter((one) => oddnessOf(one) === PLAIN);
      const options = fresh ? (fresh.length > 0 ? fresh : parts) : lower();
      chosen = [aim ?? this.plainest(options, boldness)];
    } else if (term.kind === "repeat" && parts.length > 0) {
      const needed = shortest(term.item).length === 0 ? Math.min(term.min, 2) : term.min;
      const least = Math.max(needed, aim ? 1 : 0);
      const oddness = oddnessOf(term.item);
      const most = (oddness < SIGN ? 4 : oddness === SIGN ? 1 : 0) + (boldness >> 2);
      const extra = free ? this.random(Math.min(term.max - least, most) + 1) : 0;
      chosen = Array.from({ length: least + extra }, () => term.item);
    }
    const untaken = this.untaken.get(term);
    if (chosen[0] && untaken?.delete(chosen[0]) && untaken.size === 0) this.untaken.delete(term);
    return chosen;
  }

  /** One of those that read best, but for an exception now and then. */
  private plainest(options: readonly Term[], boldness: number): Term {
    const draw = (from: readonly Term[]) => from[this.random(from.length)]!;
    if (boldness > 2 || this.random(16) === 0) return draw(options);
    const some = options.length > 40 ? Array.from({ length: 40 }, () => draw(options)) : options;
    const least = Math.min(...some.map(oddnessOf));
    return draw(some.filter((one) => oddnessOf(one) === least));
  }

  /** A letter of a string as it is written, and of a range one of the most readable that it has. */
  private character({ intervals }: TermOf<"set">, boldness: number): number {
    const interval = intervals[boldness > 2 ? this.random(intervals.length) : 0]!;
    const parts = readabilityTiers
      .map(([low, high]): Interval => [Math.max(low, interval[0]), Math.min(high, interval[1])])
      .filter(([low, high]) => low <= high);
    const [low, high] = parts[boldness > 2 ? this.random(parts.length) : 0] ?? interval;
    return low + this.random(Math.min(high - low + 1, 26 * (1 + Math.floor(boldness) ** 2)));
  }
}

const oddnesses = new WeakMap<Term, number>();

const [PLAIN, CAPITAL, SIGN, BLANK] = [0, 1, 2, 3];

/** How the plainest start of a term reads. What may be white space, as a comment may, counts as that. */
function oddnessOf(root: Term): number {
  return cached(oddnesses, root, () => {
    let [best, spacing] = [BLANK, false];
    const terms = new Set([root]);
    for (const term of terms) {
      if (term.kind === "set") {
        const [low, high] = term.intervals[0]!;
        const { rank } = mostReadable([low, high]);
        const isWord = rank < 2 || (rank === 2 && low === high);
        best = Math.min(best, isWord ? PLAIN : rank === 2 ? CAPITAL : rank === 3 ? SIGN : BLANK);
        spacing ||= high === 0x09;
      }
      if (best === PLAIN || terms.size > 60) break;
      for (const part of leadingParts(term).slice(0, 8)) terms.add(part);
    }
    return spacing && best === SIGN ? BLANK : best;
  });
}
