import { unsoundness } from "../../actions/obstacles.js";
import { diff as compareRevisions, type Difference } from "../../language/diff.js";
import { showWitness } from "../../language/wording.js";
import { groupBy } from "../../source/collections.js";
import { loadDraft, nothingFound, type ReadOptions } from "../input.js";
import { showObstacles } from "../render.js";
import { oneLine, output, tell } from "../terminal.js";

export interface DiffOptions extends ReadOptions {
  readonly verbose?: boolean;
  readonly format: "text" | "json";
}

export async function diff(
  oldPath: string,
  newPath: string,
  options: DiffOptions,
): Promise<number> {
  const drafts = [await loadDraft(oldPath, options), await loadDraft(newPath, options)] as const;
  const errors = drafts.flatMap((draft) => unsoundness(draft));
  showObstacles(errors);
  const faulty = errors.some(({ severity }) => severity === "error");
  for (const { grammar } of drafts) if (grammar.rules.length === 0) tell(nothingFound(grammar));
  const rules = compareRevisions(drafts[0].grammar, drafts[1].grammar);
  if (options.format === "json") {
    output(`${JSON.stringify({ rules }, null, 2)}\n`);
  } else {
    // What was edited comes before what merely follows from it.
    const shown = rules
      .filter(({ status, proseDiffers }) => options.verbose || proseDiffers || status !== "same")
      .sort((a, b) => Number(a.through !== undefined) - Number(b.through !== undefined));
    const counts = Array.from(
      groupBy(rules, ({ status }) => status),
      ([status, group]) => `${group.length} ${status}`,
    );
    output([...shown.flatMap(show), counts.join(", ")].map((line) => `${line}\n`).join(""));
  }
  return faulty || rules.some(({ status }) => status !== "same") ? 1 : 0;
}

function show({
  rule,
  grammar,
  status,
  proseDiffers,
  onlyOld,
  onlyNew,
  through,
}: Difference): string[] {
  const unsure =
    status === "undecided"
      ? ["  there is neither a proof that they agree nor a string that tells them apart"]
      : [];
  return [
    `${rule}${grammar ? ` in ${oneLine(grammar)}` : ""}: ${status}${proseDiffers ? ", but for its prose" : ""}${through?.length ? ` (through ${through.join(", ")})` : ""}`,
    ...(onlyOld ? [`  only the old matches ${showWitness(onlyOld)}`] : []),
    ...(onlyNew ? [`  only the new matches ${showWitness(onlyNew)}`] : []),
    ...unsure,
  ];
}
