// Finds the source of each name that a document uses but does not define. For example, `host` in a
// draft that cites RFC 3986 resolves to that RFC, and to the rule itself if the library has the
// RFC.

import { coreNames } from "../abnf/core.js";
import { nodesOf } from "../abnf/tree.js";
import type { Claim } from "../judge/claims.js";
import { directiveWords } from "../readers/directives.js";
import { Cache } from "../source/cache.js";
import { addNew, cached } from "../source/collections.js";
import { coreRule } from "./core.js";
import type { Grammar } from "./grammar.js";
import { dependenciesOf } from "./graph.js";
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
  /** Finds a rule in another file of the same specification. */
  readonly chapter: (grammar: Grammar, name: string, far: boolean) => Promise<Rule | undefined>;
  /** An RFC, if the library has it. */
  readonly rfc: (name: string) => Promise<Grammar | undefined>;
  /** Records an RFC that is needed to resolve a name, but is missing from the library. */
  readonly want: (name: string) => void;
  readonly grammarOf: (rule: Rule) => Grammar | undefined;
}

/**
 * The only pass that decides what each name refers to. The order of priority is: the document's own
 * rules, its imports, its directives, its chapters, the library, the index, and last its prose. In
 * other documents, only the rules that this document reaches are resolved.
 */
export async function resolveNames(root: Grammar, sources: Sources): Promise<void> {
  const resolver = new Resolver(sources);
  const rules = new Set(root.imports.given.flatMap(({ rules }) => rules));
  for (const key of needsIn(root).keys()) {
    const { rule } = await resolver.resolve(root, key);
    if (rule) rules.add(rule);
  }
  for (const rule of rules) {
    const grammar = sources.grammarOf(rule);
    if (!grammar || grammar === root) continue;
    const keys = nodesOf(rule.expression).flatMap((node): NeedKey[] =>
      node.kind === "reference" ? [node.key] : node.kind === "prose" ? [node] : [],
    );
    for (const key of [rule.key, ...keys]) {
      if (needsIn(grammar).has(key)) await resolver.resolve(grammar, key);
    }
    for (const used of dependenciesOf(rule)) rules.add(used);
  }
}

type SourceAndRule = Pick<Resolution, "source" | "rule">;

const rfcCandidatesCache = new Cache<Grammar, RfcCandidates>();

class Resolver {
  /**
   * The resolutions that this pass has made or retried. Library documents are shared between
   * drafts, so a name that an earlier draft left without a rule is retried, but only once.
   */
  private readonly seen = new Set<Resolution>();

  constructor(private readonly sources: Sources) {}

  async resolve(grammar: Grammar, key: NeedKey): Promise<Resolution> {
    const { resolved } = grammar.imports;
    const known = resolved.get(key);
    if (known?.rule || (known && !addNew(this.seen, known))) return known;
    const need = needsIn(grammar).get(key)!;
    const record = ({ source, rule }: SourceAndRule) => {
      const resolution = { name: need.name, uses: need.uses, cited: need.cited, source, rule };
      resolved.set(key, resolution);
      this.seen.add(resolution);
      return resolution;
    };
    // A placeholder during the search. It stops the recursion when documents cite each other.
    record({ source: { kind: "declared" } });
    return record(await this.find(grammar, need));
  }

  private async find(grammar: Grammar, need: NeededRule): Promise<SourceAndRule> {
    const isExternal = directiveWords(grammar.document, "external").some(
      (word) => word.toLowerCase() === need.name.toLowerCase(),
    );
    const chapter =
      !need.cited && !isExternal && (await this.sources.chapter(grammar, need.name, false));
    if (chapter) return { source: { kind: "chapter" }, rule: chapter };

    const index = await this.sources.index();
    const candidates = cached(rfcCandidatesCache, grammar, () => new RfcCandidates(grammar, index));
    const { rfc, rule } = await this.supplierOf(grammar, need, candidates);
    if (isExternal) return { source: { kind: "declared" }, rule };
    // Every grammar has the core rules, even if the cited document does not print them.
    if (!rfc && need.cited && coreNames.has(need.name)) {
      return { source: { kind: "declared" }, rule: coreRule(need.name) };
    }
    if (!rfc) return { source: await this.unknownSourceOf(grammar, need, candidates) };
    if (!rule) this.sources.want(rfc);
    const successors = candidates.obsoletedBy(rfc);
    const source: NameSource = {
      kind: "rfc",
      rfc,
      obsoletedBy: successors.length > 0 && candidates.cited().includes(rfc) ? successors : [],
      claim: candidates.claims(need)[0],
      isStatedSource: () => candidates.isStatedSource(need, rfc),
      lacking: need.cited ? undefined : await this.statedRfcWithoutName(need, candidates),
    };
    return { source, rule };
  }

