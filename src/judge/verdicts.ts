// Combines the signals of blocks.ts and neighbours.ts into one verdict for each block: whether it
// is grammar, how sure that is, and why. For example, `list = 1*item` is accepted by itself, and
// then `item = word` is accepted because it defines a name that the first block uses.

import { isAbnfType } from "../readers/document.js";
import {
  type CandidateBlock,
  candidateOf,
  mayBeCddl,
  weakEvidence,
  blockObjections,
  strongEvidence,
} from "./blocks.js";
import { isInCollected } from "./collected.js";
import { declarationOf } from "./declaration.js";
import type { ParsedBlock } from "../readers/fragment.js";
import {
  areAdjacent,
  linksByName,
  nearnessSignals,
  type Neighbourhood,
  suppliesMissingName,
  AcceptedBlocks,
} from "./neighbours.js";
import { classicalBnf, otherBnf } from "./notations.js";
import { firstMatchingSignal, type Reason, signal } from "../source/signal.js";
import { hasAbnfRepeat } from "./traits.js";

export interface Verdict {
  readonly reason: Reason;
  readonly sure: boolean;
  /**
   * Set only if the block is rejected:
   * - `directive`: a directive excludes it.
   * - `untagged`: it looks like rules, but is not tagged as ABNF.
   * - `other-bnf`: it is in an unsupported BNF.
   * - `in-grammar`: it is adjacent to blocks of the grammar, but is not part of it.
   * - `no-evidence`: nothing shows that it is grammar.
   */
  readonly why?: "directive" | "untagged" | "other-bnf" | "in-grammar" | "no-evidence";
}

export const TAGGED: Verdict = {
  reason: { name: "tagged", reason: "it is tagged as ABNF" },
  sure: true,
};

const NO_EVIDENCE = {
  name: "no-evidence",
  reason: "it has none of ABNF's own notation, and no link to the grammar",
};

interface UntaggedCandidate {
  readonly candidate: CandidateBlock;
  /** How many blocks are tagged, and how many untagged ones look like rules. */
  readonly counts: { readonly tagged: number; readonly untagged: number };
}

/**
 * Reasons to reject an untagged block that looks like rules, unless the tagged grammar needs it.
 */
export const reasonsToRejectUntagged = [
  signal(
    "has-other-type",
    "it has another type",
    ({ candidate: { parsed }, counts }: UntaggedCandidate) =>
      parsed.block.type !== "" && (counts.tagged > 0 || !declarationOf(parsed.document).grammar),
  ),
  signal(
    "author-tags",
    "it has no type, and this document tags its ABNF",
    ({ counts }: UntaggedCandidate) => counts.tagged >= counts.untagged,
  ),
];

const isTagged = ({ parsed }: CandidateBlock) => isAbnfType(parsed.block.type);

/** Judges each block by itself, and then by its neighbours until no more blocks are accepted. */
export function verdictsOn(all: readonly ParsedBlock[]): Map<ParsedBlock, Verdict> {
  const candidates = all.map(candidateOf);
  const places = candidates.map((candidate, index) => ({
    candidate,
    before: candidates[index - 1],
    after: candidates[index + 1],
  }));
  const judge = new Judge();
  for (const candidate of candidates) judge.byItself(candidate);
  repeatUntilStable(places, (place) => judge.byNeighbours(place));
  judge.rejectUnneededUntagged(candidates);
  const inOtherBnf = otherBnf(candidates, judge.taken);
  return new Map(
    places.map((place): [ParsedBlock, Verdict] => [
      place.candidate.parsed,
      inOtherBnf.has(place.candidate)
        ? { reason: classicalBnf, sure: false, why: "other-bnf" }
        : judge.verdictOn(place),
    ]),
  );
}

type BlockPosition = Omit<Neighbourhood, "taken">;

class Judge {
  readonly taken = new AcceptedBlocks();
  /** The accepted blocks that are surely grammar. */
  private readonly proven = new AcceptedBlocks();
  /** Blocks that are accepted only if they define a name that the grammar is missing. */
  private readonly doubtful = new Set<CandidateBlock>();
  private readonly verdicts = new Map<CandidateBlock, Verdict>();

  byItself(candidate: CandidateBlock): void {
    if (isTagged(candidate)) return this.accept(candidate, TAGGED);
    const objection = firstMatchingSignal(blockObjections, candidate);
    if (objection) {
      this.verdicts.set(candidate, { reason: objection, sure: false, why: "no-evidence" });
      return void this.doubtful.add(candidate);
    }
    const proof = firstMatchingSignal(strongEvidence, candidate);
    const isCddlLike = !proof && mayBeCddl.holds(candidate);
    const reason = proof ?? (isCddlLike ? undefined : firstMatchingSignal(weakEvidence, candidate));
    if (reason) this.accept(candidate, { reason, sure: proof !== undefined });
    // CDDL has a space after a repeat (`* item`), so `*item` is a sign of ABNF.
    if (isCddlLike && !candidate.rules.some((one) => one.parses && hasAbnfRepeat(one.definition))) {
      this.doubtful.add(candidate);
    }
  }

