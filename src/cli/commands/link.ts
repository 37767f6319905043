import { obstacles } from "../../checks/obstacles.js";
import { link as addLinks } from "../../writers/link.js";
import { apply, type EditOptions } from "../apply.js";
import { loadDraft } from "../input.js";
import { isRefused } from "../render.js";
import { tell } from "../terminal.js";

export async function link(
  path: string,
  options: EditOptions & { auto?: boolean },
): Promise<number> {
  const draft = await loadDraft(path, options);
  if (isRefused(obstacles.linking(draft))) return 1;
  for (const { name, nameAt } of addLinks(draft.grammar).unlinked) {
    const { file, start } = draft.grammar.document.source.span(nameAt);
    tell(`${file.describe(start)}: "${name}" is no longer a rule, so its link goes`);
  }
  return apply(draft, (grammar) => addLinks(grammar, options.auto).edits, options);
}
