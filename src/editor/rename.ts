import { isRuleName, proseValuesOf } from "../abnf/tree.js";
import { coreRule } from "../grammar/core.js";
import { allDefinitions, type Grammar, isOwn } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import { charactersInProse, namesInCharacterSet } from "../language/prose-sets.js";
import { distinctEdits, type Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { rewrite } from "../source/rewrite.js";
import { anchorOf, linkTargetsOf } from "../writers/anchors.js";
import { authorsAnchors } from "../writers/link-markup.js";
import {
  type Cursor,
  isName,
  type Occurrence,
  occurrenceAt,
  occurrencesOf,
  occurrencesOfSameName,
} from "./occurrences.js";

/** Returns the name at the cursor, if any. Throws if its rule belongs to another document. */
export function renamableAt(grammar: Grammar, cursor: Cursor): Occurrence | undefined {
  const occurrence = occurrenceAt(grammar, cursor);
  if (!occurrence || !isName(occurrence)) return undefined;
  const { rule, text } = occurrence;
  if (rule && (!isOwn(grammar, rule) || rule.extension)) {
    throw new InputError(`"${text}" is defined in another document, and keeps its name`);
  }
  if (rule && importsItsNamesake(rule)) {
    throw new InputError(`"${text}" imports the rule of the same name, so it keeps that name`);
  }
  return occurrence;
}

/** Whether a rule is like `host = <defined in RFC 3986>`, where only its name says what is meant. */
function importsItsNamesake({ expression, definitions }: Rule): boolean {
  return (
    expression.kind === "prose" && proseImport(expression, definitions[0])?.isNameImplied === true
  );
}

/** Renames a rule in the body, its copies, included files, mentions, directives and anchors. */
export function rename(grammar: Grammar, cursor: Cursor, name: string): Edit[] {
  const occurrence = renamableAt(grammar, cursor);
  if (!occurrence) throw new InputError("there is no rule name here");
  if (!isRuleName(name)) {
    throw new InputError(
      `"${name}" is not a rule name, which is a letter followed by letters, digits and hyphens`,
    );
  }
  const other = grammar.scope.lookup(name);
  const isInUse =
    other !== coreRule(name) || occurrencesOf(grammar).some(({ rule }) => rule === other);
  if (occurrence.rule && other && other !== occurrence.rule && isInUse) {
    throw new InputError(`there is already a rule "${other.name}"`);
  }
  if (
    occurrence.rule &&
    occurrencesOf(grammar).some(
      ({ kind, text }) => kind === "unresolved" && text.toLowerCase() === name.toLowerCase(),
    )
  ) {
    throw new InputError(
      `"${name}" is already used, for a rule that this document does not define`,
    );
  }
  const names = occurrencesOfSameName(grammar, occurrence).map(({ within, start, text }) =>
    rewrite(within, { start, end: start + text.length, text: name }),
  );
  return distinctEdits([
    ...names,
    ...(occurrence.rule ? anchorEdits(grammar, occurrence.rule, name) : []),
    ...(occurrence.rule ? proseEdits(grammar, occurrence.rule, name) : []),
  ]);
}

/** Renames a rule in the prose values that depend on it: `<rule>` and `<any rule except "+">`. */
function proseEdits(grammar: Grammar, rule: Rule, name: string): Edit[] {
  return allDefinitions(grammar).flatMap(({ rule: { scope }, definition }) =>
    proseValuesOf(definition.expression).flatMap((prose) => {
      const { text } = definition.fragment;
      const asWritten = text.text.slice(prose.start + 1, prose.end - 1);
      const names = charactersInProse(prose.value, scope)
        ? namesInCharacterSet(asWritten, scope)
        : [];
      const cited = scope.cited(prose);
      if (cited && prose.value.toLowerCase() === cited.key) names.push({ rule: cited, at: 0 });
      return names
        .filter((one) => one.rule === rule)
        .map(({ at }) => prose.start + 1 + at)
        .map((start) => rewrite(text, { start, end: start + rule.name.length, text: name }));
    }),
  );
}

/** What comes before the name of an anchor, as in `target="name"`, `(#name)` or `{{name}}`. */
const BEFORE_ANCHOR_NAME = /(?:anchor|target|id)=["']|[\s("'{:]#|\{\{/;

/**
 * Renames the rule's anchor, and the links to it in this document. Nothing changes if the anchor is
 * not derived from the rule's name, or if the new anchor is already in use.
 */
function anchorEdits(grammar: Grammar, rule: Rule, name: string): Edit[] {
  const { source, blocks } = grammar.document;
  const oldAnchor = linkTargetsOf(grammar).get(rule) ?? "";
  if (
    !new RegExp(`^${anchorOf(rule.name)}(-\\d+)?$`).test(oldAnchor) ||
    authorsAnchors(grammar.document).has(anchorOf(name))
  ) {
    return [];
  }
  const inCode = (offset: number) => {
    const { file, start } = source.span(offset);
    return blocks.some(
      (block) =>
        block.at <= offset &&
        offset < block.end &&
        block.content().offsetOf(file.path, start) !== undefined,
    );
  };
  const uses = source.text.matchAll(
    new RegExp(`(?<=${BEFORE_ANCHOR_NAME.source})${oldAnchor}(?![\\w.:-])`, "g"),
  );
  return [...uses]
    .filter(({ index }) => !inCode(index))
    .map(({ index }) => ({
      ...source.span(index, index + oldAnchor.length),
      text: anchorOf(name),
    }));
}
