// The writers, for a front end that wants a result or one reason why there is none.

import type { Draft } from "../grammar/load.js";
import { InputError } from "../source/error.js";
import { type Finding, messageOf } from "../source/finding.js";
import { collect, collectFormats, type CollectOptions } from "../writers/collect.js";
import { obstaclesTo, obstaclesToCollecting } from "./obstacles.js";
import { appendixPlan } from "./plans.js";
import { carryOut, type Plan, type Revised } from "./revise.js";

export function refuse([first]: readonly Finding[]): void {
  if (first) throw new InputError(messageOf(first), first.at);
}

export function collectedText(
  draft: Draft,
  { force, ...choice }: CollectOptions & { readonly force?: boolean } = {},
): string {
  const { entries, clashes } = collect(draft.grammar, choice);
  if (!force) refuse([...obstaclesToCollecting(draft, choice.name), ...clashes]);
  return entries.length > 0 ? collectFormats.abnf(entries) : "";
}

export async function mendAppendix(draft: Draft): Promise<Revised & Pick<Plan, "edits">> {
  refuse(obstaclesTo("appendix", draft));
  if (draft.grammar.rules.length === 0) {
    throw new InputError("no ABNF was found, so there is nothing to collect");
  }
  const plan = appendixPlan(draft.grammar);
  return { ...(await carryOut(draft, plan)), edits: plan.edits };
}
