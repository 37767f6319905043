import { distinctForms } from "../abnf/normal.js";
import { parse } from "../abnf/parse.js";
import type { Token } from "../abnf/tokens.js";
import { type Expression, type Repair, nodesOf, type SyntaxProblem } from "../abnf/tree.js";
import type { Scope } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { traitsOf } from "../judge/traits.js";
import { isAside } from "../judge/variants.js";
import { isEditable } from "../readers/document.js";
import { cached } from "../source/collections.js";
import { applyChanges, type Change, type Edit } from "../source/edit.js";
import { lineEnd, lineStart, widthOf } from "../source/file.js";
import type { Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";

/** Placing an edit takes time in step with its line. */
const MOST_EDITS = 1000;

/**
 * The fix for each problem of a definition that has one. It is safe if only one meaning is
 * possible, the block is surely ABNF, and the rule parses afterwards and still fits its lines.
 */
export function fixesFor(definition: LocatedDefinition, scope: Scope): Map<SyntaxProblem, Fix> {
  const { fragment, problems } = definition;
  const placed = problems.flatMap((problem) => {
    const edits = problem.repair && editsOfRepair(fragment, problem.repair);
    return edits ? { problem, repair: problem.repair, edits } : [];
  });
  const sure = placed.filter(({ repair }) => !repair.guess && fits(definition, repair.changes));
  const changes = sure.flatMap(({ repair }) => repair.changes);
  const safe =
    sure.length > 0 &&
    isSurelyAbnf(definition, scope) &&
    !isAside(fragment) &&
    !hasQuotedWord(definition, scope) &&
    !(definition.tokens.some(isBar) && joinsWithBars(fragment)) &&
    fits(definition, changes) &&
    parses(definition, changes);
  return new Map(
    placed.map((one) => [
      one.problem,
      { title: one.repair.title, safe: safe && sure.includes(one), edits: one.edits },
    ]),
  );
}

function isSurelyAbnf(definition: LocatedDefinition, scope: Scope): boolean {
  const { sure, tagged, notation } = definition.fragment;
  if (!sure || notation !== "abnf") return false;
  const { hinted, uses } = traitsOf(definition);
  return tagged || hinted || uses.every((name) => scope.lookup(name));
}

function editsOfRepair({ text, document }: Fragment, { changes }: Repair): Edit[] | undefined {
  if (
    !isEditable(document) ||
    changes.length > MOST_EDITS ||
    !changes.every((change) => canRewrite(text, change))
  ) {
    return undefined;
  }
  const edits = changes.map((change) => rewrite(text, change));
  // A mend that would take a page break, or the end of a block, with it is not offered.
  const swallows = edits.some(({ file, start, end }) =>
    /\f|\[Page |```|~~~|<\/(sourcecode|artwork)/.test(file.text.slice(start, end)),
  );
  return swallows ? undefined : edits;
}

/** The lines of a definition, with changes made. */
function changed({ fragment, start, end }: LocatedDefinition, changes: readonly Change[]): string {
  const { text } = fragment.text;
  return applyChanges(text, changes, lineStart(text, start), lineEnd(text, end));
}

function fits(definition: LocatedDefinition, changes: readonly Change[]): boolean {
  const { block, document } = definition.fragment;
  // A grammar file has no limit of its own, but a draft may include it.
  const width = Math.min(block.width, document.format.width + 3);
  const overlong = (text: string) =>
    text.split("\n").filter((line) => widthOf(line.trimEnd()) > width).length;
  return overlong(changed(definition, changes)) <= overlong(changed(definition, []));
}

function parses(definition: LocatedDefinition, changes: readonly Change[]): boolean {
  const { definitions, strays } = parse(changed(definition, changes));
  return strays.length === 0 && definitions.length === 1 && !definitions[0]!.broken;
}

const isBar = ({ text }: Token) => text === "|";

const joining = new WeakMap<Fragment, boolean>();

/** Nobody lists one alternative twice, so in a block with `a | a` the bars join fields. */
function joinsWithBars(fragment: Fragment): boolean {
  const repeatsItself = (node: Expression) =>
    node.kind === "alternation" &&
    distinctForms(node.items, (one) => one).length < node.items.length;
  return cached(joining, fragment, () =>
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