  /** Returns whether the block has just been accepted, or has just become sure. */
  byNeighbours(place: BlockPosition): boolean {
    const { candidate } = place;
    const { taken } = this;
    if (taken.members.size === 0 || this.proven.members.has(candidate)) return false;
    const known = taken.members.has(candidate) ? this.verdicts.get(candidate) : undefined;
    const link = this.linkToProven(place);
    if (link && (known || link.holds({ ...place, taken }))) {
      this.accept(candidate, { reason: known?.reason ?? link, sure: true });
      return true;
    }
    const signals = this.doubtful.has(candidate)
      ? [suppliesMissingName]
      : [...linksByName, ...nearnessSignals];
    const reason = known ? undefined : firstMatchingSignal(signals, { ...place, taken });
    if (reason) this.accept(candidate, { reason, sure: false });
    return reason !== undefined;
  }

  rejectUnneededUntagged(candidates: readonly CandidateBlock[]): void {
    const taken = candidates.filter((one) => this.taken.members.has(one));
    const untagged = taken.filter((one) => !isTagged(one));
    const keys = new Set(untagged.flatMap(({ rules }) => rules.map((one) => one.definition.key)));
    // A collected copy is often generated, so its tag says nothing of how the author writes.
    const isCopy = ({ parsed }: CandidateBlock) =>
      isInCollected(parsed) && parsed.definitions.some(({ key }) => keys.has(key));
    const tagged = taken.filter((one) => isTagged(one) && !isCopy(one));
    const counts = { tagged: tagged.length, untagged: untagged.length };
    const reasonFor = (candidate: CandidateBlock) =>
      isTagged(candidate) || isInCollected(candidate.parsed)
        ? undefined
        : firstMatchingSignal(reasonsToRejectUntagged, { candidate, counts });

    const kept = new AcceptedBlocks();
    for (const candidate of taken) if (!reasonFor(candidate)) kept.add(candidate);
    repeatUntilStable(untagged, (candidate) => {
      const isNeeded =
        !kept.members.has(candidate) && suppliesMissingName.holds({ candidate, taken: kept });
      if (isNeeded) kept.add(candidate);
      return isNeeded;
    });
    for (const candidate of untagged.filter((one) => !kept.members.has(one))) {
      this.verdicts.set(candidate, { reason: reasonFor(candidate)!, sure: false, why: "untagged" });
    }
  }

  verdictOn({ candidate, before, after }: BlockPosition): Verdict {
    const verdict = this.verdicts.get(candidate) ?? {
      reason: mayBeCddl.holds(candidate) ? mayBeCddl : NO_EVIDENCE,
      sure: false,
      why: "no-evidence",
    };
    const isTaken = (other?: CandidateBlock) =>
      other !== undefined && this.taken.members.has(other);
    const touchesGrammar =
      (isTaken(before) && areAdjacent(before, candidate)) ||
      (isTaken(after) && areAdjacent(candidate, after));
    return verdict.why === "no-evidence" && touchesGrammar
      ? { ...verdict, why: "in-grammar" }
      : verdict;
  }

  /**
   * Finds a link by name to the blocks that are surely grammar. A line of ordinary words may be
   * only an example value, so no link can make it sure.
   */
  private linkToProven(place: BlockPosition) {
    const isFirm = place.candidate.rules.some(
      ({ looksLikeAbnf, uses }) =>
        looksLikeAbnf || uses.every((key) => this.taken.defined.has(key) || /[-\d]/.test(key)),
    );
    if (!isFirm || this.doubtful.has(place.candidate)) return undefined;
    return firstMatchingSignal(linksByName, { ...place, taken: this.proven });
  }

  private accept(candidate: CandidateBlock, verdict: Verdict): void {
    this.verdicts.set(candidate, verdict);
    if (!this.taken.members.has(candidate)) this.taken.add(candidate);
    if (verdict.sure) this.proven.add(candidate);
  }
}

/**
 * Calls `step` on every item until it returns false for all of them. The passes alternate between
 * forwards and backwards, so that a chain of links in either direction needs only one pass.
 */
function repeatUntilStable<T>(items: readonly T[], step: (item: T) => boolean): void {
  for (let order = items; order.filter(step).length > 0;) order = order.toReversed();
}
