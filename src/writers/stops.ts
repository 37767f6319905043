import type { Collection, Grammar } from "../grammar/grammar.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { agrees } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { cached } from "../source/collections.js";
import type { Finding, Writer } from "../source/finding.js";

const keys = new WeakMap<Collection, ReadonlySet<string>>();

export function isCopy({ collections }: Grammar, fragment: Fragment): boolean {
  return collections.some(({ fragments }) => fragments.includes(fragment));
}

/**
 * The writers that would spread a fault in the definition of `key`. `appendix` and `refresh` are
 * not stopped by one in a definition that they are about to replace.
 */
export function writersStoppedBy(grammar: Grammar, fragment: Fragment, key = ""): Writer[] {
  const master = grammar.collections.at(-1);
  const byAppendix = isCopy(grammar, fragment) && grammar.body.has(key);
  const byRefresh =
    master !== undefined &&
    !master.fragments.includes(fragment) &&
    cached(keys, master, () => new Set(master.copies.map((copy) => copy.key))).has(key);
  return [
    "collect",
    ...(byAppendix ? [] : ["appendix" as const]),
    ...(byRefresh ? [] : ["refresh" as const]),
  ];
}

/** For a fault that does no harm in a collected file, but must not be copied into a document. */
export function inBody(grammar: Grammar, { fragment }: LocatedDefinition): Pick<Finding, "stops"> {
  return isCopy(grammar, fragment) ? {} : { stops: ["appendix"] };
}

/** An undefined name does no harm in a new copy, but must not replace a good one. */
export function replacesCopy(grammar: Grammar, definition: LocatedDefinition): boolean {
  return grammar.collections
    .flatMap((collection) => crossCheck(grammar, collection).pairings)
    .some(
      ({ original, agreement }) => !agrees(agreement) && original?.definitions.includes(definition),
    );
}
