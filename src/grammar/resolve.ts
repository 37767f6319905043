import { coreNames } from "../abnf/core.js";
import { nodesOf } from "../abnf/tree.js";
import type { Claim } from "../judge/claims.js";
import { directiveWords } from "../readers/directives.js";
import { addNew, cached } from "../source/collections.js";
import { coreRule } from "./core.js";
import type { Grammar } from "./grammar.js";
import { needsOf } from "./graph.js";
import { needsIn } from "./needs.js";
import { RfcCandidates } from "./rfc-candidates.js";
import { Published } from "./published.js";
import type {
  NeedKey,
  Resolution,
  NeededRule,
  NameSource,
  UnknownSource,
  RfcWithoutName,
} from "./resolution.js";
import type { Rule } from "./rule.js";

/** Where the resolver gets other documents from. */
export interface Sources {
  readonly index: () => Promise<Published>;
  /** The rule that another file of the same specification has. */
  readonly chapter: (grammar: Grammar, name: string, far: boolean) => Promise<Rule | undefined>;
  /** An RFC, if the library has it. */
  readonly rfc: (name: string) => Promise<Grammar | undefined>;
  /** Notes an RFC that would settle a name, and that the library lacks. */
  readonly want: (name: string) => void;
  readonly grammarOf: (rule: Rule) => Grammar | undefined;
}

/**
 * The one pass that says what each name refers to. After the document's own rules and its imports
 * come its directives, its chapters, the library, the index, and only then its prose. Of other
 * documents, only the rules that are reached are resolved.
 */
export async function resolveNames(root: Grammar, sources: Sources): Promise<void> {
  const resolver = new Resolver(sources);
  const rules = new Set(root.imports.given.flatMap(({ rules }) => rules));
  for (const key of needsIn(root).keys()) {
    const { rule } = await resolver.settle(root, key);
    if (rule) rules.add(rule);
  }
  for (const rule of rules) {
    const grammar = sources.grammarOf(rule);
    if (!grammar || grammar === root) continue;
    const keys = nodesOf(rule.expression).flatMap((node): NeedKey[] =>
      node.kind === "reference" ? [node.key] : node.kind === "prose" ? [node] : [],
    );
    for (const key of [rule.key, ...keys]) {
      if (needsIn(grammar).has(key)) await resolver.settle(grammar, key);
    }
    for (const used of needsOf(rule)) rules.add(used);
  }
}

type Found = Pick<Resolution, "source" | "rule">;

const offersTo = new WeakMap<Grammar, RfcCandidates>();

class Resolver {
  /** What an earlier draft left open in a shared document is tried again, once. */
  private readonly seen = new Set<Resolution>();

  constructor(private readonly sources: Sources) {}

  async settle(grammar: Grammar, key: NeedKey): Promise<Resolution> {
    const { resolved } = grammar.imports;
    const known = resolved.get(key);
    if (known?.rule || (known && !addNew(this.seen, known))) return known;
    const need = needsIn(grammar).get(key)!;
    // This stands while the search goes on, so that documents which cite each other end it.
    const record = ({ source, rule }: Found) => {
      const resolution = { name: need.name, uses: need.uses, cited: need.cited, source, rule };
      resolved.set(key, resolution);
      this.seen.add(resolution);
      return resolution;
    };
    record({ source: { kind: "declared" } });
    return record(await this.find(grammar, need));
  }

  private async find(grammar: Grammar, need: NeededRule): Promise<Found> {
    const isExternal = directiveWords(grammar.document, "external").some(
      (word) => word.toLowerCase() === need.name.toLowerCase(),
    );
    const chapter =
      !need.cited && !isExternal && (await this.sources.chapter(grammar, need.name, false));
    if (chapter) return { source: { kind: "chapter" }, rule: chapter };

    const index = await this.sources.index();
    const offers = cached(offersTo, grammar, () => new RfcCandidates(grammar, index));
    const { rfc, rule } = await this.supplierOf(grammar, need, offers);
    if (isExternal) return { source: { kind: "declared" }, rule };
    // Each grammar has the core rules, whether or not it prints them.
    if (!rfc && need.cited && coreNames.has(need.name)) {
      return { source: { kind: "declared" }, rule: coreRule(need.name) };
    }
    if (!rfc) return { source: await this.unsupplied(grammar, need, offers) };
    if (!rule) this.sources.want(rfc);
    const source: NameSource = {
      kind: "rfc",
      rfc,
      obsoletedBy: offers.cited().includes(rfc) ? offers.obsoletedBy(rfc) : [],
      claim: offers.claims(need)[0],
      lacking: need.cited ? undefined : await this.lacking(need, offers),
    };
    return { source, rule };
  }

