import { ancestry, type Document, type Section } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import { blockAfter, directivesNamed, sectionAt } from "./directives.js";
import type { Collection, Fragment } from "./grammar.js";

export type Found = Omit<Collection, "copies">;

export function isCollectedTitle(title: string | undefined): boolean {
  const titled =
    /\b(collected|complete|consolidated)\b(\s+\S+){0,3}?\s+\(?(a?bnf|grammars?|syntax)\b/i;
  return title !== undefined && titled.test(title) && !/\bexamples?\b/i.test(title);
}

/** The document's own collected grammar. Where it would leave no body, it is simply the grammar. */
export function findCollected(
  document: Document,
  fragments: readonly Fragment[],
): Found | undefined {
  const defining = fragments.filter(({ definitions }) => definitions.length > 0);
  const marked = markedFragments(document, fragments);
  if (marked.length > 0) {
    return leavesBody(marked, defining) ? found("declared", marked) : undefined;
  }

  const around = new Set(
    ancestry(defining[0]?.block.section).filter((section) =>
      defining.every((fragment) => isIn(fragment, section)),
    ),
  );
  const titledSection = ({ block }: Fragment) =>
    ancestry(block.section).find(
      (section) => !around.has(section) && isCollectedTitle(section.title),
    );
  const titled = fragments.filter(
    (fragment) => titledSection(fragment) ?? isCollectedTitle(fragment.block.title),
  );
  if (titled.length === 0) return inferred(defining);
  return leavesBody(titled, defining) ? found(standingOf(titled, defining), titled) : undefined;
}

function found(standing: Found["standing"], fragments: readonly Fragment[]): Found {
  return { standing, fragments, section: fragments[0]!.block.section };
}

function isIn({ block }: Fragment, section: Section): boolean {
  return ancestry(block.section).includes(section);
}

function leavesBody(collected: readonly Fragment[], defining: readonly Fragment[]): boolean {
  return others(defining, collected).length > 0;
}

function others(fragments: readonly Fragment[], except: readonly Fragment[]): Fragment[] {
  const excepted = new Set(except);
  return fragments.filter((fragment) => !excepted.has(fragment));
}

function keysOf(fragments: readonly Fragment[]): Set<string> {
  return new Set(
    fragments.flatMap(({ definitions }) =>
      definitions.filter(({ incremental }) => !incremental).map(({ key }) => key),
    ),
  );
}

function countShared(keys: ReadonlySet<string>, body: ReadonlySet<string>): number {
  return [...keys].filter((key) => body.has(key)).length;
}

function markedFragments(document: Document, fragments: readonly Fragment[]): Fragment[] {
  const marks = directivesNamed(document, "collected").map((directive) => {
    const section = sectionAt(document, directive);
    const whole = section && !fragments.every((fragment) => isIn(fragment, section));
    return { section: whole ? section : undefined, block: blockAfter(document, directive) };
  });
  return fragments.filter((fragment) =>
    marks.some(({ section, block }) =>
      section ? isIn(fragment, section) : block === fragment.block,
    ),
  );
}

/**
 * How far a title can be trusted. With mostly rules of its own and a third of the body lacking, a
 * section collects some other grammar. With a small part of a large body, it may be an excerpt.
 */
function standingOf(
  collected: readonly Fragment[],
  defining: readonly Fragment[],
): Found["standing"] {
  const [copies, body] = [keysOf(collected), keysOf(others(defining, collected))];
  const shared = countShared(copies, body);
  if (copies.size - shared > 2 * shared + 2 && body.size - shared > Math.max(body.size / 3, 2)) {
    return "unlike";
  }
  return copies.size > 0 && body.size >= 20 && copies.size < body.size / 5
    ? "inferred"
    : "declared";
}

/** The appendix that restates the most rules of the main text, if that is three and a fifth of them. */
function inferred(defining: readonly Fragment[]): Found | undefined {
  const appendixOf = ({ block }: Fragment) =>
    ancestry(block.section).findLast(({ appendix }) => appendix);
  const groups = groupBy(defining, appendixOf);
  const body = keysOf(groups.get(undefined) ?? []);
  groups.delete(undefined);
  const scored = [...groups.values()].map((fragments) => ({
    fragments,
    shared: countShared(keysOf(fragments), body),
  }));
  const best = scored.sort((a, b) => b.shared - a.shared)[0];
  return best && best.shared >= Math.max(3, body.size / 5)
    ? found("inferred", best.fragments)
    : undefined;
}

/** A section that is meant for the collected grammar, whether or not it has any yet. */
export function collectedSection(document: Document): Section | undefined {
  const marked = directivesNamed(document, "collected").map((directive) =>
    sectionAt(document, directive),
  );
  return marked.find(Boolean) ?? document.sections.findLast(({ title }) => isCollectedTitle(title));
}

/** Blocks of one name are joined into one file, so the copy of a named grammar needs another. */
export function copyName(grammarName: string): string {
  return grammarName && `collected-${grammarName}`;
}
