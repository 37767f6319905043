import { dirname } from "pathe";
import { type CheckChoices, runChecks } from "../actions/check.js";
import { dependsOn, type Draft, type Loader } from "../grammar/load.js";
import { plainRulesIn } from "../judge/unread.js";
import { isWithin } from "../project/boundary.js";
import { excludedBy } from "../project/exclude.js";
import { isSettings } from "../project/settings.js";
import type { Format } from "../readers/format.js";
import { formats, hasDocumentExtension, isGenerated, roleInFolder } from "../readers/formats.js";
import { NotText } from "../source/encoding.js";
import type { SourceFile } from "../source/file.js";
import { readFile } from "../source/host.js";
import { loaderFor, type ReadOptions, sourceOf } from "./input.js";
import { nextStep } from "./next-step.js";
import { reporters } from "./reporters.js";
import type { Targets, Task } from "./targets.js";
import { explain } from "./terminal.js";

/** What is the same for every file of a run. It is plain data, so that a worker can be given it. */
export interface Job extends ReadOptions, CheckChoices {
  readonly format: keyof typeof reporters;
  readonly verbose?: boolean;
  readonly strict?: boolean;
  readonly fix?: boolean;
  readonly colour: boolean;
  /** If given, what that revision had too does not fail. */
  readonly since?: string;
}

export interface Outcome {
  readonly status: "checked" | "skipped" | "put-off" | "failed";
  readonly output?: string;
  /** For standard error. */
  readonly message?: string;
  readonly included?: readonly string[];
  /** The output, where the document has nothing that is worth a place among many. */
  readonly aside?: string;
  readonly counts?: { readonly rules: number; readonly errors: number; readonly warnings: number };
  readonly fails?: boolean;
  /** For a commit that is refused, what to run. */
  readonly nextStep?: string;
}

/** A script is source code, and YAML is data, whatever their names. */
function mayHideRules({ text }: SourceFile): boolean {
  return !/^(#!|%YAML)/.test(text) && plainRulesIn(text).length > 0 && !isGenerated(text);
}

export class Checker {
  private readonly loader: Loader;

  private readonly earlierLoader: Loader | undefined;

  constructor(
    private readonly job: Job,
    private readonly targets: Omit<Targets, "tasks">,
  ) {
    this.loader = loaderFor(job, targets.host);
    this.earlierLoader = targets.earlier && loaderFor(job, targets.earlier.host);
  }

  async run(task: Task): Promise<Outcome> {
    try {
      return await this.check(task);
    } catch (error) {
      return { status: "failed", message: explain(error) };
    }
  }

  private async check({ path, origin }: Task): Promise<Outcome> {
    const settings = await this.loader.settingsOf(path);
    if (origin === "found" && excludedBy(settings)(path)) return { status: "skipped" };
    const file = await this.read(path, origin);
    if (!file) return { status: "skipped" };
    const role = origin === "named" ? "document" : roleInFolder(file);
    if (role === "other" && !mayHideRules(file)) return { status: "skipped" };
    if (role !== "document" && origin === "found") return { status: "put-off" };
    return this.examine(file, origin, role === "other" ? formats.unread : undefined);
  }

  private async examine(
    file: SourceFile,
    origin: Task["origin"],
    format?: Format,
  ): Promise<Outcome> {
    const { job } = this;
    const loaded = await this.loader.load(file, format);
    const { included } = loaded;
    if (!this.isAffected(loaded)) return { status: "skipped", included };
    const earlier =
      this.earlierLoader &&
      (await (
        await import("../node/history.js")
      ).formerDraft(this.targets.earlier!, this.earlierLoader, file.path, format));
    const check = (one: Draft) => runChecks(one, job, earlier);
    const { draft, message } = job.fix
      ? await (await import("./fix.js")).fix(loaded, check)
      : { draft: loaded };
    const findings = check(draft);
    const count = (severity: string) =>
      findings.filter((finding) => finding.severity === severity).length;
    const render = () =>
      reporters[job.format].file(draft, findings, {
        colour: job.colour,
        verbose: job.verbose ?? false,
      });
    const faults = findings.filter(
      ({ severity, old }) =>
        (severity === "error" || (job.strict && severity === "warning")) && !(old && job.since),
    );
    const { changed, unstaged = [] } = this.targets;
    const hasRules = draft.grammar.rules.length > 0;
    const worthShowing =
      job.format !== "text" ||
      count("error") + count("warning") > 0 ||
      (job.verbose && (hasRules || findings.length > 0));
    return {
      status: "checked",
      ...(worthShowing
        ? { output: render() }
        : (hasRules || origin === "named") && { aside: render() }),
      ...(message && { message }),
      included,
      fails: faults.length > 0,
      ...(changed &&
        faults.length > 0 && { nextStep: nextStep(draft, faults, unstaged, earlier?.grammar) }),
      counts: {
        rules: draft.grammar.rules.length,
        errors: count("error"),
        warnings: count("warning"),
      },
    };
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

  private isAffected(draft: Draft): boolean {
    const { changed, host } = this.targets;
    if (!changed) return true;
    const self = host.realPath(draft.grammar.document.file.path);
    return changed.some(
      (path) =>
        path === self ||
        dependsOn(draft, path) ||
        (isSettings(path) && isWithin(dirname(path), self)),
    );
  }
}
