import { isAbnfType } from "../readers/document.js";
import {
  type CandidateBlock,
  candidateOf,
  likeCddl,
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
import { firstOf, type Reason, signal } from "../source/signal.js";
import { hasAbnfRepeat } from "./traits.js";

export interface Verdict {
  readonly reason: Reason;
  readonly sure: boolean;
  /**
   * Why it is passed over, if it is: a directive said so; it reads as rules but has no tag; it is
   * in a BNF that is not read; it stands in a grammar but is not part of it; or nothing speaks for it.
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

interface Untagged {
  readonly candidate: CandidateBlock;
  /** How many blocks are tagged, and how many more read as rules. */
  readonly counts: { readonly tagged: number; readonly untagged: number };
}

/** Reasons to leave a block that reads as rules, unless the tagged grammar needs it. */
export const reasonsToLeave = [
  signal(
    "has-other-type",
    "it has another type",
    ({ candidate: { parsed }, counts }: Untagged) =>
      parsed.block.type !== "" && (counts.tagged > 0 || !declarationOf(parsed.document).grammar),
  ),
  signal(
    "author-tags",
    "it has no type, and this document tags its ABNF",
    ({ counts }: Untagged) => counts.tagged >= counts.untagged,
  ),
];

const isTagged = ({ parsed }: CandidateBlock) => isAbnfType(parsed.block.type);

/** Judges each block by itself, and then by its neighbours, until no more are taken. */
export function verdictsOn(all: readonly ParsedBlock[]): Map<ParsedBlock, Verdict> {
  const candidates = all.map(candidateOf);
  const places = candidates.map((candidate, index) => ({
    candidate,
    before: candidates[index - 1],
    after: candidates[index + 1],
  }));
  const judge = new Judge();
  for (const candidate of candidates) judge.byItself(candidate);
  spread(places, (place) => judge.byNeighbours(place));
  judge.leaveUntagged(candidates);
  const unread = otherBnf(candidates, judge.taken);
  return new Map(
    places.map((place): [ParsedBlock, Verdict] => [
      place.candidate.parsed,
      unread.has(place.candidate)
        ? { reason: classicalBnf, sure: false, why: "other-bnf" }
        : judge.verdictOn(place),
    ]),
  );
}

type BlockPosition = Omit<Neighbourhood, "taken">;

class Judge {
  readonly taken = new AcceptedBlocks();
  /** Those that were taken, and are surely grammar. */
  private readonly proven = new AcceptedBlocks();
  /** Only a need for their names can bring these in. */
  private readonly suspects = new Set<CandidateBlock>();
  private readonly verdicts = new Map<CandidateBlock, Verdict>();

  byItself(candidate: CandidateBlock): void {
    if (isTagged(candidate)) return this.take(candidate, TAGGED);
    const objection = firstOf(blockObjections, candidate);
    if (objection) {
      this.verdicts.set(candidate, { reason: objection, sure: false, why: "no-evidence" });
      return void this.suspects.add(candidate);
    }
    const proof = firstOf(strongEvidence, candidate);
    const mayBeCddl = !proof && likeCddl.holds(candidate);
    const reason = proof ?? (mayBeCddl ? undefined : firstOf(weakEvidence, candidate));
    if (reason) this.take(candidate, { reason, sure: proof !== undefined });
    // CDDL sets its repeats apart with a space.
    if (mayBeCddl && !candidate.rules.some((one) => one.sound && hasAbnfRepeat(one.definition))) {
      this.suspects.add(candidate);
    }
  }

  /** Gives whether the block is newly taken, or newly sure. */
  byNeighbours(place: BlockPosition): boolean {
    const { candidate } = place;
    const { taken } = this;
    if (taken.members.size === 0 || this.proven.members.has(candidate)) return false;
    const known = taken.members.has(candidate) ? this.verdicts.get(candidate) : undefined;
    const link = this.linkToProven(place);
    if (link && (known || link.holds({ ...place, taken }))) {
      this.take(candidate, { reason: known?.reason ?? link, sure: true });
      return true;
    }
    const signals = this.suspects.has(candidate)
      ? [suppliesMissingName]
      : [...linksByName, ...nearnessSignals];
    const reason = known ? undefined : firstOf(signals, { ...place, taken });
    if (reason) this.take(candidate, { reason, sure: false });
    return reason !== undefined;
  }

  leaveUntagged(candidates: readonly CandidateBlock[]): void {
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
        : firstOf(reasonsToLeave, { candidate, counts });

    const kept = new AcceptedBlocks();
    for (const candidate of taken) if (!reasonFor(candidate)) kept.add(candidate);
    spread(untagged, (candidate) => {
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
    const reason = likeCddl.holds(candidate) ? likeCddl : NO_EVIDENCE;
    const verdict = this.verdicts.get(candidate) ?? { reason, sure: false, why: "no-evidence" };
    const isTaken = (other?: CandidateBlock) =>
      other !== undefined && this.taken.members.has(other);
    const touchesGrammar =
      (isTaken(before) && areAdjacent(before, candidate)) ||
      (isTaken(after) && areAdjacent(candidate, after));
    return verdict.why === "no-evidence" && touchesGrammar
      ? { ...verdict, why: "in-grammar" }
      : verdict;
  }

  /** A line of plain words may be an example of a value, and no link makes that sure. */
  private linkToProven(place: BlockPosition) {
    const isFirm = place.candidate.rules.some(
      ({ hinted, uses }) =>
        hinted || uses.every((key) => this.taken.defined.has(key) || /[-\d]/.test(key)),
    );
    if (!isFirm || this.suspects.has(place.candidate)) return undefined;
    return firstOf(linksByName, { ...place, taken: this.proven });
  }

  private take(candidate: CandidateBlock, verdict: Verdict): void {
    this.verdicts.set(candidate, verdict);
    if (!this.taken.members.has(candidate)) this.taken.add(candidate);
    if (verdict.sure) this.proven.add(candidate);
  }
}

/** Sweeps down and up in turn, so that a chain of links in either direction takes one round. */
function spread<T>(items: readonly T[], step: (item: T) => boolean): void {
  for (let order = items; order.filter(step).length > 0;) order = order.toReversed();
}
