import { writeLinks } from "../../actions/write.js";
import type { LinkOptions } from "../../writers/link.js";
import { deliverResult, type EditOptions } from "../apply.js";
import { loadDraft } from "../input.js";

interface LinkFlags extends EditOptions, LinkOptions {
  readonly perRule?: boolean;
  readonly perBlock?: boolean;
}

export async function linkCommand(path: string, options: LinkFlags): Promise<number> {
  const draft = await loadDraft(path, { ...options, editing: true });
  const style = options.perRule ? "per-rule" : options.perBlock ? "per-block" : undefined;
  return deliverResult(draft, await writeLinks(draft, { ...options, style }), options);
}
