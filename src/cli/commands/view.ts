import { readingErrors } from "../../actions/obstacles.js";
import { diskHost } from "../../node/disk.js";
import { renderPage } from "../../view/page.js";
import { loadDraft, type ReadOptions } from "../input.js";
import { showObstacles } from "../reporters/render.js";
import { emit } from "../save.js";

export async function viewCommand(
  path: string,
  options: ReadOptions & { output?: string },
): Promise<number> {
  const draft = await loadDraft(path, options);

  const errors = readingErrors(draft);
  showObstacles(errors);
  if (errors.some(({ code }) => code === "malformed-document")) return 1;
  emit(draft, [
    {
      path: options.output ?? "-",
      content: renderPage(draft, diskHost),
    },
  ]);
  return 0;
}
