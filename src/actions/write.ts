// One action for each writer. The command, the language server and the web page all call these.

import { isOwn } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Draft } from "../grammar/load.js";
import { crossCheck } from "../language/cross-check.js";
import type { Layout } from "../project/settings.js";
import { InputError } from "../source/error.js";
import { format } from "../writers/format.js";
import { deadLinks, isPublishedHtml, link, type LinkOptions } from "../writers/link.js";
import { requireEditable } from "../writers/new-blocks.js";
import { refreshBody } from "../writers/refresh.js";
import { isCopy } from "../writers/stops.js";
import { obstaclesTo } from "./obstacles.js";
import { applyPlan, planOf } from "./revise.js";
import { noticeListing, NOTHING_FOUND, stoppedBy, type WriterResult } from "./writer-result.js";

export async function writeLinks(draft: Draft, options: LinkOptions = {}): Promise<WriterResult> {
  const { grammar } = draft;
  const { document } = grammar;
  const obstacles = obstaclesTo("link", draft);
  if (obstacles.length > 0) return stoppedBy(obstacles);
  const notices = deadLinks(grammar).map(({ name, nameAt }) => {
    const { file, start } = document.source.span(nameAt);
    return `${file.describe(start)}: "${name}" is no longer a rule, so its link is removed`;
  });
  if (document.markupWriter?.cannotLink) {
    notices.push(
      `any link in ${document.format.title} would change the published text, so only anchors are written; for links, run "rfc-abnf link" on the HTML that xml2rfc makes`,
    );
  }
  if (isPublishedHtml(document) && grammar.rules.length === 0) {
    notices.push(`${document.file.path} has no ABNF to link`);
  }
  const { revisions } = await applyPlan(
    draft,
    planOf(grammar, (one) => link(one, options)),
  );
  return { obstacles: [], notices, revisions };
}

export async function writeLayout(
  draft: Draft,
  given: Partial<Layout> = {},
): Promise<WriterResult> {
  const { grammar } = draft;
  requireEditable(grammar.document);
  const obstacles = obstaclesTo("format", draft);
  if (obstacles.length > 0) return stoppedBy(obstacles);
  const layout = { ...draft.settings.format, ...given };
  const keepsWidth = (layout.width ?? 0) <= grammar.document.format.width;
  const plan = planOf(grammar, (one) => format(one, layout), { keepsWidth });
  return { obstacles: [], notices: [], revisions: (await applyPlan(draft, plan)).revisions };
}

/**
 * Updates the body from the last collected grammar. A file given with `--against` comes after the
 * document's own appendix, so it takes priority.
 */
export async function writeBody(draft: Draft): Promise<WriterResult> {
  const { grammar } = draft;
  const obstacles = obstaclesTo("refresh", draft);
  if (obstacles.length > 0) return stoppedBy(obstacles);
  if (grammar.rules.length === 0) return NOTHING_FOUND;
  const master = grammar.collections.at(-1);
  if (!master) {
    throw new InputError(
      `${grammar.document.file.path} has no collected grammar to refresh from; give one with --against`,
    );
  }

  const { missing, pairings } = crossCheck(grammar, master);
  const used = new Set(pairings.flatMap(({ copy, original }) => (original ? usesOf(copy) : [])));
  const foreign = master.copies.filter((copy) => used.has(copy) && !isOwn(grammar, copy));
  const notices = [
    ...noticeListing("not in the collected grammar, so left as they are", missing),
    ...noticeListing("used by the refreshed rules, but not in the document", foreign),
  ];
  const plan = planOf(grammar, (one) => refreshBody(one, one.collections.at(-1)!), {
    mayChange: ({ fragment }) => !isCopy(grammar, fragment),
  });
  return { obstacles: [], notices, revisions: (await applyPlan(draft, plan)).revisions };
}
