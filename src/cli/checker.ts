import { dirname } from "pathe";
import { type CheckChoices, runChecks } from "../actions/check.js";
import { dependsOn, type Draft, type Loader } from "../grammar/load.js";
import { isWithin } from "../project/boundary.js";
import { excludedBy } from "../project/exclude.js";
import { isSettings, type Settings } from "../project/settings.js";
import { mayNameFiles, roleOf } from "../readers/formats.js";
import { NotText } from "../source/encoding.js";
import type { SourceFile } from "../source/file.js";
import { type Host, readFile } from "../source/host.js";
import { loaderFor, type ReadOptions, sourceOf } from "./input.js";
import { reporters } from "./reporters.js";
import { explain } from "./terminal.js";

/** What is the same for every file of a run. It is plain data, so that a worker can be given it. */
export interface Job extends ReadOptions, CheckChoices {
  readonly format: keyof typeof reporters;

  readonly verbose?: boolean;
  readonly fix?: boolean;
  readonly colour: boolean;
  /** Real paths. If given, only documents that are or draw on one of these are checked. */
  readonly changed?: readonly string[];
}

export interface Task {
  readonly path: string;
  /** Named by the user; found in a folder; or found, put off, and included by no document. */
  readonly origin: "named" | "found" | "leftover";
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
}

export class Checker {
  private readonly loader: Loader;

  constructor(
    private readonly job: Job,
    private readonly host: Host,
  ) {
    this.loader = loaderFor(job, host);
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
    if (!file || !this.mayBeAffected(file, settings)) return { status: "skipped" };
    const role = origin === "found" ? roleOf(file) : "document";
    if (role !== "document") return { status: role === "part" ? "put-off" : "skipped" };
    return this.examine(file, origin);
  }

  private async examine(file: SourceFile, origin: Task["origin"]): Promise<Outcome> {
    const { job } = this;
    let draft = await this.loader.load(file);
    const { included } = draft;
    if (!this.isAffected(draft)) return { status: "skipped", included };
    let findings = runChecks(draft, job);
    let message: string | undefined;
    if (job.fix) {
      ({ draft, message } = await (await import("./fix.js")).fix(draft, findings));
      if (message) findings = runChecks(draft, job);
    }
    const count = (severity: string) =>
      findings.filter((finding) => finding.severity === severity).length;
    const render = () =>
      reporters[job.format].file(draft, findings, {
        colour: job.colour,
        verbose: job.verbose ?? false,
      });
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
      counts: {
        rules: draft.grammar.rules.length,
        errors: count("error"),
        warnings: count("warning"),
      },
    };
  }

  /** A file that is no text is an error only if the user named it. */
  private async read(path: string, origin: Task["origin"]): Promise<SourceFile | undefined> {
    const source = await sourceOf(path);
    try {
      return typeof source === "string" ? readFile(this.host, source) : source;
    } catch (error) {
      if (origin === "named" || !(error instanceof NotText)) throw error;
      return undefined;
    }
  }

  /** Spares most of the files of a large repository from being parsed. */
  private mayBeAffected(file: SourceFile, { path, imports, library }: Settings): boolean {
    const { changed, against, import: given = [] } = this.job;
    if (!changed || mayNameFiles(file) || library.length > 0 || roleOf(file) === "part") {
      return true;
    }
    const sources = [file.path, path ?? [], against ?? [], imports, given].flat();
    return (
      sources.some((source) => changed.includes(this.host.realPath(source))) ||
      changed.some(isSettings)
    );
  }

  private isAffected(draft: Draft): boolean {
    const { changed } = this.job;
    if (!changed) return true;
    const self = this.host.realPath(draft.grammar.document.file.path);
    return changed.some(
      (path) =>
        path === self ||
        dependsOn(draft, path) ||
        (isSettings(path) && isWithin(dirname(path), self)),
    );
  }
}
