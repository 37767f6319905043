import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { InputError } from "../../source/error.js";
import { diskHost } from "../../source/host.js";
import { Checker, type Job, type Outcome, type Task } from "../checker.js";
import { reporters } from "../reporters.js";
import type { Targets } from "../targets.js";
import { plural, tell, wantsColour } from "../terminal.js";

export interface CheckOptions extends Omit<Job, "colour" | "changed"> {
  readonly strict?: boolean;
  readonly staged?: boolean;
  readonly changed?: boolean;
  readonly jobs?: number;
}

/** Below this many files, starting threads costs more than it saves. */
const FILES_FOR_THREADS = 100;

export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const { strict, staged, changed: byChange, jobs, ...rest } = options;
  if (staged && (options.fix || byChange))
    throw new InputError(
      "--staged reads the git index, so it goes with neither --fix nor --changed",
    );
  const { host, tasks, changed } = await targetsOf(paths, options);
  const job: Job = { ...rest, colour: wantsColour(process.stdout), ...(changed && { changed }) };
  const checker = new Checker(job, host);
  const run = async function* (batch: readonly Task[]): AsyncGenerator<Outcome> {
    const threads = Math.min(
      jobs ?? (batch.length < FILES_FOR_THREADS ? 1 : availableParallelism()),
      batch.length,
    );
    if (threads > 1 && !staged && !options.fix && !paths.includes("-"))
      yield* (await import("../pool.js")).runInParallel(job, batch, threads);
    else for (const task of batch) yield await checker.run(task);
  };

  const tally = new Tally(job, tasks.length);
  // A file that a document includes is checked as a part of that document, never alone.
  const included = new Set<string>();
  const putOff: string[] = [];
  let index = 0;
  for await (const outcome of run(tasks)) {
    for (const path of outcome.included ?? []) included.add(path);
    if (outcome.status === "put-off") putOff.push(tasks[index]!.path);
    await tally.add(outcome, ++index);
  }
  const leftovers = putOff.filter((path) => !included.has(host.realPath(path)));
  for await (const outcome of run(leftovers.map((path) => ({ path, standing: "leftover" }))))
    await tally.add(outcome, index);
  tally.finish(!changed && (tasks.length !== 1 || tasks[0]!.standing !== "named"));
  return tally.failures > 0 ? 2 : tally.errors > 0 || (strict && tally.warnings > 0) ? 1 : 0;
}

/** Plain files need neither git nor a search, nor the code for them. */
async function targetsOf(paths: readonly string[], options: CheckOptions): Promise<Targets> {
  const isFile = (path: string) =>
    path === "-" || (diskHost.exists(path) && statSync(path).isFile());
  if (paths.length > 0 && !options.staged && !options.changed && paths.every(isFile)) {
    return { host: diskHost, tasks: paths.map((path) => ({ path, standing: "named" })) };
  }
  return (await import("../targets.js")).findTargets(paths, options);
}

/** Writes outcomes as they come, under a line of progress on a terminal, and counts them. */
class Tally {
  failures = 0;
  errors = 0;
  warnings = 0;
  private files = 0;
  private withRules = 0;
  private written = false;
  private readonly progress: boolean;

  constructor(
    private readonly job: Job,
    private readonly total: number,
  ) {
    this.progress = total > 20 && process.stderr.isTTY;
    process.stdout.write(reporters[job.format].head ?? "");
  }

  async add({ status, output, message, counts }: Outcome, done: number): Promise<void> {
    if (status === "failed") this.failures++;
    if (counts) {
      this.files++;
      this.withRules += Number(counts.rules > 0);
      this.errors += counts.errors;
      this.warnings += counts.warnings;
    }
    this.showProgress("");
    if (message) tell(message);
    if (output) {
      const text = (this.written ? (reporters[this.job.format].separator ?? "") : "") + output;
      this.written = true;
      await new Promise((resolve) => process.stdout.write(text, resolve));
    }
    if (this.job.format === "text" || !process.stdout.isTTY)
      this.showProgress(`${done} of ${this.total} files`);
  }

  finish(withSummary: boolean): void {
    this.showProgress("");
    process.stdout.write(reporters[this.job.format].tail ?? "");
    if (!withSummary || this.job.format !== "text") return;
    const found = this.withRules + this.errors + this.warnings > 0;
    const counts = `${this.withRules} with ABNF, ${plural(this.errors, "error")}, ${plural(this.warnings, "warning")}`;
    process.stdout.write(
      `${plural(this.files, "document")} checked: ${found ? counts : "no ABNF found"}\n`,
    );
  }

  private showProgress(text: string): void {
    if (this.progress && (text || this.job.format === "text" || !process.stdout.isTTY))
      process.stderr.write(`\r\x1b[K${text}`);
  }
}
