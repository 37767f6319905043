import { canLayOut, layOut } from "../abnf/layout.js";
import { spansBlocks } from "../grammar/fragments.js";
import type { Fragment, Grammar, Placed } from "../grammar/grammar.js";
import type { Change, Edit } from "../source/edit.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import type { Layout } from "../source/settings.js";
import { surroundingsOf } from "./entries.js";
import { RFC_WIDTH } from "./rule-text.js";

/** Lays out each block that has no syntax error. Only white space between tokens changes. */
export function format({ fragments, document }: Grammar, given: Partial<Layout>): Edit[] {
  // Plain text shows the three columns of indentation that a source leaves to xml2rfc.
  const layout: Layout = {
    align: true,
    indent: "auto",
    width: document.format === "text" ? 72 : RFC_WIDTH,
    ...given,
  };
  const sound = fragments.filter(
    ({ strays, definitions }) =>
      strays.length === 0 && definitions.length > 0 && !definitions.some(({ broken }) => broken),
  );
  return sound.flatMap((fragment) =>
    changesIn(fragment, layout).map((change) => rewrite(fragment.text, change)),
  );
}

function changesIn(fragment: Fragment, { align, indent, width }: Layout): Change[] {
  const movable = new Set(fragment.definitions.filter((one) => isMovable(fragment, one)));
  const { changes, margins } = alignStarts(fragment, movable);
  const inside = groupsOf(fragment.definitions).flatMap((group) => {
    // One long name does not push all the others to the right.
    const nameWidth = group
      .map(({ name }) => name.length)
      .filter((length) => align && length <= width / 3)
      .reduce((most, length) => Math.max(most, length), 0);
    return group
      .filter((definition) => movable.has(definition))
      .flatMap((definition) => {
        const margin = margins.get(definition)!;
        return layOut(fragment.text.text, definition, { margin, nameWidth, indent, width });
      });
  });
  return [...changes, ...inside];
}

function isMovable(fragment: Fragment, definition: Placed): boolean {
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
  movable: ReadonlySet<Placed>,
): { changes: Change[]; margins: Map<Placed, number> } {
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
  const margins = new Map<Placed, number>();
  items.forEach(({ first, definition }, index) => {
    const start = items[index - 1]?.last.end;
    // A comment that is further out than the rules is meant to be.
    const mayMove = definition ? movable.has(definition) : first.indent > margin;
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
function groupsOf(definitions: readonly Placed[]): Placed[][] {
  const groups: Placed[][] = [];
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
