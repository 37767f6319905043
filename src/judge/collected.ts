// Finds the collected grammar: the blocks that repeat the rules of the document's body, such as an
// appendix titled "Collected ABNF". A directive, a title or the number of repeated rules identifies
// it.

import { blockAfter, directivesNamed, sectionAt } from "../readers/directives.js";
import { ancestry, type Document, isChangeLog, type Section } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Fragment, ParsedBlock, LocatedDefinition } from "../readers/fragment.js";
import { phrases } from "../source/english.js";
import { type Reason, signal } from "../source/signal.js";

/** The blocks that copy the body's rules. */
export interface Collected {
  /**
   * How sure it is that the blocks are meant as a complete and exact copy.
   * - `declared`: a directive, a title or the user says so.
   * - `inferred`: they only repeat many rules, or they are a small excerpt.
   * - `other-grammar`: the title says so, but they seem to be a different grammar.
   * - `shared`: a file that other documents use too, or that is only linked to. It need not have
   *   the secondary rules of this document.
   */
  readonly trust: "declared" | "inferred" | "other-grammar" | "shared";
  readonly reason: Reason;
  /** The section whose rules they collect, if that is not the whole document. */
  readonly topic?: Section | undefined;
  readonly fragments: readonly Fragment[];
}

/** A possible collected grammar, compared with the rest of the document. */
interface CollectedAndBody {
  readonly collected: readonly Fragment[];
  readonly copies: ReadonlyMap<string, LocatedDefinition>;
  readonly body: ReadonlyMap<string, LocatedDefinition>;
  /** The keys that are in both `copies` and `body`. */
  readonly shared: readonly string[];
}

export const collectedSignals = {
  titled: signal(
    "titled-collected",
    "its title says that it collects the grammar",
    (title: string) =>
      phrases.collectedTitle.pattern.test(title) && !phrases.aboutExamples.pattern.test(title),
  ),
  restates: signal(
    "restates-body",
    "it is an appendix that repeats many rules of the body",
    ({ shared, body }: CollectedAndBody) => shared.length >= Math.max(3, body.size / 5),
  ),
  ofVariants: signal(
    "appendix-of-variants",
    "its title mentions variants, changes or examples",
    ({ collected }: CollectedAndBody) =>
      ancestry(collected[0]!.block.section).some(
        ({ title }) => phrases.variantTitle.pattern.test(title) || isChangeLog(title),
      ),
  ),
  ordinarySection: signal(
    "ordinary-section",
    'it is in the body, repeats no rule, and its title has only the common word "complete"',
    ({ collected, copies, shared }: CollectedAndBody) => {
      const section = titledSection(collected[0]!);
      return (
        copies.size > 0 &&
        shared.length === 0 &&
        !ancestry(section).some(({ appendix }) => appendix) &&
        /\bcomplete\b/i.test(section?.title ?? "")
      );
    },
  ),
  seemsOtherGrammar: signal(
    "other-grammar",
    "it has mostly rules of its own, and is missing a third of the body's rules",
    ({ copies, body, shared }: CollectedAndBody) =>
      copies.size - shared.length > 2 * shared.length + 2 &&
      body.size - shared.length > Math.max(body.size / 3, 2),
  ),
  excerpt: signal(
    "excerpt",
    "it holds a small part of a large body",
    ({ copies, body }: CollectedAndBody) =>
      copies.size > 0 && body.size >= 20 && copies.size < body.size / 5,
  ),
  ofTopic: signal(
    "of-one-topic",
    "it is a subsection that names its topic, or copies only rules of its own section",
    ({ collected, body, shared }: CollectedAndBody) => {
      const parent = titledSection(collected[0]!)?.parent;
      return (
        parent !== undefined &&
        !parent.appendix &&
        (phrases.grammarOfTopic.pattern.test(titledSection(collected[0]!)!.title) ||
          shared.every((key) => isInSection(body.get(key)!.fragment, parent)))
      );
    },
  ),
};

/** A reason why a rule may be missing from the collected grammar on purpose. */
export const outsideCollected = signal(
  "outside-main-text",
  "it is in an appendix or a registration",
  ({ block, tagged }: Fragment) =>
    !tagged &&
    ancestry(block.section).some(
      ({ appendix, title }) => appendix || phrases.outsideMainText.pattern.test(title),
    ),
);

const MARKED_BY_DIRECTIVE = { name: "marked-collected", reason: "a directive marks it" };

function isCollectedTitle(title: string | undefined): boolean {
  return title !== undefined && collectedSignals.titled.holds(title);
}

export function isInCollected({ block }: ParsedBlock): boolean {
  return [block, ...ancestry(block.section)].some(({ title }) => isCollectedTitle(title));
}

/**
 * Finds the document's own collected grammar. If there are no rules outside it, it is the grammar
 * itself and not a copy, so the result is undefined.
 */
