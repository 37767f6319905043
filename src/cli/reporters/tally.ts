import { plural } from "../../source/words.js";
import type { CheckJob, FileOutcome } from "../checker.js";
import type { Reporter } from "./reporter.js";
import { isTerminal, printMessage, write } from "../terminal.js";

/** In milliseconds. Updating the progress line for every file would cost more than the checks. */
const PROGRESS_INTERVAL = 100;

/** Prints outcomes as they arrive and counts them. On a terminal, also shows a progress line. */
export class Tally {
  /** The exit status. */
  status = 0;
  private errors = 0;
  private warnings = 0;
  private readonly nextSteps: string[] = [];
  private files = 0;
  private withRules = 0;
  private written = false;
  /**
   * The summaries of documents with nothing to report. If there is only one, and no other output,
   * it is printed at the end.
   */
  private readonly asides: string[] = [];
  private readonly showsProgress: boolean;
  /** When the line of progress was written, or 0 if there is none. */
  private shownAt = 0;

  constructor(
    private readonly format: CheckJob["format"],
    private readonly reporter: Reporter,
    private readonly total: number,
  ) {
    // JSON output does not end at line ends, so it cannot share a terminal with the progress line.
    this.showsProgress =
      total > 20 && isTerminal("stderr") && (format === "text" || !isTerminal("stdout"));
    write("stdout", reporter.head ?? "");
  }

  add(
    { status, output, quietSummary, message, counts, fails, nextStep }: FileOutcome,
    done: number,
  ): void {
    if (quietSummary && this.asides.length < 2) this.asides.push(quietSummary);
    this.status = Math.max(this.status, status === "failed" ? 2 : fails ? 1 : 0);
    if (nextStep) this.nextSteps.push(nextStep);
    if (counts) {
      this.files++;
      this.withRules += Number(counts.rules > 0);
      this.errors += counts.errors;
      this.warnings += counts.warnings;
    }
    if (message || output) this.showProgress("");
    if (message) printMessage(message);
    if (output) {
      write("stdout", (this.written ? (this.reporter.separator ?? "") : "") + output);
    }
    this.written ||= Boolean(output);
    this.showProgress(`${done} of ${this.total} files`);
  }

  finish(withSummary: boolean): void {
    this.showProgress("");
    write("stdout", this.reporter.tail ?? "");
    if (!this.written && this.asides.length === 1) write("stdout", this.asides[0]!);
    if (this.format === "text" && (withSummary || this.asides.length > 1)) this.sumUp();
    for (const step of this.nextSteps) printMessage(step);
  }

  private sumUp(): void {
    const found = this.withRules + this.errors + this.warnings > 0;
    const counts = `${this.withRules} with ABNF, ${plural(this.errors, "error")}, ${plural(this.warnings, "warning")}`;
    write(
      "stdout",
      `${plural(this.files, "document")} checked: ${found ? counts : "no ABNF found"}\n`,
    );
  }

  private showProgress(text: string): void {
    if (!this.showsProgress || (text && Date.now() - this.shownAt < PROGRESS_INTERVAL)) return;
    write("stderr", `\r\x1b[K${text}`);
    this.shownAt = text ? Date.now() : 0;
  }
}
