import { obstaclesTo } from "../../actions/obstacles.js";
import { linkPlan } from "../../actions/plans.js";
import { deadLinks, type LinkOptions } from "../../writers/link.js";
import { apply, type EditOptions } from "../apply.js";
import { loadDraft } from "../input.js";
import { isRefused } from "../render.js";
import { tell } from "../terminal.js";

export async function link(path: string, options: EditOptions & LinkOptions): Promise<number> {
  const draft = await loadDraft(path, { ...options, editing: true });
  const { grammar } = draft;
  if (isRefused(obstaclesTo("link", draft))) return 1;
  for (const { name, nameAt } of deadLinks(grammar)) {
    const { file, start } = grammar.document.source.span(nameAt);
    tell(`${file.describe(start)}: "${name}" is no longer a rule, so its link goes`);
  }
  return apply(draft, linkPlan(grammar, options), options);
}
