// Checks one file for the `check` command, and returns what to print and whether it fails.

import { dirname } from "pathe";
import { type CheckChoices, runChecks } from "../actions/check.js";
import { dependsOn, type Draft, type Loader } from "../grammar/load.js";
import { plainRulesIn } from "../judge/unread.js";
import { isWithin } from "../project/boundary.js";
import { excludedBy } from "../project/exclude.js";
import { isSettings } from "../project/find-settings.js";
import type { Format } from "../readers/format.js";
import {
  formats,
  hasDocumentExtension,
  isGeneratedText,
  roleInFolder,
} from "../readers/formats.js";
import { clearCaches } from "../source/cache.js";
import { NotText } from "../source/encoding.js";
import type { SourceFile } from "../source/file.js";
import type { RatedFinding } from "../source/finding.js";
import { readFile } from "../source/host.js";
import type { RevisionComparison } from "./git/comparison.js";
import { loaderFor, type ReadOptions, sourceOf } from "./input.js";
import { nextStep } from "./git/next-step.js";
import { reporters } from "./reporters/reporters.js";
import type { Targets, Task } from "./targets.js";
import { describeError } from "./terminal.js";

/**
 * The options that all files of a run share. They are plain data, so that they can be sent to a
 * worker thread.
 */
export interface CheckJob extends ReadOptions, CheckChoices {
  readonly format: keyof typeof reporters;
  readonly verbose?: boolean;
  readonly strict?: boolean;
  readonly fix?: boolean;
  readonly colour: boolean;
  /** A git revision. Findings that it already had do not fail the check. */
  readonly since?: string;
}

export interface FileOutcome {
  readonly status: "checked" | "skipped" | "put-off" | "failed";
  readonly output?: string;
  /** For standard error. */
  readonly message?: string;
  readonly included?: readonly string[];
  /** The output for a document with nothing to report. It is printed only if there is no other. */
  readonly quietSummary?: string;
  readonly counts?: { readonly rules: number; readonly errors: number; readonly warnings: number };
  readonly fails?: boolean;
  /** If the commit is refused, the command that the author should run next. */
  readonly nextStep?: string;
}

