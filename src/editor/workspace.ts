import { dirname, extname } from "pathe";
import { runChecks } from "../actions/check.js";
import type { History } from "../actions/write-appendix.js";
import { dependsOn, type Draft, Loader, type LoaderOptions } from "../grammar/load.js";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { FETCHED } from "../project/library.js";
import { neighboursOf } from "../project/neighbours.js";
import { isSettings } from "../project/find-settings.js";
import { hasDocumentExtension, mayNameFiles, roleOf } from "../readers/formats.js";
import { addNew, cached } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { RatedFinding } from "../source/finding.js";
import { type Host, overlay, readIfPossible } from "../source/host.js";

/** Where the files are that an editor does not have open. */
export interface Storage {
  readonly host: Host;
  /** The files under a folder that may be documents. None, if there is no such folder. */
  readonly filesIn: (folder: string) => string[];
  /** Where there is git: the earlier versions of a document. */
  readonly historyOf?: (path: string, options: LoaderOptions) => History | undefined;
  /** Where files come late: waits for those that have been asked for, and tells whether there were any. */
  readonly arrivals?: () => Promise<boolean>;
}

export type Analysis =
  | { readonly path: string; readonly draft: Draft; readonly findings: readonly RatedFinding[] }
  | { readonly path: string; readonly draft?: undefined; readonly failure: string };

/**
 * The documents that an editor has open, with their unsaved text, among the files on disk. All
 * paths are real paths. An analysis is kept until a file that it rests on changes.
 */
export class Workspace {
  private readonly buffers = new Map<string, string>();
  readonly host: Host;
  private readonly analyses = new Map<string, Promise<Analysis>>();
  /** What each document rested on when it was last read. */
  private readonly sources = new Map<string, Pick<Draft, "included" | "consulted" | "searched">>();
  private readonly searched = new Set<string>();

  constructor(
    private readonly storage: Storage,
    private readonly folders: readonly string[],
    private readonly options: LoaderOptions,
  ) {
    this.host = overlay(storage.host, this.buffers);
  }

  /** Sets the unsaved text of a file, or with undefined goes back to what is on disk. */
  setText(path: string, text: string | undefined): void {
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    this.changed(path);
  }

  changed(path: string): void {
    const all = isSettings(path) || path.includes(FETCHED);
    for (const root of this.analyses.keys()) {
      const sources = this.sources.get(root);
      if (all || root === path || !sources || dependsOn(sources, path)) {
        this.analyses.delete(root);
      }
    }
  }

  /** The analysis of the document that a file is, or is a part of. */
  async analysisOf(path: string): Promise<Analysis> {
    await this.searchAround(path);
    const includers = [...this.sources]
      .filter(([root, { included }]) => root !== path && included.includes(path))
      .map(([root]) => root);
    const outermost = includers.find(
      (root) => !includers.some((other) => this.sources.get(other)!.included.includes(root)),
    );
    const analysis = outermost === undefined ? undefined : await this.analyse(outermost);
    return analysis?.draft?.included.includes(path) ? analysis : this.analyse(path);
  }

  historyOf({ grammar }: Draft): History | undefined {
    return this.storage.historyOf?.(grammar.document.file.path, this.options);
  }

  /** One for each document that has a part open. */
  async openAnalyses(): Promise<Analysis[]> {
    const paths = [...this.buffers.keys()].filter((path) => !path.endsWith(".json"));
    // An open draft may have come to include another open file, so the drafts are read first.
    for (const path of paths) if (this.mayInclude(path)) await this.analyse(path);
    return this.analysesOf(paths);
  }

  /** Those of the open documents, and of all others in the workspace's folders. */
  async allAnalyses(): Promise<Analysis[]> {
    const found = await this.withAllFiles(() =>
      this.folders.flatMap(this.storage.filesIn).filter((path) => this.roleOf(path) !== "other"),
    );
    return this.analysesOf([...this.buffers.keys(), ...found]);
  }

  /** An editor has all kinds of XML and Markdown open. The faults of those without ABNF are not ours. */
  concernsUs({ path, draft }: Analysis): boolean {
    if (draft && draft.grammar.fragments.length > 0) return true;
    return /abnf/i.test(`${extname(path)} ${readIfPossible(this.host, path)?.text ?? ""}`);
  }

  /** The folders in which a change on disk can alter an open document's analysis. */
  foldersToWatch(analyses: readonly Analysis[]): Set<string> {
    const files = analyses.flatMap(({ path, draft }) => [
      path,
      ...(draft?.included ?? []),
      ...(draft?.consulted ?? []),
    ]);
    return new Set([
      ...files.map(dirname),
      ...analyses.flatMap(({ draft }) => draft?.searched ?? []),
      ...analyses.flatMap(({ path }) => workTreeOf(this.host, dirname(path)) ?? []),
    ]);
  }

  private async analysesOf(paths: readonly string[]): Promise<Analysis[]> {
    const analyses = new Map<string, Analysis>();
    for (const path of paths) {
      const analysis = await this.analysisOf(path);
      analyses.set(analysis.path, analysis);
    }
    return [...analyses.values()];
  }

  private analyse(path: string): Promise<Analysis> {
    return cached(this.analyses, path, async () => {
      try {
        const draft = await this.withAllFiles(() => new Loader(this.host, this.options).load(path));
        const { included, consulted, searched } = draft;
        this.sources.set(path, { included, consulted, searched });
        return { path, draft, findings: runChecks(draft) };
      } catch (error) {
        if (!(error instanceof InputError || error instanceof RangeError)) throw error;
        this.sources.delete(path);
        return { path, failure: error.message };
      }
    });
  }

  /** Does some work again until no file that it asks for is still on its way. */
  private async withAllFiles<T>(work: () => T | Promise<T>): Promise<T> {
    for (;;) {
      const [outcome] = await Promise.allSettled([(async () => work())()]);
      if (await this.storage.arrivals?.()) continue;
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    }
  }

  /** Once for each project, reads the documents that may include a file that is opened alone. */
  private async searchAround(path: string): Promise<void> {
    const folder =
      this.folders.find((one) => isWithin(one, path)) ?? workTreeOf(this.host, dirname(path));
    const place = folder ?? dirname(path);
    if (this.roleOf(path) === "document" || !addNew(this.searched, place)) return;
    // Outside any project, a walk could take in a whole home folder.
    const includers = await this.withAllFiles(() =>
      (folder
        ? this.storage.filesIn(folder)
        : neighboursOf(this.host, path, hasDocumentExtension).paths
      ).filter((candidate) => candidate !== path && this.mayInclude(candidate)),
    );
    for (const includer of includers) await this.analyse(includer);
  }

  private roleOf(path: string) {
    const file = readIfPossible(this.host, path);
    return file ? roleOf(file) : "other";
  }

  private mayInclude(path: string): boolean {
    const file = readIfPossible(this.host, path);
    return file !== undefined && roleOf(file) === "document" && mayNameFiles(file);
  }
}
