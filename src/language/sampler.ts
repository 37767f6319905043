// Builds random matches of a rule, one at a time, and tries to cover all its alternatives. For
// `"GET" / "PUT" / "POST"`, the first three samples use three different alternatives.

import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { heightOf, isConcrete } from "./concrete.js";
import { leadingParts } from "./leading.js";
import { isMatchable, shortest } from "./lengths.js";
import type { Random } from "./random.js";
import { mostReadable, spellCodePoints, readabilityTiers } from "./readable.js";
import { referenceTermOf, type Interval, subtermsOf, type Term, type TermOf } from "./term.js";

export interface Sample {
  readonly text: string;
  /** The unresolved rules that appear in the text as `<name>`, because no match avoids them. */
  readonly through: readonly string[];
  /** Its code points, and the names of those rules. */
  readonly parts: readonly (number | string)[];
}

/** Limits on work, for a caller that samples every rule of a grammar. */
export interface SamplingLimits {
  /** How many terms the sampler tries to cover, starting with those nearest to the rule. */
  readonly terms: number;
  /** The total number of steps for all samples of the rule. */
  readonly steps: number;
}

/**
 * Roughly how many steps of a sample make random choices. After that, the sample takes the shortest
 * path to its end.
 */
const FREE_STEPS = 240;

/**
 * Each sample takes an alternative that no earlier sample took, as long as one is left. In all
 * other choices, it prefers short and readable text.
 */
export class Sampler {
  private readonly root: Term;
  /** For each usable term, its parent on the path from the root. */
  private readonly parents = new Map<Term, Term | undefined>();
  /** The alternatives of each choice that no sample has taken. */
  private readonly untaken = new Map<Term, Set<Term>>();
  private readonly usable = new Map<Term, readonly Term[]>();
  private steps: number;

  constructor(
    rule: Rule,
    private readonly random: Random,
    workLimits: SamplingLimits = { terms: Infinity, steps: Infinity },
  ) {
    this.root = referenceTermOf(rule);
    this.steps = workLimits.steps;
    if (!isMatchable(this.root)) throw new InputError(`no string matches "${rule.name}"`);
    if (shortest(this.root).length > limits.outputCharacters) {
      throw new LimitError(`the shortest match of "${rule.name}" is over the limit of 1 MiB`);
    }
    for (const term of this.parents.set(this.root, undefined).keys()) {
      if (this.parents.size > workLimits.terms) break;
      const parts = this.partsOf(term);
      if (term.kind !== "sequence" && term.kind !== "rule" && parts.length > 0) {
        this.untaken.set(term, new Set(parts));
      }
      for (const part of parts) if (!this.parents.has(part)) this.parents.set(part, term);
    }
  }

  get isExhausted(): boolean {
    return this.steps <= 0;
  }

