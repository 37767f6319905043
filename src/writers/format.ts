// Computes the edits for `rfc-abnf format`, which aligns the "=" signs, indents continuation lines
// and wraps long lines. For example, `a="x"/"y"` becomes `a = "x" / "y"`.

import { startsLine } from "../abnf/tokens.js";
import { canLayOut, layOut, type PageLayout } from "../abnf/layout.js";
import { parse } from "../abnf/parse.js";
import { type Grammar, variantFragments } from "../grammar/grammar.js";
import { type Fragment, type LocatedDefinition, spansBlocks } from "../readers/fragment.js";
import type { Layout } from "../project/settings.js";
import { RFC_WIDTH } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import { applyChanges, type Change, type Edit } from "../source/edit.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import { surroundingsOf } from "./entries.js";
import { requireEditable } from "./new-blocks.js";

/** Lays out each wanted block that has no syntax error. Only white space between tokens changes. */
export function format(
  grammar: Grammar,
  given: Partial<Layout>,
  isWanted: (fragment: Fragment) => boolean = () => true,
): Edit[] {
  const { document } = grammar;
  const variants = variantFragments(grammar);
  const fragments = grammar.fragments.filter((fragment) => !variants.has(fragment));
  requireEditable(document);
  const layoutOf = ({ block }: Fragment): Layout => ({
    align: true,
    indent: "auto",
    width: block.width < Infinity ? block.width : document.format.width,
    ...given,
  });
  const wellFormed = fragments.filter(
    ({ strays, definitions }) =>
      strays.length === 0 && definitions.length > 0 && !definitions.some(({ broken }) => broken),
  );
  // If the author has aligned several rules to the same column, that column is kept, even in a
  // block that has only one such rule.
  const paddedWidths = wellFormed
    .flatMap(({ definitions }) => alignmentGroupsOf(definitions))
    .flatMap((group) => group.map(() => paddedNameWidth(group)));
  const authorWidths = new Set(
    Array.from(
      groupBy(paddedWidths, (width) => width),
      ([width, { length }]) => (length > 1 ? width : 0),
    ),
  );
  return wellFormed
    .filter(isWanted)
    .flatMap((fragment) =>
      changesIn(fragment, layoutOf(fragment), authorWidths).map((change) =>
        rewrite(fragment.text, change),
      ),
    );
}

function changesIn(
  fragment: Fragment,
  { align, indent, width }: Layout,
  authorWidths: ReadonlySet<number>,
): Change[] {
  const movable = new Set(fragment.definitions.filter((one) => isMovable(fragment, one)));
  const { changes, margins } = alignStarts(fragment, movable);
  const { text } = fragment.text;
  const inside = alignmentGroupsOf(fragment.definitions).flatMap((group) => {
    const members = group.filter((definition) => movable.has(definition));
    const layOutMembers = (nameWidthOf: (definition: LocatedDefinition) => number) =>
      members.map((definition) =>
        stableLayout(text, definition, {
          margin: margins.get(definition)!,
          nameWidth: nameWidthOf(definition),
          indent,
          width,
        }),
      );
    const own = paddedNameWidth(group);
    const common = !align ? 0 : own > 0 && authorWidths.has(own) ? own : longestName(group, width);
    const aligned = layOutMembers(() => common);
    // If alignment would wrap a line, each rule keeps its current column for "=" instead.
    const chosen = align && aligned.includes(undefined) ? layOutMembers(nameWidthOf) : aligned;
    return chosen.flatMap((one) => one ?? []);
  });
  return [...changes, ...inside];
}

/**
 * The width of the name with its padding, not counting one space before "=". It is 0 if "=" does
 * not follow on the same line.
 */
function nameWidthOf({ tokens: [name, operator] }: LocatedDefinition): number {
  return !startsLine(operator!) && operator!.kind === "operator"
    ? operator!.start - name!.start - 1
    : 0;
}

/** The width that the author has padded all names to, or 0. */
function paddedNameWidth(group: readonly LocatedDefinition[]): number {
  const [width = 0] = group.filter((one) => nameWidthOf(one) > one.name.length).map(nameWidthOf);
  return group.every((one) => nameWidthOf(one) === Math.max(width, one.name.length)) ? width : 0;
}

/** Very long names are ignored, so that one of them does not push all other rules to the right. */
function longestName(group: readonly LocatedDefinition[], width: number): number {
  const lengths = group
    .map(({ name }) => name.length)
    .filter((length) => length <= Math.min(width, RFC_WIDTH) / 3);
  return lengths.reduce((a, b) => Math.max(a, b), 0);
}

