import { obstacles } from "../../checks/obstacles.js";
import { type Grammar, isOwn, type Rule } from "../../grammar/grammar.js";
import { usesOf } from "../../grammar/graph.js";
import { crossCheck } from "../../language/copies.js";
import { InputError } from "../../source/error.js";
import { refreshBody } from "../../writers/refresh.js";
import { apply, type EditOptions } from "../apply.js";
import { isEmpty, loadDraft } from "../input.js";
import { isRefused } from "../render.js";
import { tell } from "../terminal.js";

/** The file given with `--against` comes after the document's own appendix. */
const masterOf = (grammar: Grammar) => grammar.collections.at(-1);

export async function refresh(path: string, options: EditOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const master = masterOf(grammar);
  if (isRefused(obstacles.refreshing(draft, master)) || isEmpty(grammar)) return 1;
  if (!master) {
    throw new InputError(
      `${grammar.document.file.path} has no collected grammar to refresh from; give one with --against`,
    );
  }

  const { missing, pairings } = crossCheck(grammar, master);
  const used = new Set(pairings.flatMap(({ copy, original }) => (original ? usesOf(copy) : [])));
  list("not in the collected grammar, so left as they are", missing);
  list(
    "used by the refreshed rules, but not in the document",
    master.copies.filter((copy) => used.has(copy) && !isOwn(grammar, copy)),
  );
  return apply(draft, (current) => refreshBody(current, masterOf(current)!), options);
}

function list(what: string, rules: readonly Rule[]): void {
  if (rules.length > 0) tell(`${what}: ${rules.map(({ name }) => name).join(", ")}`);
}
