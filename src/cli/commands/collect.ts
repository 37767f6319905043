import { leftOut, obstaclesToCollecting } from "../../actions/obstacles.js";
import { rated } from "../../source/finding.js";
import { indexOf } from "../../writers/anchors.js";
import {
  collect as collectRules,
  collectFormats,
  type CollectOptions as Choice,
} from "../../writers/collect.js";
import { gapsIn } from "../../writers/standalone.js";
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
  if (options.standalone) gapsIn(entries).forEach((gap) => tell(gap));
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
