import { isAbnfType } from "../readers/document.js";
import {
  type Candidate,
  candidateOf,
  likeCddl,
  likelihoods,
  objections,
  proofs,
} from "./blocks.js";
import { isInCollected } from "./collected.js";
import { declarationOf } from "./declaration.js";
import type { Parsed } from "./fragment.js";
import type { PassedOver } from "./fragments.js";
import { adjoin, links, nearness, supplies, Taken } from "./neighbours.js";
import { classicalBnf, otherBnf } from "./notations.js";
import { firstOf, type Reason, signal } from "./signal.js";
import { repeats } from "./traits.js";

export interface Verdict {
  readonly reason: Reason;
  readonly sure: boolean;
  /** Set for a block that is passed over. */
  readonly why?: PassedOver["why"];
}

interface Habit {
  readonly candidate: Candidate;
  /** How many blocks are tagged, and how many more read as rules. */
  readonly counts: { readonly tagged: number; readonly untagged: number };
}

/** Reasons to leave a block that reads as rules, unless the tagged grammar needs it. */
export const habits = [
  signal(
    "has-other-type",
    "it has another type",
    ({ candidate: { parsed }, counts }: Habit) =>
      parsed.block.type !== "" && (counts.tagged > 0 || !declarationOf(parsed.document).grammar),
  ),
  signal(
    "author-tags",
    "it has no type, and this document tags its ABNF",
    ({ counts }: Habit) => counts.tagged >= counts.untagged,
  ),
];

/** Judges each block by itself, and then by its neighbours, until no more are taken. */
export function verdictsOn(
  all: readonly Parsed[],
  facts: Record<"tagged" | "nothing", Reason>,
): Map<Parsed, Verdict> {
  const candidates = all.map(candidateOf);
  const verdicts = new Map<Candidate, Verdict>();
  const [taken, proven] = [new Taken(), new Taken()];
  const take = (candidate: Candidate, reason: Reason, sure: boolean) => {
    verdicts.set(candidate, { reason, sure });
    if (!taken.members.has(candidate)) taken.add(candidate);
    if (sure) proven.add(candidate);
  };
  const isTagged = ({ parsed }: Candidate) => isAbnfType(parsed.block.type);
  const places = candidates.flatMap((candidate, index) => {
    if (isTagged(candidate)) return (take(candidate, facts.tagged, true), []);
    const objection = firstOf(objections, candidate);
    const proof = objection ? undefined : firstOf(proofs, candidate);
    const reason =
      proof ??
      (objection || likeCddl.holds(candidate) ? undefined : firstOf(likelihoods, candidate));
    if (objection) verdicts.set(candidate, { reason: objection, sure: false, why: "no-evidence" });
    if (reason) take(candidate, reason, proof !== undefined);
    // CDDL sets its repeats apart with a space.
    const suspect =
      objection !== undefined ||
      (!reason &&
        likeCddl.holds(candidate) &&
        !candidate.rules.some(({ definition, sound }) => sound && repeats(definition)));
    return { candidate, suspect, before: candidates[index - 1], after: candidates[index + 1] };
  });

  spread(places, ({ candidate, suspect, before, after }) => {
    if (taken.members.size === 0 || proven.members.has(candidate)) return false;
    const place = { candidate, before, after, taken };
    const isTaken = taken.members.has(candidate);
    // What is suspect must supply what the whole grammar lacks, and so cannot be an example of a value.
    const isFirm = candidate.rules.some(
      ({ hinted, uses }) =>
        hinted || uses.every((key) => taken.defined.has(key) || /[-\d]/.test(key)),
    );
    const link =
      suspect || !isFirm ? undefined : firstOf(links, { candidate, before, after, taken: proven });
    if (link && (isTaken || link.holds(place))) {
      take(candidate, isTaken ? verdicts.get(candidate)!.reason : link, true);
      return true;
    }
    const reason = isTaken
      ? undefined
      : firstOf(suspect ? [supplies] : [...links, ...nearness], place);
    if (reason) take(candidate, reason, false);
    return reason !== undefined;
  });

  leaveUntagged(candidates, verdicts);
  const unread = otherBnf(candidates, taken);
  return new Map(
    candidates.map((candidate, index): [Parsed, Verdict] => {
      const verdict = verdicts.get(candidate) ?? {
        reason: likeCddl.holds(candidate) ? likeCddl : facts.nothing,
        sure: false,
        why: "no-evidence",
      };
      if (unread.has(candidate)) {
        return [candidate.parsed, { reason: classicalBnf, sure: false, why: "other-bnf" }];
      }
      const inGrammar = (other: Candidate | undefined) =>
        other !== undefined && taken.members.has(other);
      const [before, after] = [candidates[index - 1], candidates[index + 1]];
      const inside =
        verdict.why === "no-evidence" &&
        ((inGrammar(before) && adjoin(before, candidate)) ||
          (inGrammar(after) && adjoin(candidate, after)));
      return [candidate.parsed, inside ? { ...verdict, why: "in-grammar" } : verdict];
    }),
  );
}

/** Sweeps down and up in turn, so that a chain of links in either direction takes one round. */
function spread<T>(items: readonly T[], step: (item: T) => boolean): void {
  for (let order = items; order.filter(step).length > 0;) order = order.toReversed();
}

function leaveUntagged(candidates: readonly Candidate[], verdicts: Map<Candidate, Verdict>): void {
  const tagged = candidates.filter(({ parsed }) => isAbnfType(parsed.block.type));
  const untagged = candidates.filter(
    (one) => !isAbnfType(one.parsed.block.type) && verdicts.has(one) && !verdicts.get(one)!.why,
  );
  // A collected copy is often generated, so its tag says nothing of the author's habit.
  const keys = new Set(
    untagged.flatMap(({ rules }) => rules.map(({ definition }) => definition.key)),
  );
  const own = tagged.filter(
    ({ parsed }) => !isInCollected(parsed) || !parsed.definitions.some(({ key }) => keys.has(key)),
  );
  const counts = { tagged: own.length, untagged: untagged.length };
  const left = new Map(
    untagged.flatMap((candidate) => {
      const reason = !isInCollected(candidate.parsed) && firstOf(habits, { candidate, counts });
      return reason ? [[candidate, reason] as const] : [];
    }),
  );
  const taken = new Taken();
  for (const candidate of [...tagged, ...untagged]) if (!left.has(candidate)) taken.add(candidate);
  spread([...left.keys()], (candidate) => {
    if (
      !left.has(candidate) ||
      !supplies.holds({ candidate, taken, before: undefined, after: undefined })
    ) {
      return false;
    }
    taken.add(candidate);
    return left.delete(candidate);
  });
  for (const [candidate, reason] of left) {
    verdicts.set(candidate, { reason, sure: false, why: "untagged" });
  }
}
