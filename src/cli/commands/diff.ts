import { errorsInMeaning, readingErrors } from "../../actions/obstacles.js";
import { ownRules } from "../../grammar/grammar.js";
import type { Draft } from "../../grammar/load.js";
import { diff as compareGrammars, type Difference } from "../../language/diff.js";
import { InputError } from "../../source/error.js";
import type { RatedFinding } from "../../source/finding.js";
import { countsOf, entriesFor } from "../reporters/changes.js";
import { loadDraft, nothingFound, type ReadOptions } from "../input.js";
import { showObstacles } from "../reporters/render.js";
import { output, printMessage } from "../terminal.js";

export interface DiffFlags extends ReadOptions {
  readonly since?: string;
  readonly verbose?: boolean;
  readonly format: "text" | "json" | "markdown";
}

interface Compared {
  readonly path: string;
  readonly after: Draft | undefined;
  /** The findings that make the meaning of `after` uncertain. */
  readonly obstacles: readonly RatedFinding[];
  readonly rules: readonly Difference[];
}

export async function diffCommand(paths: readonly string[], options: DiffFlags): Promise<number> {
  return options.since === undefined
    ? diffTwoFiles(paths, options)
    : diffSince(options.since, paths, options);
}

async function diffTwoFiles(paths: readonly string[], options: DiffFlags): Promise<number> {
  const [oldPath, path, ...others] = paths;
  if (oldPath === undefined || path === undefined || others.length > 0) {
    throw new InputError("give two files, the old and the new, or use --since with a git revision");
  }
  const [before, after] = [await loadDraft(oldPath, options), await loadDraft(path, options)];
  const [oldObstacles, obstacles] = [errorsInMeaning(before), errorsInMeaning(after)];
  const errors = [...oldObstacles, ...obstacles];
  showObstacles(errors);
  for (const { grammar } of [before, after]) {
    if (grammar.rules.length === 0) printMessage(nothingFound(grammar));
  }
  const rules = compareDrafts(before, after);
  if (options.format === "json") output(asJson({ rules }));
  else output(describeComparison({ path, after, obstacles, rules }, options));
  return errors.some(isError) || rules.some(differs) ? 1 : 0;
}

async function diffSince(
  revision: string,
  paths: readonly string[],
  options: DiffFlags,
): Promise<number> {
  const { changedDraftPairs } = await import("../git/draft-pairs.js");
  const files: Compared[] = [];
  for await (const { path, before, after } of changedDraftPairs(revision, paths, options)) {
    const rules =
      before && after
        ? compareDrafts(before, after)
        : [...allRulesAs("removed", before), ...allRulesAs("added", after)];
    if (!rules.some((one) => differs(one) || one.proseDiffers)) continue;
    const obstacles = after ? errorsInMeaning(after) : [];
    showObstacles(obstacles);
    if (before && isIncomplete(before)) {
      printMessage(`${path} could not be read in full as it was in ${revision}`);
    }
    files.push({ path, after, obstacles, rules });
  }
  if (options.format === "json") {
    output(asJson({ files: files.map(({ path, rules }) => ({ path, rules })) }));
  } else {
    const heading = (path: string) =>
      options.format === "markdown" ? `### ${asCode(path)}\n\n` : `${path}\n`;
    const sections = files.map((file) => heading(file.path) + describeComparison(file, options));
    output(sections.join("\n") || `No rule has changed since ${revision}.\n`);
  }
  return files.some(({ rules }) => rules.some(differs)) ? 1 : 0;
}

/** A rule that is missing from a version is not called added or removed if it may be unread. */
function compareDrafts(before: Draft, after: Draft): Difference[] {
  const isInDoubt = { added: isIncomplete(before), removed: isIncomplete(after) };
  return compareGrammars(before.grammar, after.grammar).map((one) =>
    (one.status === "added" || one.status === "removed") &&
    isInDoubt[one.status] &&
    !(one.renamedFrom ?? one.renamedTo)
      ? { ...one, status: "undecided" }
      : one,
  );
}

function isIncomplete(draft: Draft): boolean {
  return readingErrors(draft).some(isError);
}

function allRulesAs(status: "added" | "removed", draft: Draft | undefined): Difference[] {
  return (draft ? ownRules(draft.grammar) : []).map(({ name }) => ({ rule: name, status }));
}

function isError({ severity }: RatedFinding): boolean {
  return severity === "error";
}

function differs({ status }: Difference): boolean {
  return status !== "same";
}

function describeComparison(
  { after, obstacles, rules }: Compared,
  { format, verbose }: DiffFlags,
): string {
  const isMarkdown = format === "markdown";
  const bullet = isMarkdown ? "- " : "";
  const lines = entriesFor(rules, after?.grammar, isMarkdown ? asCode : String, verbose).flatMap(
    ({ title, details }) => [bullet + title, ...details.map((line) => `  ${bullet}${line}`)],
  );
  if (!isMarkdown) return `${[...lines, countsOf(rules)].join("\n")}\n`;
  // The errors themselves go to standard error, which the reader of a pull request does not see.
  const caveat = obstacles.some(isError)
    ? ["", "The new version has errors, which `rfc-abnf check` shows."]
    : [];
  return `${[...lines, "", countsOf(rules), ...caveat].join("\n")}\n`;
}

/** A Markdown code span needs more backticks around it than it has in a row. */
function asCode(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const ticks = "`".repeat(longestRun + 1);
  return longestRun > 0 ? `${ticks} ${text} ${ticks}` : `\`${text}\``;
}

function asJson(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
