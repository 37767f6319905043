import { dirname } from "pathe";
import { runChecks } from "../actions/check.js";
import type { Draft, Loader } from "../grammar/load.js";
import { findSettings } from "../project/settings.js";
import { mayNameFiles, roleOf } from "../readers/formats.js";
import { NotText } from "../source/encoding.js";
import type { SourceFile } from "../source/file.js";
import { type Host, readFile } from "../source/host.js";
import { loaderFor, type ReadOptions, sourceOf } from "./input.js";
import { reporters } from "./reporters.js";
import { explain } from "./terminal.js";

/** What is the same for every file of a run. It is plain data, so that a worker can be given it. */
export interface Job extends ReadOptions {
  readonly format: keyof typeof reporters;
  readonly start?: readonly string[];
  readonly verbose?: boolean;
  readonly fix?: boolean;
  readonly colour: boolean;
  /** Real paths. If given, only documents that are or draw on one of these are checked. */
  readonly changed?: ReadonlySet<string>;
}

export interface Task {
  readonly path: string;
  /** Named by the user; found in a folder; or found, put off, and included by no document. */
  readonly standing: "named" | "found" | "leftover";
}

export interface Outcome {
  readonly status: "checked" | "skipped" | "put-off" | "failed";
  readonly output?: string;
  /** For standard error. */
  readonly message?: string;
  readonly included?: readonly string[];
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

  private async check({ path, standing }: Task): Promise<Outcome> {
    const { job } = this;
    const file = await this.read(path, standing);
    if (!file || !this.mayBeAffected(file)) return { status: "skipped" };
    const role = standing === "found" ? roleOf(file) : "document";
    if (role !== "document") return { status: role === "part" ? "put-off" : "skipped" };

    let draft = await this.loader.load(file);
    const { included } = draft;
    if (!this.isAffected(draft)) return { status: "skipped", included };
    let findings = runChecks(draft, job.start);
    let message: string | undefined;
    if (job.fix) {
      ({ draft, message } = await (await import("./fix.js")).fix(draft, findings));
      if (message) findings = runChecks(draft, job.start);
    }
    const count = (severity: string) =>
      findings.filter((finding) => finding.severity === severity).length;
    const style = {
      colour: job.colour,
      verbose: job.verbose ?? false,
      quiet: standing !== "named",
    };
    return {
      status: "checked",
      output: reporters[job.format].file(draft, findings, style),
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
  private async read(path: string, standing: Task["standing"]): Promise<SourceFile | undefined> {
    const source = await sourceOf(path);
    try {
      return typeof source === "string" ? readFile(this.host, source) : source;
    } catch (error) {
      if (standing === "named" || !(error instanceof NotText)) throw error;
      return undefined;
    }
  }

  private hasChanged(path: string | undefined): boolean {
    return (
      !this.job.changed || (path !== undefined && this.job.changed.has(this.host.realPath(path)))
    );
  }

  /** Spares most of the files of a large repository from being parsed. */
  private mayBeAffected(file: SourceFile): boolean {
    if (this.hasChanged(file.path) || mayNameFiles(file)) return true;
    const { path, imports } = findSettings(this.host, dirname(file.path));
    return [path, this.job.against, ...imports, ...(this.job.import ?? [])].some((other) =>
      this.hasChanged(other),
    );
  }

  private isAffected({ grammar, included, consulted }: Draft): boolean {
    return [grammar.document.file.path, ...included, ...consulted].some((path) =>
      this.hasChanged(path),
    );
  }
}
