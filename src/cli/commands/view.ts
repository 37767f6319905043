import { runChecks } from "../../actions/check.js";
import { readingErrors } from "../../actions/obstacles.js";
import { diskHost } from "../../node/disk.js";
import { articleOf } from "../../view/content/article.js";
import { page } from "../../view/page.js";
import { loadDraft, type ReadOptions } from "../input.js";
import { showObstacles } from "../render.js";
import { emit } from "../save.js";

/** A draft with errors still gets its page, which shows them. Only malformed XML has no text to show. */
export async function view(
  path: string,
  options: ReadOptions & { output?: string },
): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const errors = readingErrors(draft);
  showObstacles(errors);
  if (errors.some(({ code }) => code === "malformed-document")) return 1;
  emit(draft, [
    {
      path: options.output ?? "-",
      content: await page(grammar, articleOf(grammar.document, diskHost), runChecks(draft)),
    },
  ]);
  return 0;
}
