import { isRuleName } from "../abnf/tree.js";
import { coreRule } from "../grammar/core.js";
import { type Grammar, isOwn } from "../grammar/grammar.js";
import { distinct, type Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { rewrite } from "../source/rewrite.js";
import { anchorOf } from "../writers/anchors.js";
import {
  type Cursor,
  isName,
  type Occurrence,
  occurrenceAt,
  occurrencesOf,
  sameName,
} from "./occurrences.js";

/** The name at the cursor, if it is the document's to change. */
export function renamableAt(grammar: Grammar, cursor: Cursor): Occurrence | undefined {
  const occurrence = occurrenceAt(grammar, cursor);
  if (!occurrence || !isName(occurrence)) return undefined;
  const { rule, text } = occurrence;
  if (rule && (!isOwn(grammar, rule) || rule.extension))
    throw new InputError(`"${text}" is defined in another document, and keeps its name`);
  return occurrence;
}

/** Renames a rule in the body, its copies, included files, mentions, directives and anchors. */
export function rename(grammar: Grammar, cursor: Cursor, name: string): Edit[] {
  const occurrence = renamableAt(grammar, cursor);
  if (!occurrence) throw new InputError("there is no rule name here");
  if (!isRuleName(name))
    throw new InputError(
      `"${name}" is no rule name, which is a letter followed by letters, digits and hyphens`,
    );
  const other = grammar.scope.lookup(name);
  const isInUse =
    other !== coreRule(name) || occurrencesOf(grammar).some(({ rule }) => rule === other);
  if (occurrence.rule && other && other !== occurrence.rule && isInUse)
    throw new InputError(`there is already a rule "${other.name}"`);
  const names = sameName(grammar, occurrence).map(({ within, start, text }) =>
    rewrite(within, { start, end: start + text.length, text: name }),
  );
  return distinct([...names, ...anchorEdits(grammar, occurrence.text, name)]);
}

/** The rule's anchor and the links to it, unless that anchor is a section's or the new one is taken. */
function anchorEdits(
  { document: { source, sections, blocks } }: Grammar,
  from: string,
  to: string,
): Edit[] {
  const uses = (name: string) => [
    ...source.text.matchAll(
      new RegExp(`(?<=(?:anchor|target|id)=["']|#|\\{\\{)${anchorOf(name)}(?![\\w.:-])`, "g"),
    ),
  ];
  if (sections.some(({ anchor }) => anchor === anchorOf(from)) || uses(to).length > 0) return [];
  const inCode = (offset: number) => {
    const { file, start } = source.span(offset);
    return blocks.some(
      (block) =>
        block.at <= offset &&
        offset < block.end &&
        block.content().offsetOf(file.path, start) !== undefined,
    );
  };
  return uses(from)
    .filter(({ index }) => !inCode(index))
    .map(({ 0: anchor, index }) => ({
      ...source.span(index, index + anchor.length),
      text: anchorOf(to),
    }));
}
