import { obstacles } from "../../checks/obstacles.js";
import { updateAppendix } from "../../writers/appendix.js";
import { apply, type EditOptions } from "../apply.js";
import { isEmpty, loadDraft } from "../input.js";
import { isRefused } from "../render.js";

export async function appendix(
  path: string,
  options: EditOptions & { prune?: boolean },
): Promise<number> {
  const draft = await loadDraft(path, options);
  if (isRefused(obstacles.updatingAppendix(draft)) || isEmpty(draft.grammar)) return 1;
  return apply(draft, (grammar) => updateAppendix(grammar, options.prune), options);
}