export function findCollected(
  document: Document,
  fragments: readonly Fragment[],
): Collected | undefined {
  const { titled, seemsOtherGrammar, excerpt, ofTopic } = collectedSignals;
  const defining = fragments.filter(({ definitions }) => definitions.length > 0);
  const hasRulesOutside = (collected: readonly Fragment[]) =>
    fragmentsExcept(defining, collected).length > 0;
  const chosen = markedFragments(document, fragments);
  if (chosen.length > 0) {
    return hasRulesOutside(chosen)
      ? { trust: "declared", reason: MARKED_BY_DIRECTIVE, fragments: chosen }
      : undefined;
  }

  // A section that contains every definition cannot be a copy, whatever its title says.
  const enclosingSections = new Set(
    ancestry(defining[0]?.block.section).filter((section) =>
      defining.every((one) => isInSection(one, section)),
    ),
  );
  const withTitle = fragments.filter(
    ({ block }) =>
      isCollectedTitle(block.title) ||
      ancestry(block.section).some(
        (section) => !enclosingSections.has(section) && isCollectedTitle(section.title),
      ),
  );
  const collected = withoutOrdinarySections(withTitle, fragmentsExcept(defining, withTitle));
  if (collected.length === 0) return inferCollected(defining);
  if (!hasRulesOutside(collected)) return undefined;
  const comparison = compareWithBody(collected, fragmentsExcept(defining, collected));
  const parent = titledSection(collected[0]!)?.parent;
  if (ofTopic.holds(comparison) && !enclosingSections.has(parent!)) {
    return { trust: "declared", reason: ofTopic, topic: parent, fragments: collected };
  }
  if (seemsOtherGrammar.holds(comparison)) {
    return { trust: "other-grammar", reason: seemsOtherGrammar, fragments: collected };
  }
  if (excerpt.holds(comparison)) {
    return { trust: "inferred", reason: excerpt, fragments: collected };
  }
  return { trust: "declared", reason: titled, fragments: collected };
}

/** Leaves out a section such as "Transfer Complete Syntax", which only defines new rules. */
function withoutOrdinarySections(
  withTitle: readonly Fragment[],
  body: readonly Fragment[],
): Fragment[] {
  if (body.length === 0) return [...withTitle];
  const ordinary = [...groupBy(withTitle, titledSection).values()].filter((group) =>
    collectedSignals.ordinarySection.holds(compareWithBody(group, body)),
  );
  return fragmentsExcept(withTitle, ordinary.flat());
}

/** Used when no title or directive applies: finds the appendix that repeats the most rules. */
function inferCollected(defining: readonly Fragment[]): Collected | undefined {
  const { restates, ofVariants } = collectedSignals;
  const groups = groupBy(defining, ({ block }) =>
    ancestry(block.section).findLast(({ appendix }) => appendix),
  );
  const body = groups.get(undefined) ?? [];
  groups.delete(undefined);
  const [best] = Array.from(groups.values(), (group) => compareWithBody(group, body))
    .filter((comparison) => restates.holds(comparison) && !ofVariants.holds(comparison))
    .sort((a, b) => b.shared.length - a.shared.length);
  return best && { trust: "inferred", reason: restates, fragments: best.collected };
}

function compareWithBody(
  collected: readonly Fragment[],
  rest: readonly Fragment[],
): CollectedAndBody {
  const byKey = (fragments: readonly Fragment[]) =>
    new Map(
      fragments.flatMap(({ definitions }) =>
        definitions.filter(({ incremental }) => !incremental).map((one) => [one.key, one] as const),
      ),
    );
  const [copies, body] = [byKey(collected), byKey(rest)];
  return { collected, copies, body, shared: [...copies.keys()].filter((key) => body.has(key)) };
}

function titledSection({ block }: Fragment): Section | undefined {
  return ancestry(block.section).find(({ title }) => isCollectedTitle(title));
}

export function isInSection({ block }: Fragment, section: Section): boolean {
  return ancestry(block.section).includes(section);
}

function fragmentsExcept(fragments: readonly Fragment[], except: readonly Fragment[]): Fragment[] {
  const excepted = new Set(except);
  return fragments.filter((fragment) => !excepted.has(fragment));
}

function markedFragments(document: Document, fragments: readonly Fragment[]): Fragment[] {
  const marks = directivesNamed(document, "collected").map((directive) => {
    const section = sectionAt(document, directive);
    const coversSection = section && !fragments.every((fragment) => isInSection(fragment, section));
    return { section: coversSection ? section : undefined, block: blockAfter(document, directive) };
  });
  return fragments.filter((fragment) =>
    marks.some(({ section, block }) =>
      section ? isInSection(fragment, section) : block === fragment.block,
    ),
  );
}

/** A section that is meant for the collected grammar, whether or not it has any yet. */
export function collectedSection(document: Document): Section | undefined {
  const sections = directivesNamed(document, "collected").map((directive) =>
    sectionAt(document, directive),
  );
  return (
    sections.find(Boolean) ?? document.sections().findLast(({ title }) => isCollectedTitle(title))
  );
}

/**
 * The block name for the collected copy of a named grammar. It must differ from the grammar's name,
 * because blocks with the same name are extracted into one file.
 */
export function copyName(grammarName: string): string {
  return grammarName && `collected-${grammarName}`;
}

export function isCopyName(blockName: string | undefined): boolean {
  return blockName?.startsWith("collected-") ?? false;
}
