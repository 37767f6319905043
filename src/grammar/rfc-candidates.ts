import { type Claim, claimsOn, isStated } from "../judge/claims.js";
import { citedRfcs, identityOf, citesAbnfOrKeywords } from "../readers/citations.js";
import { cached, lazy, reachable } from "../source/collections.js";
import type { Grammar } from "./grammar.js";
import { needsIn } from "./needs.js";
import { Published } from "./published.js";
import type { NeededRule } from "./resolution.js";

const MAX_SUGGESTED_RFCS = 2;

/** Uses the index to find which of the RFCs that a document cites can supply a name. */
export class RfcCandidates {
  readonly cited: () => string[];
  private readonly identity: ReturnType<typeof identityOf>;
  private readonly claimsOn: () => (name: string) => Claim[];
  private readonly needed: readonly string[];
  private offered: { name: string; rfc: string }[] | undefined;
  private readonly suppliedCounts = new Map<string, number>();
  private readonly replaced = new Map<string, boolean>();

  constructor(
    private readonly grammar: Grammar,
    readonly index: Published,
  ) {
    const { document, fragments } = grammar;
    this.identity = identityOf(document);
    this.needed = [...needsIn(grammar).values()].flatMap(({ name, cited }) => (cited ? [] : name));
    this.claimsOn = lazy(() => claimsOn(document, fragments, this.needed));
    this.cited = lazy(() =>
      [...citedRfcs(document)].filter(
        (rfc) => !citesAbnfOrKeywords({ label: rfc, document: rfc }) && !this.isReplaced(rfc),
      ),
    );
  }

  /**
   * The claims about a name, strongest first. An RFC that this document obsoletes counts as a
   * source only if the text says so explicitly.
   */
  claims({ name, cited }: NeededRule): Claim[] {
    if (cited) {
      const kind = cited.isNameCertain ? "named" : "near";
      return cited.citations.map((citation) => ({ citation, kind }));
    }
    return this.claimsOn()(name).filter((claim) => {
      const rfc = claim.citation.document;
      return !rfc || (rfc !== this.identity.self && (isStated(claim) || !this.isReplaced(rfc)));
    });
  }

  /** The RFCs that define the name, the likeliest source first. */
  of(need: NeededRule): string[] {
    const { index } = this;
    const has = (rfc: string) =>
      rfc !== this.identity.self && index.defines(rfc, need.name) && !this.wasDropped(need, rfc);
    const direct = need.cited ? [] : this.cited().filter(has);
    if (direct.length === 1) return direct;
    const rfcsOf = (claims: Claim[]) => claims.flatMap(({ citation }) => citation.document ?? []);
    const inherited = (rfc: string) =>
      [...index.ancestry(rfc)].filter(
        (one) => has(one) && (one === rfc || need.cited !== undefined || !this.isReplaced(one)),
      );
    const stronglyClaimed = rfcsOf(
      this.claims(need).filter((one) => isStated(one) || one.kind === "basis"),
    );
    const claimed = rfcsOf(this.claims(need));
    const weight = (rfc: string) =>
      2 * this.countSupplied(rfc) +
      Number(claimed.includes(rfc)) -
      (this.obsoletedBy(rfc).length > 0 ? 1000 : 0);
    // A grammar that extends another one also uses the other's imports, without citing them again.
    const suppliers = need.cited ? [] : this.cited().filter((rfc) => this.countSupplied(rfc) > 0);
    return [
      ...new Set([
        ...stronglyClaimed.filter(has),
        ...direct.sort((a, b) => weight(b) - weight(a)),
        ...[...stronglyClaimed, ...claimed, ...suppliers].flatMap(inherited),
      ]),
    ];
  }

  /**
   * Whether the text gives `rfc` as the source of a name: it states that the name comes from that
   * RFC or from one that builds on it, or it has the name and the RFC in one sentence.
   */
  isStatedSource(need: NeededRule, rfc: string): boolean {
    return this.claims(need).some((claim) => {
      const cited = claim.citation.document;
      return isStated(claim)
        ? cited !== undefined && this.index.ancestry(cited).has(rfc)
        : claim.isInOneSentence === true && cited === rfc;
    });
  }

  /** The rule names that the cited RFCs define. */
  names(): { name: string; rfc: string }[] {
    return (this.offered ??= this.cited().flatMap((rfc) =>
      this.index.namesOf(rfc).map((name) => ({ name, rfc })),
    ));
  }

  /**
   * The newest RFCs that had obsoleted `rfc` when this document was published. For a draft, the
   * RFCs that obsolete it now.
   */
  obsoletedBy(rfc: string): string[] {
    const own = Number(this.identity.self?.slice(3) ?? Infinity);
    const successorsOf = (old: string) =>
      this.index
        .obsoletedBy(old)
        .filter((one) => Number(one.slice(3)) < own - CONCURRENT_RFC_RANGE);
    return [...reachable(successorsOf(rfc), successorsOf)].filter(
      (one) => successorsOf(one).length === 0,
    );
  }

  /**
   * The RFCs that the document could cite for the name. If the name is an ordinary word, more RFCs
   * must build on an RFC before it is suggested.
   */
  elsewhere(name: string): string[] {
    const { index, identity } = this;
    const related = reachable(this.cited(), (rfc) => index.obsoletedBy(rfc));
    const minDependents = /[-\d]|.[A-Z]/.test(name) ? 2 : 10;
    const isEarlier = (rfc: string) =>
      !identity.self || Number(rfc.slice(3)) < Number(identity.self.slice(3));
    const definers = index
      .definersOf(name)
      .filter(
        ({ rfc, dependents }) =>
          (dependents >= minDependents || related.has(rfc)) &&
          isEarlier(rfc) &&
          !this.isReplaced(rfc),
      )
      .sort((a, b) => b.dependents - a.dependents)
      .map(({ rfc }) => rfc);
    // Nothing shows which of several unrelated RFCs is meant, so the author gets the choice.
    const likeliest = definers.find((rfc) => related.has(rfc));
    return likeliest ? [likeliest] : definers.slice(0, MAX_SUGGESTED_RFCS);
  }

  /**
   * Whether the name was removed when `rfc` was obsoleted: the text gives the successor of `rfc` as
   * the source, and none of the stated sources defines the name.
   */
  private wasDropped(need: NeededRule, rfc: string): boolean {
    const { index } = this;
    const successors = index.obsoletedBy(rfc);
    if (need.cited || !successors.some((one) => this.cited().includes(one))) return false;
    const stated = this.claims(need).flatMap(({ citation, kind }) =>
      kind === "named" ? (citation.document ?? []) : [],
    );
    return (
      stated.some((one) => successors.includes(one)) &&
      !stated.some((one) => index.defines(one, need.name))
    );
  }

  /** How many of the document's undefined names the RFC defines. */
  private countSupplied(rfc: string): number {
    return cached(
      this.suppliedCounts,
      rfc,
      () => this.needed.filter((name) => this.index.defines(rfc, name)).length,
    );
  }

  /**
   * Whether this document is that RFC or obsoletes it. Such an RFC is a misleading source, because
   * it still defines any rule that this document has lost by mistake.
   */
  isReplaced(rfc: string): boolean {
    const { self, obsoletes } = this.identity;
    return cached(this.replaced, rfc, () =>
      [...reachable([rfc], (one) => this.index.obsoletedBy(one))].some(
        (one) => one === self || obsoletes.includes(one),
      ),
    );
  }
}

/**
 * RFCs whose numbers are this close were in preparation at the same time, so one cannot be expected
 * to cite the other.
 */
const CONCURRENT_RFC_RANGE = 100;