  /**
   * A higher `variety` gives longer repeats and more unusual choices. The caller raises it when the
   * simple strings are used up. `aimed` tells whether the sample targeted an untaken alternative.
   */
  next(variety: number): { sample?: Sample; aimed: boolean } {
    const route = this.route();
    const aimed = route.length > 0;
    const parts: (number | string)[] = [];
    let freeSteps = FREE_STEPS / 2 + this.random(FREE_STEPS + Math.floor(variety));
    // `routeIndex` is the index of a term in `route`, or -1 if the term is not on the route.
    const pending = [{ term: this.root, routeIndex: aimed ? 0 : -1 }];
    for (let next, steps = 0; (next = pending.pop()); freeSteps--) {
      const { term, routeIndex } = next;
      const target = routeIndex < 0 ? undefined : route[routeIndex + 1];
      if (--this.steps < 0) return { aimed };
      if (parts.length > limits.outputCharacters || ++steps > limits.matchSteps) {
        throw new LimitError("a generated string is over the limit of 1 MiB");
      }
      if (term.kind === "set") parts.push(this.character(term, variety));
      else if (term.kind === "unknown") parts.push(term.name);
      else if (target || freeSteps > 0 || shortest(term).length > 0) {
        const chosen = this.choose(term, target, freeSteps > 0, variety);
        const onRoute = target ? chosen.indexOf(target) : -1;
        for (let index = chosen.length - 1; index >= 0; index--) {
          pending.push({
            term: chosen[index]!,
            routeIndex: index === onRoute ? routeIndex + 1 : -1,
          });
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
      term.kind === "sequence" ? term.items : subtermsOf(term).filter(fits),
    );
  }

  /** The path from the root to an alternative that no sample has taken yet. */
  private route(): Term[] {
    const [choice, parts] = this.untaken.entries().next().value ?? [];
    if (!parts) return [];
    const route = [parts.values().next().value!];
    for (let term = choice; term; term = this.parents.get(term)) route.push(term);
    return route.reverse();
  }

  /**
   * Chooses the parts of `term` to generate. If `free` is false, it makes a choice that is
   * guaranteed to terminate.
   */
  private choose(
    term: Term,
    target: Term | undefined,
    free: boolean,
    variety: number,
  ): readonly Term[] {
    const parts = this.partsOf(term);
    let chosen = parts;
    if (term.kind === "choice") {
      const terminating = () =>
        isConcrete(this.root)
          ? parts.filter((part) => heightOf(part) < heightOf(term))
          : [shortest(term).via!];
      const untakenPlain =
        free && [...(this.untaken.get(term) ?? [])].filter((one) => startRatingOf(one) === PLAIN);
      const options = untakenPlain
        ? untakenPlain.length > 0
          ? untakenPlain
          : parts
        : terminating();
      chosen = [target ?? this.pickReadable(options, variety)];
    } else if (term.kind === "repeat" && parts.length > 0) {
      const needed = shortest(term.item).length === 0 ? Math.min(term.min, 2) : term.min;
      const least = Math.max(needed, target ? 1 : 0);
      const rating = startRatingOf(term.item);
      const most = (rating < PUNCTUATION ? 4 : rating === PUNCTUATION ? 1 : 0) + (variety >> 2);
      const extra = free ? this.random(Math.min(term.max - least, most) + 1) : 0;
      chosen = Array.from({ length: least + extra }, () => term.item);
    }
    const untaken = this.untaken.get(term);
    if (chosen[0] && untaken?.delete(chosen[0]) && untaken.size === 0) this.untaken.delete(term);
    return chosen;
  }

  /** Usually picks one of the most readable options, but sometimes picks any option. */
  private pickReadable(options: readonly Term[], variety: number): Term {
    const draw = (from: readonly Term[]) => from[this.random(from.length)]!;
    if (variety > 2 || this.random(16) === 0) return draw(options);
    const some = options.length > 40 ? Array.from({ length: 40 }, () => draw(options)) : options;
    const least = Math.min(...some.map(startRatingOf));
    return draw(some.filter((one) => startRatingOf(one) === least));
  }

  /**
   * Picks a character from a set. At low `variety`, a letter of a quoted string keeps its case, and
   * a range gives one of its most readable characters.
   */
  private character({ intervals }: TermOf<"set">, variety: number): number {
    const interval = intervals[variety > 2 ? this.random(intervals.length) : 0]!;
    const parts = readabilityTiers
      .map(([low, high]): Interval => [Math.max(low, interval[0]), Math.min(high, interval[1])])
      .filter(([low, high]) => low <= high);
    const [low, high] = parts[variety > 2 ? this.random(parts.length) : 0] ?? interval;
    return low + this.random(Math.min(high - low + 1, 26 * (1 + Math.floor(variety) ** 2)));
  }
}

const startRatingCache = new Cache<Term, number>();

const [PLAIN, CAPITAL, PUNCTUATION, BLANK] = [0, 1, 2, 3];

/**
 * Rates the most readable character that a term can start with; lower is better. A term that starts
 * with either punctuation or white space, as a comment may, is rated as white space.
 */
function startRatingOf(root: Term): number {
  return cached(startRatingCache, root, () => {
    let [best, allowsWhiteSpace] = [BLANK, false];
    const terms = new Set([root]);
    for (const term of terms) {
      if (term.kind === "set") {
        const [low, high] = term.intervals[0]!;
        const { rank } = mostReadable([low, high]);
        const isWord = rank < 2 || (rank === 2 && low === high);
        best = Math.min(
          best,
          isWord ? PLAIN : rank === 2 ? CAPITAL : rank === 3 ? PUNCTUATION : BLANK,
        );
        allowsWhiteSpace ||= high === 0x09;
      }
      if (best === PLAIN || terms.size > 60) break;
      for (const part of leadingParts(term).slice(0, 8)) terms.add(part);
    }
    return allowsWhiteSpace && best === PUNCTUATION ? BLANK : best;
  });
}