/**
 * The changes that lay out a definition. Returns undefined if they would wrap or overflow a line
 * that fitted, or if formatting the result would change it again.
 */
function stableLayout(
  text: string,
  definition: LocatedDefinition,
  page: PageLayout,
): readonly Change[] | undefined {
  const firstPass = layOut(text, definition, page);
  if (firstPass.changes.length === 0) return firstPass.worsensLineFit ? undefined : [];
  if (firstPass.worsensLineFit) return undefined;
  const { start, end } = definition;

  const result = " ".repeat(page.margin) + applyChanges(text, firstPass.changes, start, end);
  const secondPass = layOut(result, parse(result).definitions[0]!, page);
  return secondPass.changes.length === 0 ? firstPass.changes : undefined;
}

function isMovable(fragment: Fragment, definition: LocatedDefinition): boolean {
  const { tokens, start, end } = definition;
  const span = fragment.text.span(start, end);
  const isFolded =
    span.file.text.slice(span.start, span.end).includes("\\\n") &&
    !fragment.text.text.slice(start, end).includes("\\\n");
  return (
    canLayOut(definition) &&
    !isFolded &&
    !spansBlocks(definition) &&
    tokens.slice(1).every((token, index) => isPlainGap(fragment, tokens[index]!.end, token.start))
  );
}

/**
 * Moves the rules, and the comments between them, to the margin of the first rule. Also removes
 * trailing spaces from the last line.
 */
function alignStarts(
  fragment: Fragment,
  movable: ReadonlySet<LocatedDefinition>,
): { changes: Change[]; margins: Map<LocatedDefinition, number> } {
  const { definitions, comments, continuations } = fragment;
  const { text } = fragment.text;
  const margin = definitions[0]!.indent;
  const items = [
    ...definitions.map((definition) => ({
      first: definition.tokens[0]!,
      last: definition.tokens.at(-1)!,
      definition,
    })),
    ...comments.map((comment) => ({ first: comment, last: comment, definition: undefined })),
  ].sort((a, b) => a.first.start - b.first.start);

  const changes: Change[] = [];
  const margins = new Map<LocatedDefinition, number>();
  items.forEach(({ first, definition }, index) => {
    const start = items[index - 1]?.last.end;
    // A comment that is indented less than the rules is assumed to be so on purpose. On a printed
    // page, the same is assumed of a rule that is indented more.
    const mayMove =
      fragment.document.format.layout !== "printed" &&
      (definition ? movable.has(definition) : first.indent > margin);
    const moves =
      start !== undefined &&
      mayMove &&
      continuations.length === 0 &&
      isPlainGap(fragment, start, first.start);
    if (definition) margins.set(definition, moves ? margin : first.indent);
    if (!moves) return;
    const gap = text.slice(start, first.start);
    const wanted = gap.replace(/[^\n\f]/g, "") + " ".repeat(margin);
    if (gap !== wanted) changes.push({ start, end: first.start, text: wanted });
  });

  const { end } = items.at(-1)!.last;
  const trailing = /^[ \t]+(?=\n)/.exec(text.slice(end))?.[0].length;
  if (trailing) changes.push({ start: end, end: end + trailing, text: "" });
  return { changes, margins };
}

/** A comment between rules starts a new group. */
function alignmentGroupsOf(definitions: readonly LocatedDefinition[]): LocatedDefinition[][] {
  const groups: LocatedDefinition[][] = [];
  for (const definition of definitions) {
    if (groups.length === 0 || surroundingsOf(definition).before.length > 0) groups.push([]);
    groups.at(-1)!.push(definition);
  }
  return groups;
}

/**
 * Whether the gap between two tokens can be rewritten safely. In the file it may contain something
 * that would be lost, such as a page break or a folded line.
 */
function isPlainGap({ text }: Fragment, start: number, end: number): boolean {
  if (text.segments.length === 1) return text.segments[0]!.verbatim;
  if (!canRewrite(text, { start: start - 1, end: end + 1, text: "" })) return false;
  const { file, ...range } = text.span(start - 1, end + 1);
  const inXml = text.segmentAt(start).escape !== "none";
  const raw = file.text.slice(range.start + 1, range.end - 1);
  return inXml ? !/\\\n/.test(raw) : !/[^ \t\n>]/.test(raw);
}
