// What each writer is meant to do, for `carryOut` to hold it to.

import type { Grammar } from "../grammar/grammar.js";
import type { Layout } from "../project/settings.js";
import type { Edit } from "../source/edit.js";
import { updateAppendix } from "../writers/appendix.js";
import { format } from "../writers/format.js";
import { link, type LinkOptions } from "../writers/link.js";
import { refreshBody } from "../writers/refresh.js";
import type { Upkeep } from "../writers/stale.js";
import { isCopy } from "../writers/stops.js";
import type { Plan } from "./revise.js";

function planOf(
  grammar: Grammar,
  write: (grammar: Grammar) => readonly Edit[],
  rest: Partial<Plan> = {},
): Plan {
  return { edits: write(grammar), again: write, ...rest };
}

export function appendixPlan(grammar: Grammar, upkeep: Upkeep = {}): Plan {
  return planOf(grammar, (current) => updateAppendix(current, upkeep), {
    changes: ({ fragment }) => isCopy(grammar, fragment),
  });
}

/** The file given with `--against` comes after the document's own appendix, and is the master. */
export function refreshPlan(grammar: Grammar): Plan {
  return planOf(grammar, (current) => refreshBody(current, current.collections.at(-1)!), {
    changes: ({ fragment }) => !isCopy(grammar, fragment),
  });
}

export function linkPlan(grammar: Grammar, options: LinkOptions): Plan {
  return planOf(grammar, (current) => link(current, options));
}

export function formatPlan(grammar: Grammar, layout: Partial<Layout>): Plan {
  const keepsWidth = (layout.width ?? 0) <= grammar.document.format.width;
  return planOf(grammar, (current) => format(current, layout), { keepsWidth });
}
