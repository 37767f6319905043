import { canLayOut, layOut } from "../abnf/layout.js";
import type { Token } from "../abnf/tokens.js";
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
  const { definitions, comments, text } = fragment;
  const margin = definitions[0]!.indent;
  const movable = (definition: Placed) =>
    canLayOut(definition) &&
    !spansBlocks(definition) &&
    definition.tokens
      .slice(1)
      .every((token, index) => isPlainGap(fragment, definition.tokens[index]!.end, token.start));
  const fixed = new Set(definitions.filter((definition) => !movable(definition)));

  const starts = [
    ...definitions.map((definition) => ({
      first: definition.tokens[0]!,
      last: definition.tokens.at(-1)!,
      definition,
    })),
    ...comments.map((comment) => ({ first: comment, last: comment, definition: undefined })),
  ];
  starts.sort((a, b) => a.first.start - b.first.start);
  const changes: Change[] = [];
  const margins = new Map<Placed | undefined, number>();
  starts.forEach(({ first, definition }, index) => {
    const previous: Token | undefined = starts[index - 1]?.last;
    // A comment that is further out than the rules is meant to be.
    const stays =
      !previous ||
      (!definition && first.indent <= margin) ||
      fixed.has(definition!) ||
      !isPlainGap(fragment, previous.end, first.start) ||
      fragment.continuations.length > 0;
    margins.set(definition, stays ? first.indent : margin);
    if (stays) return;
    const gap = text.text.slice(previous.end, first.start);
    const wanted = gap.replace(/[^\n\f]/g, "") + " ".repeat(margin);
    if (gap !== wanted) changes.push({ start: previous.end, end: first.start, text: wanted });
  });

  const { end } = starts.at(-1)!.last;
  const trailing = /^[ \t]+(?=\n)/.exec(text.text.slice(end))?.[0].length;
  if (trailing) changes.push({ start: end, end: end + trailing, text: "" });

  for (const group of groupsOf(definitions)) {
    // One long name does not push all the others to the right.
    const lengths = group
      .map(({ name }) => name.length)
      .filter((length) => align && length <= width / 3);
    const nameWidth = lengths.reduce((most, length) => Math.max(most, length), 0);
    for (const definition of group.filter((one) => !fixed.has(one))) {
      for (const change of layOut(text.text, definition, {
        margin: margins.get(definition)!,
        nameWidth,
        indent,
        width,
      })) {
        changes.push(change);
      }
    }
  }
  return changes;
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
