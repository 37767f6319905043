import { ancestry, type Document } from "../readers/document.js";
import { isCollectedTitle } from "./collected.js";
import type { Fragment, PassedOver } from "./grammar.js";
import { olderNotation } from "./older.js";
import { readAsRules } from "./reads-as-rules.js";

/**
 * Says which blocks without an ABNF tag to pass over, and why. One that reads as rules is taken,
 * unless it has some other tag, the author mostly tags, or the grammar is in an older notation.
 */
export function judge(
  candidates: readonly Fragment[],
  document: Document,
): Map<Fragment, PassedOver["why"]> {
  const verdicts = new Map<Fragment, PassedOver["why"]>();
  const tagged = candidates.filter((fragment) => fragment.tagged);
  const others = candidates.filter((fragment) => !fragment.tagged);
  if (others.length === 0) return verdicts;

  const older = olderNotation(others);
  const rules = readAsRules(
    others.filter((fragment) => !older.fragments.has(fragment)),
    tagged,
    document,
  );
  const untagged = [...rules].filter(({ block }) => !block.type);
  const mostlyTags =
    tagged.filter((fragment) => !collects(fragment, untagged)).length >= untagged.length;
  for (const fragment of others) {
    if (older.fragments.has(fragment)) verdicts.set(fragment, "older-notation");
    else if (!rules.has(fragment)) verdicts.set(fragment, "no-evidence");
    else if (older.throughout && !isModern(fragment)) verdicts.set(fragment, "older-notation");
    else if (mostlyTags || fragment.block.type) verdicts.set(fragment, "untagged");
  }
  return verdicts;
}

/** A collected copy is often generated, so its tag says nothing of the author's habit. */
function collects({ block, definitions }: Fragment, originals: readonly Fragment[]): boolean {
  if (!ancestry(block.section).some(({ title }) => isCollectedTitle(title))) return false;
  const keys = new Set(definitions.map(({ key }) => key));
  return originals.some((original) => original.definitions.some(({ key }) => keys.has(key)));
}

/** Numeric values came with ABNF, so a block that has them is in no older notation. */
function isModern({ definitions }: Fragment): boolean {
  return definitions.some(({ tokens }) => tokens.some(({ kind }) => kind === "number"));
}
