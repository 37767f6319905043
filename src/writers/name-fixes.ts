import type { Range } from "../abnf/tree.js";
import { spansBlocks } from "../grammar/fragments.js";
import type { Placed } from "../grammar/grammar.js";
import { lineEnd } from "../source/file.js";
import type { Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";

/** A name as it stands in a definition. */
export interface Use extends Range {
  readonly name: string;
  readonly definition: Placed;
}

/** Never safe: even a difference in letter case may show that another rule was meant. */
export function renaming(uses: readonly Use[], text: string): Fix[] {
  const changes = uses.map(
    ({ definition, start, end }) => [definition.fragment.text, { start, end, text }] as const,
  );
  if (!changes.every((change) => canRewrite(...change))) return [];
  return [
    {
      title: `Change to "${text}"`,
      safe: false,
      edits: changes.map((change) => rewrite(...change)),
    },
  ];
}

export function creating({ name, definition }: Use): Fix[] {
  const { text } = definition.fragment;
  const end = lineEnd(text.text, definition.end);
  const change = {
    start: end,
    end,
    text: `\n${" ".repeat(definition.indent)}${name} = <to be defined>`,
  };
  if (!canRewrite(text, change) || spansBlocks(definition)) return [];
  return [{ title: `Create the rule "${name}"`, safe: false, edits: [rewrite(text, change)] }];
}
