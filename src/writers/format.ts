import { canLayOut, layOut, type PageLayout } from "../abnf/layout.js";
import { parse } from "../abnf/parse.js";
import { type Grammar, leftOutFragments } from "../grammar/grammar.js";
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
  const leftOut = leftOutFragments(grammar);
  const fragments = grammar.fragments.filter((fragment) => !leftOut.has(fragment));
  requireEditable(document);
  const layoutOf = ({ block }: Fragment): Layout => ({
    align: true,
    indent: "auto",
    width: block.width < Infinity ? block.width : document.format.width,
    ...given,
  });
  const sound = fragments.filter(
    ({ strays, definitions }) =>
      strays.length === 0 && definitions.length > 0 && !definitions.some(({ broken }) => broken),
  );
  // A column that several rules keep to is the author's, even where a block has only one of them.
  const kept = sound
    .flatMap(({ definitions }) => alignmentGroupsOf(definitions))
    .flatMap((group) => group.map(() => keptWidth(group)));
  const habits = new Set(
    Array.from(
      groupBy(kept, (width) => width),
      ([width, { length }]) => (length > 1 ? width : 0),
    ),
  );
  return sound
    .filter(isWanted)
    .flatMap((fragment) =>
      changesIn(fragment, layoutOf(fragment), habits).map((change) =>
        rewrite(fragment.text, change),
      ),
    );
}

function changesIn(
  fragment: Fragment,
  { align, indent, width }: Layout,
  habits: ReadonlySet<number>,
): Change[] {
  const movable = new Set(fragment.definitions.filter((one) => isMovable(fragment, one)));
  const { changes, margins } = alignStarts(fragment, movable);
  const { text } = fragment.text;
  const inside = alignmentGroupsOf(fragment.definitions).flatMap((group) => {
    const members = group.filter((definition) => movable.has(definition));
    const set = (nameWidthOf: (definition: LocatedDefinition) => number) =>
      members.map((definition) =>
        settled(text, definition, {
          margin: margins.get(definition)!,
          nameWidth: nameWidthOf(definition),
          indent,
          width,
        }),
      );
    const own = keptWidth(group);
    const common = !align ? 0 : own > 0 && habits.has(own) ? own : longestName(group, width);
    const aligned = set(() => common);
    // Lining up is not worth a wrapped line.
    const chosen = align && aligned.includes(undefined) ? set(nameWidthOf) : aligned;
    return chosen.flatMap((one) => one ?? []);
  });
  return [...changes, ...inside];
}

function nameWidthOf({ tokens: [name, operator] }: LocatedDefinition): number {
  return operator!.indent < 0 && operator!.kind === "operator"
    ? operator!.start - name!.start - 1
    : 0;
}

/** The width that the author has padded all names to, or 0. */
function keptWidth(group: readonly LocatedDefinition[]): number {
  const [width = 0] = group.filter((one) => nameWidthOf(one) > one.name.length).map(nameWidthOf);
  return group.every((one) => nameWidthOf(one) === Math.max(width, one.name.length)) ? width : 0;
}

/** One long name does not push all the others to the right. */
function longestName(group: readonly LocatedDefinition[], width: number): number {
  const lengths = group
    .map(({ name }) => name.length)
    .filter((length) => length <= Math.min(width, RFC_WIDTH) / 3);
  return lengths.reduce((a, b) => Math.max(a, b), 0);
}

/** The changes that lay a definition out for good, unless they would harm a line that fitted. */
function settled(
  text: string,
  definition: LocatedDefinition,
  page: PageLayout,
): readonly Change[] | undefined {
  const usual = layOut(text, definition, page);
  if (usual.changes.length === 0) return usual.harmed ? undefined : [];
  if (usual.harmed) return undefined;
  const { start, end } = definition;

  const result = " ".repeat(page.margin) + applyChanges(text, usual.changes, start, end);
  const again = layOut(result, parse(result).definitions[0]!, page);
  return again.changes.length === 0 ? usual.changes : undefined;
}

function isMovable(fragment: Fragment, definition: LocatedDefinition): boolean {
  const { tokens } = definition;
  return (
    canLayOut(definition) &&
    !spansBlocks(definition) &&
    tokens.slice(1).every((token, index) => isPlainGap(fragment, tokens[index]!.end, token.start))
  );
}

/** Brings rules and the comments between them to the first rule's margin, and trims the last line. */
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
    // A comment that is further out than the rules is meant to be.
    // On a printed page, so is a rule that is further in.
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

/** Whether the file has nothing in a gap that rewriting it would lose, such as a page break or a fold. */
function isPlainGap({ text }: Fragment, start: number, end: number): boolean {
  if (text.segments.length === 1) return text.segments[0]!.verbatim;
  if (!canRewrite(text, { start: start - 1, end: end + 1, text: "" })) return false;
  const { file, ...range } = text.span(start - 1, end + 1);
  const inXml = text.segmentAt(start).escape !== "none";
  const raw = file.text.slice(range.start + 1, range.end - 1);
  return inXml ? !/\\\n/.test(raw) : !/[^ \t\n>]/.test(raw);
}
