// Signals that accept a block because of its relation to the blocks that are already accepted. For
// example, `greeting = hello` shows little by itself, but it is grammar if an accepted rule uses
// `greeting` and no other block defines it.

import { sameForm } from "../abnf/normal.js";
import { isOnlyComments } from "../abnf/tokens.js";
import { cached } from "../source/collections.js";
import type { CandidateBlock } from "./blocks.js";
import { isInCollected } from "./collected.js";
import { signal } from "../source/signal.js";
import type { Traits } from "./traits.js";

/** The blocks that have been accepted as grammar so far. */
export class AcceptedBlocks {
  readonly members = new Set<CandidateBlock>();
  /** The definitions of each key. */
  readonly defined = new Map<string, { traits: Traits; candidate: CandidateBlock }[]>();
  readonly used = new Set<string>();

  add(candidate: CandidateBlock): void {
    this.members.add(candidate);
    for (const traits of candidate.traits) {
      if (traits.vetoed || (traits.objection && !this.used.has(traits.definition.key))) continue;
      cached(this.defined, traits.definition.key, () => []).push({ traits, candidate });
      if (traits.objection?.instead === "words") continue;
      for (const key of traits.uses) if (key !== traits.definition.key) this.used.add(key);
    }
  }
}

export interface Neighbourhood {
  readonly candidate: CandidateBlock;
  readonly before?: CandidateBlock | undefined;
  readonly after?: CandidateBlock | undefined;
  readonly taken: AcceptedBlocks;
}

/** Whether two blocks of a printed page have only empty lines or comments between them. */
export function areAdjacent(
  upper: CandidateBlock | undefined,
  lower: CandidateBlock | undefined,
): boolean {
  if (!upper || !lower || upper.parsed.document.format.layout !== "printed") return false;
  return isOnlyComments(
    upper.parsed.document.source.text.slice(upper.parsed.block.end, lower.parsed.block.at),
  );
}

const marginOf = ({ rules }: CandidateBlock) => rules[0]?.definition.indent;

export const suppliesMissingName = signal(
  "supplies-name",
  "it defines a name that the grammar uses but does not define",
  ({ candidate, taken }: Neighbourhood) =>
    candidate.traits.some((traits) => {
      const { key } = traits.definition;
      if (!taken.used.has(key) || taken.defined.has(key) || traits.vetoed) return false;
      return key.length > 3 || (!traits.objection && (traits.parses || traits.looksLikeAbnf));
    }),
);

/**
 * Signals that link a block to the grammar by a shared name. A block that is linked to blocks that
 * are surely grammar can become sure too.
 */
export const linksByName = [
  suppliesMissingName,
  signal(
    "built-from-rules",
    "it is made of names that the grammar defines",
    ({ candidate, taken }: Neighbourhood) =>
      candidate.rules.some((traits) => {
        const names = [...new Set(traits.uses)].filter((key) => key !== traits.definition.key);
        const known = names.filter((key) => taken.defined.has(key));
        if (!traits.parses && !traits.looksLikeAbnf) return false;
        // A line such as `name = value` may only show an example value for a rule, not define it.
        if (
          !traits.looksLikeAbnf &&
          (taken.defined.has(traits.definition.key) || traits.definition.key.length < 2)
        ) {
          return false;
        }
        return known.some((key) => key.includes("-")) || known.length > names.length / 2;
      }),
  ),
  signal(
    "restates-rule",
    "it repeats a rule of the grammar",
    ({ candidate, taken }: Neighbourhood) =>
      candidate.rules.some((traits) =>
        taken.defined
          .get(traits.definition.key)
          ?.some(
            (other) =>
              traits.looksLikeAbnf ||
              sameForm(traits.definition.expression, other.traits.definition.expression),
          ),
      ),
  ),
  signal(
    "has-collected-copy",
    "the collected grammar has a copy of it, and the body has no other definition",
    ({ candidate: { rules, parsed }, taken }: Neighbourhood) =>
      rules.some(
        ({ definition, parses }) =>
          parses &&
          taken.defined
            .get(definition.key)
            ?.every((other) => isInCollected(other.candidate.parsed) !== isInCollected(parsed)),
      ),
  ),
];

export const nearnessSignals = [
  signal(
    "between-rules",
    "it is between blocks of the grammar, and has the same layout",
    ({ candidate, before, after, taken }: Neighbourhood) =>
      candidate.traits.length === 1 &&
      candidate.rules.every(
        ({ parses, definition }) =>
          parses &&
          !taken.defined.has(definition.key) &&
          (definition.expression.kind === "string"
            ? /^[A-Z][a-z]+(-[A-Z]\w+)*$|-/.test(definition.name)
            : /[a-z]-[a-z]/i.test(definition.name) || definition.expression.kind === "prose"),
      ) &&
      [before, after].every(
        (other) => other && taken.members.has(other) && marginOf(other) === marginOf(candidate),
      ),
  ),
];
