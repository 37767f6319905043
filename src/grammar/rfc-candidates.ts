import { type Claim, claimsOn, isStated } from "../judge/claims.js";
import { citedRfcs, identityOf, isOfNotation } from "../readers/citations.js";
import { cached, lazy, reachable } from "../source/collections.js";
import type { Grammar } from "./grammar.js";
import { needsIn } from "./needs.js";
import { Published } from "./published.js";
import type { NeededRule } from "./resolution.js";

/** Which of the RFCs that a document cites can supply a name, by the index. */
export class RfcCandidates {
  readonly cited: () => string[];
  private readonly identity: ReturnType<typeof identityOf>;
  private readonly claimsOn: () => (name: string) => Claim[];
  private readonly needed: readonly string[];
  private offered: { name: string; rfc: string }[] | undefined;
  private readonly supplied = new Map<string, number>();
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
        (rfc) => !isOfNotation({ label: rfc, document: rfc }) && !this.isReplaced(rfc),
      ),
    );
  }

  /** The strongest first. That a document is the source of the rules which it replaces must be stated. */
  claims({ name, cited }: NeededRule): Claim[] {
    if (cited) {
      const kind = cited.plainly ? "named" : "near";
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
    const firm = rfcsOf(this.claims(need).filter((one) => isStated(one) || one.kind === "basis"));
    const loose = rfcsOf(this.claims(need));
    const weight = (rfc: string) =>
      2 * this.count(rfc) +
      Number(loose.includes(rfc)) -
      (this.obsoletedBy(rfc).length > 0 ? 1000 : 0);
    // A grammar that extends another's uses what that one imports, without citing it again.
    const suppliers = need.cited ? [] : this.cited().filter((rfc) => this.count(rfc) > 0);
    return [
      ...new Set([
        ...firm.filter(has),
        ...direct.sort((a, b) => weight(b) - weight(a)),
        ...[...firm, ...loose, ...suppliers].flatMap(inherited),
      ]),
    ];
  }

  /** The names of the RFCs that are cited. */
  names(): { name: string; rfc: string }[] {
    return (this.offered ??= this.cited().flatMap((rfc) =>
      this.index.namesOf(rfc).map((name) => ({ name, rfc })),
    ));
  }

  /** What had taken the place of an RFC when the document was published, or by now for a draft. */
  obsoletedBy(rfc: string): string[] {
    const own = Number(this.identity.self?.slice(3) ?? Infinity);
    const heirsOf = (old: string) =>
      this.index.obsoletedBy(old).filter((one) => Number(one.slice(3)) < own - SAME_BATCH);
    return [...reachable(heirsOf(rfc), heirsOf)].filter((one) => heirsOf(one).length === 0);
  }

  /** An RFC that the document could cite for the name. A common word needs a well-known one. */
  elsewhere(name: string): string | undefined {
    const { index, identity } = this;
    const related = reachable(this.cited(), (rfc) => index.obsoletedBy(rfc));
    const least = /[-\d]|.[A-Z]/.test(name) ? 2 : 10;
    const isEarlier = (rfc: string) =>
      !identity.self || Number(rfc.slice(3)) < Number(identity.self.slice(3));
    const [best] = index
      .definersOf(name)
      .filter(
        ({ rfc, heirs }) =>
          (heirs >= least || related.has(rfc)) && isEarlier(rfc) && !this.isReplaced(rfc),
      )
      .sort((a, b) => Number(related.has(b.rfc)) - Number(related.has(a.rfc)) || b.heirs - a.heirs);
    return best?.rfc;
  }

  /** The name is said to come from the RFC that took this one's place, and from no document that has it. */
  private wasDropped(need: NeededRule, rfc: string): boolean {
    const { index } = this;
    const heirs = index.obsoletedBy(rfc);
    if (need.cited || !heirs.some((heir) => this.cited().includes(heir))) return false;
    const stated = this.claims(need).flatMap(({ citation, kind }) =>
      kind === "named" ? (citation.document ?? []) : [],
    );
    return (
      stated.some((one) => heirs.includes(one)) &&
      !stated.some((one) => index.defines(one, need.name))
    );
  }

  private count(rfc: string): number {
    return cached(
      this.supplied,
      rfc,
      () => this.needed.filter((name) => this.index.defines(rfc, name)).length,
    );
  }

  /** Whether this document is that RFC or takes its place. A rule that it has lost is still there. */
  isReplaced(rfc: string): boolean {
    const { self, obsoletes } = this.identity;
    return cached(this.replaced, rfc, () =>
      [...reachable([rfc], (one) => this.index.obsoletedBy(one))].some(
        (one) => one === self || obsoletes.includes(one),
      ),
    );
  }
}

/** RFCs whose numbers are this close were on their way at the same time. */
const SAME_BATCH = 100;