  /** The RFC that has a name. A file in the library may say more, or less, than the index does. */
  private async supplierOf(
    grammar: Grammar,
    need: NeededRule,
    offers: RfcCandidates,
  ): Promise<{ rfc?: string; rule?: Rule }> {
    const [best] = offers.of(need);
    const claimed = offers.claims(need).flatMap(({ citation }) => citation.document ?? []);
    const candidates = best ? [best] : [...claimed, ...(need.cited ? [] : offers.cited())];
    for (const rfc of new Set(candidates)) {
      const other = await this.sources.rfc(rfc);
      if (!other && rfc === best) return { rfc };
      // A document hands on what it imports itself, but only to one that points to it for that.
      const handsOn = rfc === best || claimed.includes(rfc);
      const rule = other && other !== grammar && (await this.exportedBy(other, need.name, handsOn));
      if (rule) return { rfc, rule };
    }
    return {};
  }

  private async exportedBy(grammar: Grammar, name: string, handsOn: boolean) {
    const key = name.toLowerCase();
    const isImported = handsOn && needsIn(grammar).has(key);
    return grammar.own(name) ?? (isImported ? (await this.settle(grammar, key)).rule : undefined);
  }

  private async unsupplied(
    grammar: Grammar,
    need: NeededRule,
    offers: RfcCandidates,
  ): Promise<UnknownSource> {
    const claims = offers.claims(need);
    const lacking = await this.lacking(need, offers);
    let unchecked: Claim | undefined;
    for (const claim of lacking ? [] : claims) {
      if (!unchecked && (await this.mayHave(claim, need, offers))) unchecked = claim;
    }
    const newer = unchecked?.citation.document;
    if (newer && !(await this.sources.rfc(newer))) this.sources.want(newer);
    return {
      kind: "none",
      claim: claims[0],
      unchecked,
      lacking,
      offered: () => offers.names(),
      elsewhere: () => offers.elsewhere(need.name),
      inProject: need.cited ? undefined : await this.inProject(grammar, need),
    };
  }

  /** A grammar file is meant to be whole, even if another has the rule that uses the name. */
  private async inProject(grammar: Grammar, { name, uses }: NeededRule): Promise<Rule | undefined> {
    const rule = await this.sources.chapter(grammar, name, true);
    if (rule || grammar.document.format.layout === "bare") return rule;
    return this.sources.chapter(grammar, uses[0]!.definition.name, true);
  }

  /** The first RFC that a name is said to come from, if no document that it is said to come from can have it. */
  private async lacking(
    need: NeededRule,
    offers: RfcCandidates,
  ): Promise<RfcWithoutName | undefined> {
    const named = offers.claims(need).filter(({ kind }) => kind === "named");
    for (const claim of named) if (await this.mayHave(claim, need, offers)) return undefined;
    if (!named[0]) return undefined;
    const { label, document: rfc } = named[0].citation;
    const other = await this.sources.rfc(rfc!);
    const names = other?.rules.map(({ name }) => name) ?? offers.index.namesOf(rfc!);
    return { label, names, atHand: other !== undefined };
  }

  /** A document that is not known, was not read in full, or borrows the name in its turn, does not lack it. */
  private async mayHave(
    claim: Claim,
    { name }: NeededRule,
    { index }: RfcCandidates,
  ): Promise<boolean> {
    const rfc = claim.citation.document;
    const other = rfc && (await this.sources.rfc(rfc));
    if (!other) {
      return !index.knows(rfc) || [...index.ancestry(rfc)].some((one) => index.defines(one, name));
    }
    const key = name.toLowerCase();
    const unread = other.passedOver.flatMap(({ fragment }) => fragment.definitions);
    const mentions = needsIn(other).has(key) || unread.some((one) => one.key === key);
    return other.own(name) !== undefined || (claim.kind === "named" && mentions);
  }
}
