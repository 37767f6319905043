// Decides which writers a finding blocks, for the `stops` field of a finding. For example, a syntax
// error in a copy blocks `collect`, but not `appendix`, which replaces that copy.

import type { Collection, Grammar } from "../grammar/grammar.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { agrees } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { Finding, Writer } from "../source/finding.js";

const copyKeysCache = new Cache<Collection, ReadonlySet<string>>();

export function isCopy({ collections }: Grammar, fragment: Fragment): boolean {
  return collections.some(({ fragments }) => fragments.includes(fragment));
}

/**
 * The writers that would copy a mistake in the definition of `key` to another place. `appendix` and
 * `refresh` are not blocked by a mistake in a definition that they are about to replace.
 */
export function writersStoppedBy(grammar: Grammar, fragment: Fragment, key = ""): Writer[] {
  const master = grammar.collections.at(-1);
  const isReplacedByAppendix = isCopy(grammar, fragment) && grammar.body.has(key);
  const isReplacedByRefresh =
    master !== undefined &&
    !master.fragments.includes(fragment) &&
    cached(copyKeysCache, master, () => new Set(master.copies.map((copy) => copy.key))).has(key);
  return [
    "collect",
    ...(isReplacedByAppendix ? [] : ["appendix" as const]),
    ...(isReplacedByRefresh ? [] : ["refresh" as const]),
  ];
}

/**
 * Blocks `appendix` if the definition is in the body. Use it for a mistake that is harmless in the
 * output of `collect`, but must not be copied into a document.
 */
export function stopsAppendixIfInBody(
  grammar: Grammar,
  { fragment }: LocatedDefinition,
): Pick<Finding, "stops"> {
  return isCopy(grammar, fragment) ? {} : { stops: ["appendix"] };
}

/**
 * Whether `appendix` would overwrite an existing copy with this definition. An undefined name is
 * harmless in a new copy, but a definition that has one must not replace a good copy.
 */
export function replacesCopy(grammar: Grammar, definition: LocatedDefinition): boolean {
  return grammar.collections
    .flatMap((collection) => crossCheck(grammar, collection).pairings)
    .some(
      ({ original, agreement }) => !agrees(agreement) && original?.definitions.includes(definition),
    );
}
