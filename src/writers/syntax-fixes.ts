// Turns the parser's repairs into fixes, and decides which are safe for `check --fix` to apply. For
// example, `a = b | c` becomes `a = b / c`, which is safe only if the block is surely ABNF.

import { distinctForms } from "../abnf/normal.js";
import { parse } from "../abnf/parse.js";
import type { Token } from "../abnf/tokens.js";
import { type Expression, type Repair, nodesOf, type SyntaxProblem } from "../abnf/tree.js";
import type { Scope } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { traitsOf } from "../judge/traits.js";
import { isIllustrationOrVariant } from "../judge/variants.js";
import { isEditable } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { applyChanges, type Change, type Edit } from "../source/edit.js";
import { lineEnd, lineStart, widthOf } from "../source/file.js";
import type { Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";

/**
 * Larger repairs are not offered. Mapping an edit to its file takes time proportional to the length
 * of its line.
 */
const MAX_EDITS_PER_FIX = 1000;

/** Matches a form feed, the "[Page " of a footer, a Markdown fence, or `</sourcecode`. */
const PAGE_OR_BLOCK_END = /\f|\[Page |```|~~~|<\/(sourcecode|artwork)/;

/**
 * The fix for each problem of a definition that has one. It is safe if only one meaning is
 * possible, the block is surely ABNF, and the rule parses afterwards and still fits its lines.
 */
export function fixesFor(definition: LocatedDefinition, scope: Scope): Map<SyntaxProblem, Fix> {
  const { fragment, problems } = definition;
  const fixable = problems.flatMap((problem) => {
    const edits = problem.repair && editsOfRepair(fragment, problem.repair);
    return edits ? { problem, repair: problem.repair, edits } : [];
  });
  const certain = fixable.filter(({ repair }) => !repair.guess && fits(definition, repair.changes));
  const changes = certain.flatMap(({ repair }) => repair.changes);
  const safe =
    certain.length > 0 &&
    isSurelyAbnf(definition, scope) &&
    !isIllustrationOrVariant(fragment) &&
    !hasQuotedWord(definition, scope) &&
    !(definition.tokens.some(isBar) && joinsWithBars(fragment)) &&
    fits(definition, changes) &&
    parses(definition, changes);
  return new Map(
    fixable.map((one) => [
      one.problem,
      { title: one.repair.title, safe: safe && certain.includes(one), edits: one.edits },
    ]),
  );
}

function isSurelyAbnf(definition: LocatedDefinition, scope: Scope): boolean {
  const { isCertain, tagged, notation } = definition.fragment;
  if (!isCertain || notation !== "abnf") return false;
  const { looksLikeAbnf, uses } = traitsOf(definition);
  return tagged || looksLikeAbnf || uses.every((name) => scope.lookup(name));
}

function editsOfRepair({ text, document }: Fragment, { changes }: Repair): Edit[] | undefined {
  if (
    !isEditable(document) ||
    changes.length > MAX_EDITS_PER_FIX ||
    !changes.every((change) => canRewrite(text, change))
  ) {
    return undefined;
  }
  const edits = changes.map((change) => rewrite(text, change));
  // A fix is not offered if it would also delete a page break or the end of a block.
  const deletesBoundary = edits.some(({ file, start, end }) =>
    PAGE_OR_BLOCK_END.test(file.text.slice(start, end)),
  );
  return deletesBoundary ? undefined : edits;
}

/** The lines of a definition, with the changes applied. */
function linesAfterChanges(
  { fragment, start, end }: LocatedDefinition,
  changes: readonly Change[],
): string {
  const { text } = fragment.text;
  return applyChanges(text, changes, lineStart(text, start), lineEnd(text, end));
}

function fits(definition: LocatedDefinition, changes: readonly Change[]): boolean {
  const { block, document } = definition.fragment;
  // A grammar file has no limit of its own, but a draft may include it.
  const width = Math.min(block.width, document.format.width + 3);
  const overlong = (text: string) =>
    text.split("\n").filter((line) => widthOf(line.trimEnd()) > width).length;
  return (
    overlong(linesAfterChanges(definition, changes)) <= overlong(linesAfterChanges(definition, []))
  );
}

function parses(definition: LocatedDefinition, changes: readonly Change[]): boolean {
  const { definitions, strays } = parse(linesAfterChanges(definition, changes));
  return strays.length === 0 && definitions.length === 1 && !definitions[0]!.broken;
}

const isBar = ({ text }: Token) => text === "|";

const joinsWithBarsCache = new Cache<Fragment, boolean>();

/**
 * Whether "|" means concatenation in this block. Nobody lists the same alternative twice, so
 * `a | a` shows that the bars join fields.
 */
function joinsWithBars(fragment: Fragment): boolean {
  const repeatsItself = (node: Expression) =>
    node.kind === "alternation" &&
    distinctForms(node.items, (one) => one).length < node.items.length;
  return cached(joinsWithBarsCache, fragment, () =>
    fragment.definitions.some(
      ({ tokens, expression }) => tokens.some(isBar) && nodesOf(expression).some(repeatsItself),
    ),
  );
}

/** In `"say "hello" now"`, the word that touches the quotes is not a rule, and is meant as text. */
function hasQuotedWord({ tokens }: LocatedDefinition, scope: Scope): boolean {
  return tokens.some(
    ({ kind, text, start, end }, index) =>
      kind === "name" &&
      [tokens[index - 1], tokens[index + 1]].some(
        (other) => other?.kind === "string" && (other.end === start || other.start === end),
      ) &&
      !scope.lookup(text),
  );
}