  /**
   * Finds the RFC that defines a name. A library file may have more or fewer names than the index.
   */
  private async supplierOf(
    grammar: Grammar,
    need: NeededRule,
    candidates: RfcCandidates,
  ): Promise<{ rfc?: string; rule?: Rule }> {
    const [best] = candidates.of(need);
    const claimed = candidates.claims(need).flatMap(({ citation }) => citation.document ?? []);
    const rfcsToTry = best ? [best] : [...claimed, ...(need.cited ? [] : candidates.cited())];
    for (const rfc of new Set(rfcsToTry)) {
      const other = await this.sources.rfc(rfc);
      if (!other && rfc === best) return { rfc };
      // An RFC also supplies the names that it imports, but only if the index or a claim gives it
      // as the source of this name.
      const includeImports = rfc === best || claimed.includes(rfc);
      const rule =
        other && other !== grammar && (await this.exportedBy(other, need.name, includeImports));
      if (rule) return { rfc, rule };
    }
    return {};
  }

  private async exportedBy(grammar: Grammar, name: string, includeImports: boolean) {
    const key = name.toLowerCase();
    const isImported = includeImports && needsIn(grammar).has(key);
    return (
      grammar.ownRule(name) ?? (isImported ? (await this.resolve(grammar, key)).rule : undefined)
    );
  }

  private async unknownSourceOf(
    grammar: Grammar,
    need: NeededRule,
    candidates: RfcCandidates,
  ): Promise<UnknownSource> {
    const claims = candidates.claims(need);
    const lacking = await this.statedRfcWithoutName(need, candidates);
    let unchecked: Claim | undefined;
    for (const claim of lacking ? [] : claims) {
      if (!unchecked && (await this.mayHave(claim, need, candidates))) unchecked = claim;
    }
    const uncheckedRfc = unchecked?.citation.document;
    if (uncheckedRfc && !(await this.sources.rfc(uncheckedRfc))) this.sources.want(uncheckedRfc);
    return {
      kind: "none",
      claim: claims[0],
      unchecked,
      lacking,
      namesInCitedRfcs: () => candidates.names(),
      elsewhere: () => candidates.elsewhere(need.name),
      inProject: need.cited ? undefined : await this.inProject(grammar, need),
    };
  }

  /**
   * Searches the whole project for the name, and then for the rule that uses it. The second search
   * is skipped for a bare grammar file, which is meant to be complete by itself.
   */
  private async inProject(grammar: Grammar, { name, uses }: NeededRule): Promise<Rule | undefined> {
    const rule = await this.sources.chapter(grammar, name, true);
    if (rule || grammar.document.format.layout === "bare") return rule;
    const { definition } = uses[0]!;
    // A rule that comes from an included file would be found in that same file.
    const isIncluded =
      definition.fragment.text.span(definition.start).file !== grammar.document.file;
    return isIncluded ? undefined : this.sources.chapter(grammar, definition.name, true);
  }

  /**
   * The first RFC that the text gives as the source of a name, provided that none of the stated
   * sources can have that name.
   */
  private async statedRfcWithoutName(
    need: NeededRule,
    candidates: RfcCandidates,
  ): Promise<RfcWithoutName | undefined> {
    const named = candidates.claims(need).filter(({ kind }) => kind === "named");
    for (const claim of named) if (await this.mayHave(claim, need, candidates)) return undefined;
    if (!named[0]) return undefined;
    const { label, document: rfc } = named[0].citation;
    const other = await this.sources.rfc(rfc!);
    const names = other?.rules.map(({ name }) => name) ?? candidates.index.namesOf(rfc!);
    return { label, names, isInLibrary: other !== undefined };
  }

  /**
   * Whether the cited document may have the name. This is also true if the document is unknown, if
   * the name is in a block that was not accepted as grammar, or if the document imports the name
   * itself.
   */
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
    return other.ownRule(name) !== undefined || (claim.kind === "named" && mentions);
  }
}
