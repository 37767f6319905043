import { nodesOf } from "../abnf/tree.js";
import type { Claim } from "../judge/claims.js";
import { wordsOf } from "../readers/directives.js";
import { addNew, cached } from "../source/collections.js";
import type { Grammar, Rule } from "./grammar.js";
import { needsOf } from "./graph.js";
import { type Need, type NeedKey, needsIn, type Resolution, type Source } from "./needs.js";
import { Offers } from "./offers.js";
import { Published } from "./published.js";

/** Where the resolver gets other documents from. */
export interface Shelves {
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
export async function resolveNames(root: Grammar, shelves: Shelves): Promise<void> {
  const resolver = new Resolver(shelves);
  const rules = new Set(root.imports.given.flatMap(({ rules }) => rules));
  for (const key of needsIn(root).keys()) {
    const { rule } = await resolver.settle(root, key);
    if (rule) rules.add(rule);
  }
  for (const rule of rules) {
    const grammar = shelves.grammarOf(rule);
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

const offers = new WeakMap<Grammar, Offers>();

class Resolver {
  /** What an earlier draft left open in a shared document is tried again, once. */
  private readonly seen = new Set<Resolution>();

  constructor(private readonly shelves: Shelves) {}

  async settle(grammar: Grammar, key: NeedKey): Promise<Resolution> {
    const { resolved } = grammar.imports;
    const known = resolved.get(key);
    if (known?.rule || (known && !addNew(this.seen, known))) return known;
    const need = needsIn(grammar).get(key)!;
    // This stands while the search goes on, so that documents which cite each other end it.
    const record = ({ source, rule }: Pick<Resolution, "source" | "rule">) => {
      const resolution = { name: need.name, uses: need.uses, cited: need.cited, source, rule };
      resolved.set(key, resolution);
      this.seen.add(resolution);
      return resolution;
    };
    record({ source: { kind: "declared" } });
    return record(await this.find(grammar, need));
  }

  private async find(grammar: Grammar, need: Need): Promise<{ source: Source; rule?: Rule }> {
    const { name } = need;
    const external = wordsOf(grammar.document, "external").some(
      (word) => word.toLowerCase() === name.toLowerCase(),
    );
    const chapter =
      need.cited || external ? undefined : await this.shelves.chapter(grammar, name, false);
    if (chapter) return { source: { kind: "chapter" }, rule: chapter };

    const index = await this.shelves.index();
    const offered = cached(offers, grammar, () => new Offers(grammar, index));
    const sourceOf = (rfc: string): Source =>
      external
        ? { kind: "declared" }
        : {
            kind: "rfc",
            rfc,
            obsoletedBy: offered.obsoletedBy(rfc),
            restated: offered.isRestated(rfc),
            isStated: () => /stated|blanket/.test(offered.claims(need)[0]?.strength ?? ""),
          };
    const [best] = offered.of(need);
    const claims = best ? [] : offered.claims(need);
    const cited = need.cited?.citations ?? claims.map(({ citation }) => citation);
    // A file in the library may say more than the index does.
    const candidates = [
      best ?? [],
      cited.flatMap(({ document }) => document ?? []),
      best || need.cited ? [] : offered.cited(),
    ].flat();
    for (const rfc of new Set(candidates)) {
      const other = await this.shelves.rfc(rfc);
      const rule = other && other !== grammar ? await this.exportedBy(other, name) : undefined;
      if (rule) return { source: sourceOf(rfc), rule };
    }
    if (external) return { source: { kind: "declared" } };
    if (best && !(await this.shelves.rfc(best))) {
      this.shelves.want(best);
      return { source: sourceOf(best) };
    }
    const source = await this.byProse(need, offered.claims(need), index, offered);
    const newer = source.kind === "unknown" && source.claim.citation.document;
    if (newer && !(await this.shelves.rfc(newer))) this.shelves.want(newer);
    if (need.cited || source.kind !== "none") return { source };
    const inProject = await this.shelves.chapter(grammar, name, true);
    if (inProject) return { source: { ...source, inProject } };
    // A grammar file is meant to be whole, whatever stands beside it.
    if (grammar.document.format.layout === "bare") return { source };
    const original = await this.shelves.chapter(grammar, need.uses[0]!.definition.name, true);
    return { source: { ...source, isExcerpt: original !== undefined } };
  }

  /** A document hands on the names that it imports itself. */
  private async exportedBy(grammar: Grammar, name: string): Promise<Rule | undefined> {
    const key = name.toLowerCase();
    return (
      grammar.own(name) ??
      (needsIn(grammar).has(key) ? (await this.settle(grammar, key)).rule : undefined)
    );
  }

  private async byProse(
    { name }: Need,
    claims: readonly Claim[],
    index: Published,
    offered: Offers,
  ): Promise<Source> {
    const [first] = claims;
    const unknown = [];
    for (const claim of claims) {
      const rfc = claim.citation.document;
      const other = rfc === undefined ? undefined : await this.shelves.rfc(rfc);
      const hides = other ? mayHide(other, name) : !index.knows(rfc);
      if (hides) unknown.push(claim);
    }
    if (unknown[0] && (unknown[0].strength === first!.strength || first!.strength !== "stated")) {
      return { kind: "unknown", claim: unknown[0] };
    }
    const rfc = first?.citation.document;
    const other = rfc === undefined ? undefined : await this.shelves.rfc(rfc);
    const names =
      other?.rules.map((rule) => rule.name) ?? (rfc === undefined ? [] : index.namesOf(rfc));
    return {
      kind: "none",
      claim: first,
      names,
      atHand: other !== undefined,
      elsewhere: offered.elsewhere(name),
    };
  }
}

/** A document that was not read in full, or that borrows the name in its turn, does not lack it. */
function mayHide(grammar: Grammar, name: string): boolean {
  const key = name.toLowerCase();
  return (
    needsIn(grammar).has(key) ||
    grammar.passedOver.some(({ fragment }) => fragment.definitions.some((one) => one.key === key))
  );
}
