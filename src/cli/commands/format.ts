import { writeLayout } from "../../actions/write.js";
import type { Layout } from "../../project/settings.js";
import { deliverResult, type EditOptions, forEachFile } from "../apply.js";
import { loadDraft } from "../input.js";

export function formatCommand(
  paths: readonly string[],
  options: EditOptions & Partial<Layout>,
): Promise<number> {
  return forEachFile(paths, async (path) => {
    const draft = await loadDraft(path, options);
    return deliverResult(draft, await writeLayout(draft, options), options);
  });
}
