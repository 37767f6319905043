import { nodesOf } from "../../abnf/tree.js";
import { leftOut, obstaclesToCollecting } from "../../actions/obstacles.js";
import type { Rule } from "../../grammar/grammar.js";
import { targetOf } from "../../grammar/graph.js";
import { proseImport } from "../../judge/claims.js";
import { rated } from "../../source/finding.js";
import { indexOf } from "../../writers/anchors.js";
import {
  type CollectOptions as Choice,
  collectFormats,
  collect as collectRules,
} from "../../writers/collect.js";
import { loadDraft, type ReadOptions, tellNothingFound } from "../input.js";
import { isRefused, showObstacles } from "../render.js";
import { emit } from "../save.js";
import { tell } from "../terminal.js";

export interface CollectOptions extends ReadOptions, Choice {
  readonly output?: string;
  readonly anchors?: string;
  readonly force?: boolean;
  readonly format: keyof typeof collectFormats;
}

export async function collect(path: string, options: CollectOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const { entries, clashes } = collectRules(grammar, options);
  const errors = [...obstaclesToCollecting(draft, options.name), ...clashes.map(rated)];
  if (options.force) showObstacles(errors);
  else if (isRefused(errors, ", or use --force")) return 1;
  if (grammar.rules.length === 0) return tellNothingFound(grammar);
  showObstacles(leftOut(draft));
  if (options.standalone) {
    const missing = new Set(entries.flatMap(({ rule }) => [...unresolvedIn(rule)]));
    if (missing.size > 0) {
      tell(
        `not at hand, so not added: ${[...missing].join(", ")}; try "rfc-abnf fetch", --import or --library`,
      );
    }
  }
  const anchors = options.anchors
    ? [
        {
          path: options.anchors,
          content: `${JSON.stringify({ rules: indexOf(grammar, entries) }, null, 2)}\n`,
        },
      ]
    : [];
  emit(draft, [
    { path: options.output ?? "-", content: collectFormats[options.format](entries, grammar) },
    ...anchors,
  ]);
  return 0;
}

function* unresolvedIn(rule: Rule): Generator<string> {
  if (rule.extension && !rule.scope.baseOf(rule.name)) yield rule.name;
  for (const node of nodesOf(rule.expression)) {
    if (targetOf(rule, node)) continue;
    if (node.kind === "reference") yield node.name;
    else if (node.kind === "prose" && proseImport(node, rule.definitions[0]!)) yield rule.name;
  }
}
