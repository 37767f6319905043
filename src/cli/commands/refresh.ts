import { obstaclesTo } from "../../actions/obstacles.js";
import { refreshPlan } from "../../actions/plans.js";
import { isOwn } from "../../grammar/grammar.js";
import { usesOf } from "../../grammar/graph.js";
import type { Rule } from "../../grammar/rule.js";
import { crossCheck } from "../../language/cross-check.js";
import { InputError } from "../../source/error.js";
import { apply, type EditOptions } from "../apply.js";
import { loadDraft, tellNothingFound } from "../input.js";
import { isRefused } from "../render.js";
import { tell } from "../terminal.js";

export async function refresh(path: string, options: EditOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const master = grammar.collections.at(-1);
  if (isRefused(obstaclesTo("refresh", draft))) return 1;
  if (grammar.rules.length === 0) return tellNothingFound(grammar);
  if (!master) {
    throw new InputError(
      `${grammar.document.file.path} has no collected grammar to refresh from; give one with --against`,
    );
  }

  const { missing, pairings } = crossCheck(grammar, master);
  const used = new Set(pairings.flatMap(({ copy, original }) => (original ? usesOf(copy) : [])));
  list("not in the collected grammar, so left as they are", missing);
  list(
    "used by the refreshed rules, but not in the document",
    master.copies.filter((copy) => used.has(copy) && !isOwn(grammar, copy)),
  );
  return apply(draft, refreshPlan(grammar), options);
}

function list(what: string, rules: readonly Rule[]): void {
  if (rules.length > 0) tell(`${what}: ${rules.map(({ name }) => name).join(", ")}`);
}
