import { rfcLabel } from "../grammar/published.js";
import type { Use } from "../grammar/resolution.js";
import { spansBlocks } from "../judge/fragment.js";
import { isEditable } from "../readers/document.js";
import { lineEnd } from "../source/file.js";
import type { Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";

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

/** A new rule after the one that needs it: a stub, or an import from `rfc`. */
export function creating({ name, definition }: Use, rfc?: string): Fix[] {
  const [prose, title] = rfc
    ? [`${name}, see [${rfc.toUpperCase()}]`, `Import "${name}" from ${rfcLabel(rfc)}`]
    : ["to be defined", `Create the rule "${name}"`];
  const { text } = definition.fragment;
  const end = lineEnd(text.text, definition.end);
  const change = {
    start: end,
    end,
    text: `\n${" ".repeat(definition.indent)}${name} = <${prose}>`,
  };
  if (
    !canRewrite(text, change) ||
    spansBlocks(definition) ||
    !isEditable(definition.fragment.document)
  ) {
    return [];
  }
  return [{ title, safe: false, edits: [rewrite(text, change)] }];
}
