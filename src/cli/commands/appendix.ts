import { obstaclesTo } from "../../actions/obstacles.js";
import { appendixPlan } from "../../actions/plans.js";
import { crossCheck } from "../../language/cross-check.js";
import { isOnlySpeltInCopy } from "../../writers/appendix.js";
import { apply, type EditOptions } from "../apply.js";
import { loadDraft, tellNothingFound } from "../input.js";
import { isRefused } from "../render.js";
import { tell } from "../terminal.js";

export async function appendix(
  path: string,
  options: EditOptions & { prune?: boolean },
): Promise<number> {
  const draft = await loadDraft(path, { ...options, editing: true });
  const { grammar } = draft;
  if (isRefused(obstaclesTo("appendix", draft))) return 1;
  if (grammar.rules.length === 0) return tellNothingFound(grammar);
  const pairings = grammar.collections.flatMap((one) => crossCheck(grammar, one).pairings);
  for (const { copy } of pairings.filter(isOnlySpeltInCopy)) {
    tell(`the body has only prose for "${copy.name}", so its copy is left as it is`);
  }
  return apply(draft, appendixPlan(grammar, options.prune), options);
}
