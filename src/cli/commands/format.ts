import { obstaclesTo } from "../../actions/obstacles.js";
import { formatPlan } from "../../actions/plans.js";
import type { Layout } from "../../project/settings.js";
import { requireEditable } from "../../writers/new-blocks.js";
import { apply, type EditOptions, forEachFile } from "../apply.js";
import { loadDraft } from "../input.js";
import { isRefused } from "../render.js";

type FormatOptions = EditOptions & Partial<Layout>;

export function format(paths: readonly string[], options: FormatOptions): Promise<number> {
  return forEachFile(paths, (path) => formatOne(path, options));
}

async function formatOne(path: string, options: FormatOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  requireEditable(draft.grammar.document);
  if (isRefused(obstaclesTo("format", draft))) return 1;
  return apply(draft, formatPlan(draft.grammar, { ...draft.settings.format, ...options }), options);
}
