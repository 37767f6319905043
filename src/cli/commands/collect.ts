import { leftOutFindings, obstaclesToCollecting } from "../../actions/obstacles.js";
import { withSeverity } from "../../source/finding.js";
import { ruleIndexOf } from "../../writers/anchors.js";
import {
  collect as collectRules,
  collectFormats,
  type CollectOptions as Choice,
} from "../../writers/collect.js";
import { standaloneWarnings } from "../../writers/standalone.js";
import { loadDraft, type ReadOptions, tellNothingFound } from "../input.js";
import { isRefused, showObstacles } from "../reporters/render.js";
import { emit } from "../save.js";
import { printMessage } from "../terminal.js";

export interface CollectFlags extends ReadOptions, Choice {
  readonly output?: string;
  readonly anchors?: string;
  readonly force?: boolean;
  readonly format: keyof typeof collectFormats;
}

export async function collectCommand(path: string, options: CollectFlags): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const { entries, clashes } = collectRules(grammar, options);
  const errors = [...obstaclesToCollecting(draft, options.name), ...clashes.map(withSeverity)];
  if (options.force) showObstacles(errors);
  else if (isRefused(errors, ", or use --force")) return 1;
  if (grammar.rules.length === 0) return tellNothingFound(grammar);
  showObstacles(leftOutFindings(draft));
  if (options.standalone) standaloneWarnings(entries).forEach((gap) => printMessage(gap));
  const anchors = options.anchors
    ? [
        {
          path: options.anchors,
          content: `${JSON.stringify({ rules: ruleIndexOf(grammar, entries) }, null, 2)}\n`,
        },
      ]
    : [];
  emit(draft, [
    { path: options.output ?? "-", content: collectFormats[options.format](entries, grammar) },
    ...anchors,
  ]);
  return 0;
}
