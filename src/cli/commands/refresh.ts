import { writeBody } from "../../actions/write.js";
import { deliverResult, type EditOptions } from "../apply.js";
import { loadDraft } from "../input.js";

export async function refreshCommand(path: string, options: EditOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  return deliverResult(draft, await writeBody(draft), options);
}
