import { obstaclesTo } from "../../actions/obstacles.js";
import { formatPlan } from "../../actions/plans.js";
import type { Layout } from "../../project/settings.js";
import { requireEditable } from "../../writers/new-blocks.js";
import { apply, type EditOptions } from "../apply.js";
import { loadDraft } from "../input.js";
import { isRefused } from "../render.js";
import { explain, tell } from "../terminal.js";

type FormatOptions = EditOptions & Partial<Layout>;

/** One file that fails does not stop the others. */
export async function format(paths: readonly string[], options: FormatOptions): Promise<number> {
  let worst = 0;
  for (const path of paths) {
    const status = await formatOne(path, options).catch((error: unknown) => {
      tell(explain(error));
      return 2;
    });
    worst = Math.max(worst, status);
  }
  return worst;
}

async function formatOne(path: string, options: FormatOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  requireEditable(draft.grammar.document);
  if (isRefused(obstaclesTo("format", draft))) return 1;
  return apply(draft, formatPlan(draft.grammar, { ...draft.settings.format, ...options }), options);
}
