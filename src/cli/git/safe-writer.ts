// Decides whether the hook may suggest `appendix --write` or `refresh --write`. Each of them
// overwrites one side of every rule that differs, including differences that are older than the
// commit. So a writer is suggested only if, for each such rule, the commit edited just the other
// side. For example, if one rule was edited in the body and another in the appendix, neither is
// safe.

import { print } from "../../abnf/print.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Rule } from "../../grammar/rule.js";
import { agrees } from "../../language/agreement.js";
import { crossCheck } from "../../language/cross-check.js";
import type { RatedFinding } from "../../source/finding.js";
import { commentTextWithin } from "../../writers/copy-text.js";

/** The writer that fixes all the faults without undoing an edit, if there is one. */
export function safeWriterFor(
  faults: readonly RatedFinding[],
  before: Grammar | undefined,
  after: Grammar,
): "appendix" | "refresh" | undefined {
  const codes = faults.map(({ code }) => code);
  if (!codes.every((code) => code.startsWith("appendix-")) || !after.document.markupWriter) {
    return undefined;
  }
  // If the appendix is new, there is no history to consult, and the body is taken as the master.
  if (!before?.collections.length) return after.collections.length > 0 ? "appendix" : undefined;

  const changes = after.collections
    .flatMap((one) => crossCheck(after, one).pairings)
    .filter(({ agreement }) => !agrees(agreement))
    .map(({ copy: { key }, original, agreement }) => {
      const [old, now] = [versionsOf(before, key), versionsOf(after, key)];
      return {
        conflicts: original !== undefined && agreement.kind !== "prose",
        isBodyEdited: old.body.rules !== now.body.rules,
        isCopyEdited: old.copy.rules !== now.copy.rules,
        // `refresh` replaces the body's comments with those of the copy, if it has any.
        hasOwnBodyComments: now.copy.comments !== "" && now.body.comments !== old.copy.comments,
      };
    })
    .filter(
      ({ conflicts, isBodyEdited, isCopyEdited }) => conflicts || isBodyEdited || isCopyEdited,
    );
  if (changes.every((one) => one.isBodyEdited && !one.isCopyEdited)) return "appendix";
  const isOnlyCopyEdited = changes.every(
    (one) => one.isCopyEdited && !one.isBodyEdited && !one.hasOwnBodyComments,
  );
  return isOnlyCopyEdited && codes.every((code) => code === "appendix-mismatch")
    ? "refresh"
    : undefined;
}

/** How a rule is written in the body and in the collected grammar. Layout is ignored. */
function versionsOf({ body, collections }: Grammar, key: string) {
  const textOf = (rules: readonly Rule[]) => ({
    rules: rules.map(({ expression }) => print(expression)).join("\n"),
    comments: commentTextWithin(rules),
  });
  const copies = collections.flatMap(({ copies }) => copies).filter((copy) => copy.key === key);
  return { body: textOf(body.get(key) ?? []), copy: textOf(copies) };
}
