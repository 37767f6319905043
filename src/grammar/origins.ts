import { type Prose, referencesOf } from "../abnf/tree.js";
import { cached, groupBy, Memo } from "../source/collections.js";
import { type Citation, citationsIn, distinctCitations } from "./citations.js";
import { allDefinitions, type Grammar, type Placed } from "./grammar.js";
import { ABOUT_GRAMMAR, type Passage, passagesOf } from "./passages.js";

/** From the weakest to the strongest. */
const certainties = [
  /** The document only says that it builds on the other's grammar. */
  "guessed",
  /** It says so of all rules that it does not define, or in a comment on the line of the name. */
  "blanket",
  /** A paragraph or a comment has the name and the citation. */
  "implied",
  /** A sentence says that the rule is defined there. */
  "stated",
] as const;

/** What a document says about where a rule comes from. */
export interface Origin {
  readonly name: string;
  /** The likeliest first. */
  readonly citations: readonly Citation[];
  readonly certainty: (typeof certainties)[number];
}

const NAMING_PROSE =
  /^\s*["']?([A-Za-z][\w-]*)["']?(?: rule)?[,;:]?\s+(?:(see|from|defined in)|(?:as |is )?(?:defined|specified) in|(?=\[|RFC))/;

/** `<host, see [URI]>` names its rule. `<defined in RFC 3261>`, as a whole rule, means the same name. */
export function proseOrigin(prose: Prose, definition: Placed): Origin | undefined {
  const citations = citationsIn(prose.value, definition.fragment.document);
  if (citations.length === 0) return undefined;
  const [, name, plainly] = NAMING_PROSE.exec(prose.value) ?? [];
  if (name && !/^(as|see|imported|taken|defined|section|from|in|per|the)$/i.test(name)) {
    const isName =
      plainly !== undefined || name.toLowerCase() === definition.key || name.includes("-");
    return { name, citations, certainty: isName ? "stated" : "implied" };
  }
  return definition.expression === prose
    ? { name: definition.name, citations, certainty: "implied" }
    : undefined;
}

const HINTS_AT_SOURCE = /\b(defin|import|specifi|borrow|taken|from|describ|reus)/i;
const STATES_SOURCE = /\b(defined|specified|imported|borrowed|taken|reused)\b|\bfrom (\[|RFC)/i;
const BLANKET = [
  /\b(not (otherwise |explicitly |further )?(defined|specified|listed)|undefined)\b/i,
  /\b(other|remaining|missing) (\S+ ){0,2}(rules|productions|definitions|non-?terminals|terminals)\b/i,
];
const BUILDS_ON = [
  /\b(extend|augment|build|updat|amend|import|inherit|reus|based)\w* (\S+ ){0,6}(ABNF|grammar|syntax|rules|productions|definitions)\b/i,
  /\b(us(es?|ing)|some|several|following) (\S+ ){0,3}(rules|productions|non-?terminals)\b/i,
  /\b(ABNF|syntax) (\S+ ){0,2}as (used|defined) (by|in)\b/i,
];

const known = new Memo<Grammar, ReadonlyMap<string, Origin>>();

/** The origin of each name that the document uses or extends without defining it, by key. */
export function originsOf(grammar: Grammar): ReadonlyMap<string, Origin> {
  return cached(known, grammar, () => findOrigins(grammar));
}

/** A claim with no key is of every name. */
interface Claim extends Omit<Origin, "name"> {
  readonly key?: string;
}

function findOrigins(grammar: Grammar): Map<string, Origin> {
  const wanted = missingNames(grammar);
  if (wanted.size === 0) return new Map();
  // Most passages can be passed over at a glance, if there are few names to look for.
  const naming = new RegExp(wanted.size > 500 ? "" : [...wanted.keys()].join("|"), "i");
  const passages = passagesOf(grammar, (text) => naming.test(text) || ABOUT_GRAMMAR.test(text));
  const claims = groupBy(
    passages.flatMap((passage) => claimsIn(passage, wanted)),
    ({ key }) => key,
  );
  // A document that extends another's rule is written against that document's grammar.
  const extended = grammar.rules.flatMap(({ key, extension }) =>
    extension ? (claims.get(key) ?? []) : [],
  );
  const general = merge([
    ...(claims.get(undefined) ?? []),
    ...extended.map((claim): Claim => ({ ...claim, certainty: "guessed" })),
  ]);
  return new Map(
    [...wanted].flatMap(([key, name]) => {
      const own = merge(claims.get(key) ?? []);
      const claim =
        own && own.certainty !== "guessed" ? own : merge([own ?? [], general ?? []].flat());
      return claim ? [[key, { name, citations: claim.citations, certainty: claim.certainty }]] : [];
    }),
  );
}

function missingNames(grammar: Grammar): Map<string, string> {
  const missing = new Map<string, string>();
  for (const { rule, definition } of allDefinitions(grammar)) {
    if (rule.extension && !rule.scope.baseOf(rule.name)) missing.set(rule.key, rule.name);
    for (const { name, key } of referencesOf(definition.expression)) {
      if (!rule.scope.lookup(name)) missing.set(key, name);
    }
  }
  return missing;
}

function merge(claims: readonly Claim[]): Claim | undefined {
  const ranked = claims.toSorted(
    (a, b) => certainties.indexOf(b.certainty) - certainties.indexOf(a.certainty),
  );
  return (
    ranked[0] && {
      certainty: ranked[0].certainty,
      citations: distinctCitations(ranked.flatMap(({ citations }) => citations)),
    }
  );
}

function claimsIn(
  { text, citations, beside = [], above = [] }: Passage,
  wanted: ReadonlyMap<string, string>,
): Claim[] {
  const onDefinitions = HINTS_AT_SOURCE.test(text) || ABOUT_GRAMMAR.test(text);
  const claims = text.split(/(?<=[.!?])\s+(?=[A-Z])/).flatMap((sentence): Claim[] => {
    const near = citations.filter(({ label }) => sentence.includes(label));
    const onGrammar = ABOUT_GRAMMAR.test(sentence);
    const keys = [...new Set(sentence.toLowerCase().match(/[a-z][\w-]*/g))].filter((word) =>
      wanted.has(word),
    );
    const named = keys.flatMap((key): Claim[] => {
      // A name that is also a common word needs more to show that the rule is meant.
      const distinctive =
        /[\d-]/.test(key) ||
        (/.[A-Z]/.test(wanted.get(key)!) && sentence.includes(wanted.get(key)!));
      if (!distinctive && !onDefinitions && near.length === 0) return [];
      const stated = near.length > 0 && STATES_SOURCE.test(sentence) && (distinctive || onGrammar);
      return [
        { key, citations: [...near, ...citations], certainty: stated ? "stated" : "implied" },
      ];
    });
    const says = (patterns: readonly RegExp[]) =>
      near.length > 0 && patterns.some((pattern) => pattern.test(sentence));
    if (onGrammar && says(BLANKET)) return [...named, { citations: near, certainty: "blanket" }];
    return says(BUILDS_ON) ? [...named, { citations: near, certainty: "guessed" }] : named;
  });
  // "X is a kind of field [Y]. Its ABNF is:" leaves the names in that block to Y.
  const introduces = claims.length === 0 && /\bABNF\b[^.]*:$/.test(text);
  return [
    ...claims,
    ...beside.map((key): Claim => ({ key, citations, certainty: "blanket" })),
    ...(introduces ? above : []).map((key): Claim => ({ key, citations, certainty: "guessed" })),
  ];
}