/** Whether a file seems to contain rules. Scripts and YAML never count, whatever their names. */
function looksLikeRules({ text }: SourceFile): boolean {
  return !/^(#!|%YAML)/.test(text) && plainRulesIn(text).length > 0 && !isGeneratedText(text);
}

export class Checker {
  private readonly loader: Loader;
  private comparison: RevisionComparison | undefined;

  constructor(
    private readonly job: CheckJob,
    private readonly targets: Omit<Targets, "tasks">,
  ) {
    this.loader = loaderFor(job, targets.host);
  }

  async run(task: Task): Promise<FileOutcome> {
    try {
      return await this.check(task);
    } catch (error) {
      return { status: "failed", message: describeError(error) };
    } finally {
      clearCaches();
    }
  }

  private async check({ path, origin }: Task): Promise<FileOutcome> {
    const settings = await this.loader.settingsOf(path);
    if (origin === "found" && excludedBy(settings)(path)) return { status: "skipped" };
    const file = await this.read(path, origin);
    if (!file) return { status: "skipped" };
    const role =
      origin === "named"
        ? "document"
        : ((await this.compare())?.roleOf(file) ?? roleInFolder(file));
    if (role === "other" && !looksLikeRules(file)) return { status: "skipped" };
    if (role !== "document" && origin === "found") return { status: "put-off" };
    return this.examine(file, origin, role === "other" ? formats.unread : undefined);
  }

  private async examine(
    file: SourceFile,
    origin: Task["origin"],
    format?: Format,
  ): Promise<FileOutcome> {
    const { job } = this;
    const loaded = await this.loader.load(file, format);
    const skipped = { status: "skipped", included: loaded.included } as const;
    const isAffected = this.isAffected(loaded);
    // A leftover file may be one chapter of a larger text. It can then be affected by a file that
    // it does not read, for example if a rule was removed there.
    if (!isAffected && origin !== "leftover") return skipped;
    const comparison = await this.compare();
    const earlier = await comparison?.formerDraft(file.path, format);
    if (!isAffected && !earlier) return skipped;
    const check = (one: Draft) => runChecks(one, job, earlier);
    const { draft, message } = job.fix
      ? await (await import("./fix.js")).fix(loaded, check)
      : { draft: loaded };
    const findings = (await comparison?.markMoved(draft, check(draft), earlier)) ?? check(draft);
    if (!isAffected && findings.every(({ old, severity }) => old || severity === "note")) {
      return skipped;
    }
    const outcome = {
      ...(await this.report(draft, findings, origin, earlier)),
      ...(message && { message }),
    };
    const changes = outcome.fails ? "" : await this.changesInMeaning(draft, earlier);
    if (!changes) return outcome;
    return { ...outcome, output: (outcome.output ?? outcome.quietSummary ?? "") + changes };
  }

  private async changesInMeaning(draft: Draft, earlier: Draft | undefined): Promise<string> {
    const isWanted =
      this.targets.changed && this.job.format === "text" && draft.settings.showChanges;
    if (!isWanted || !earlier) return "";
    return (await import("./reporters/changes.js")).changesForHook(earlier.grammar, draft.grammar);
  }

  private async report(
    draft: Draft,
    findings: readonly RatedFinding[],
    origin: Task["origin"],
    earlier: Draft | undefined,
  ): Promise<FileOutcome> {
    const { format, colour, strict, since, verbose = false } = this.job;
    const { changed, unstaged = [] } = this.targets;
    const isEdited = this.isEdited(draft);
    const fails = ({ severity, old }: RatedFinding) =>
      (severity === "error" || (strict === true && severity === "warning")) &&
      !(old && (since !== undefined || !isEdited));
    // The hook repeats an old finding only if it is an error in a document that the commit edits.
    const isQuiet = (one: RatedFinding) =>
      Boolean(changed && one.old) && !fails(one) && !(isEdited && one.severity === "error");
    const faults = findings.filter(fails);
    const count = (severity: string) => findings.filter((one) => one.severity === severity).length;
    const reporter = await reporters[format]();
    const render = () => reporter.file(draft, findings, { colour, verbose, isQuiet });
    const rules = draft.grammar.rules.length;
    const isWorthShowing =
      format !== "text" ||
      findings.some((one) => one.severity !== "note" && !isQuiet(one)) ||
      (verbose && rules + findings.length > 0);
    return {
      status: "checked",
      ...(isWorthShowing
        ? { output: render() }
        : (rules > 0 || origin === "named") && { quietSummary: render() }),
      included: draft.included,
      fails: faults.length > 0,
      ...(changed &&
        faults.length > 0 && { nextStep: nextStep(draft, faults, unstaged, earlier?.grammar) }),
      counts: { rules, errors: count("error"), warnings: count("warning") },
    };
  }

  /** The comparison code is imported lazily, only if there is an earlier revision. */
  private async compare(): Promise<RevisionComparison | undefined> {
    const { earlier } = this.targets;
    if (!earlier) return undefined;
    const { RevisionComparison } = await import("./git/comparison.js");
    return (this.comparison ??= new RevisionComparison(this.job, this.loader, earlier));
  }

  /** A file that is not text is an error only if the user named it. */
  private async read(path: string, origin: Task["origin"]): Promise<SourceFile | undefined> {
    const source = await sourceOf(path);
    try {
      return typeof source === "string" ? readFile(this.targets.host, source) : source;
    } catch (error) {
      const isForeign = error instanceof NotText || !hasDocumentExtension(path);
      if (origin === "named" || !isForeign) throw error;
      return undefined;
    }
  }

  /** Whether the change touches the document itself or a file that it includes. */
  private isEdited({ grammar, included }: Draft): boolean {
    const { changed, host } = this.targets;
    if (!changed) return true;
    const own = [host.realPath(grammar.document.file.path), ...included];
    return changed.some((path) => own.includes(path));
  }

  private isAffected(draft: Draft): boolean {
    const { changed, host } = this.targets;
    if (!changed) return true;
    const self = host.realPath(draft.grammar.document.file.path);
    const governs = (path: string) => isSettings(path) && isWithin(dirname(path), self);
    return this.isEdited(draft) || changed.some((path) => dependsOn(draft, path) || governs(path));
  }
}
