import { dirname, extname } from "pathe";
import { runChecks } from "../actions/check.js";
import type { History } from "../actions/write-appendix.js";
import { dependsOn, type Draft, Loader, type LoaderOptions } from "../grammar/load.js";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { FETCHED_RFC_FOLDER } from "../project/library.js";
import { neighboursOf } from "../project/neighbours.js";
import { isSettings } from "../project/find-settings.js";
import { hasDocumentExtension, mayReferToFiles, roleOf } from "../readers/formats.js";
import { addNew, cached } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { RatedFinding } from "../source/finding.js";
import { type Host, overlay, readIfPossible } from "../source/host.js";

/** Gives access to the files that are not open in the editor. */
export interface Storage {
  readonly host: Host;
  /** The files under a folder that may be documents. None, if there is no such folder. */
  readonly filesIn: (folder: string) => string[];
  /** Returns the earlier versions of a document. Present only on platforms that have git. */
  readonly historyOf?: (path: string, options: LoaderOptions) => History | undefined;
  /**
   * Present only on platforms that load files asynchronously. Waits for the files that were
   * requested, and returns whether there were any.
   */
  readonly waitForPendingFiles?: () => Promise<boolean>;
}

export type Analysis =
  | { readonly path: string; readonly draft: Draft; readonly findings: readonly RatedFinding[] }
  | { readonly path: string; readonly draft?: undefined; readonly failure: string };

/**
 * The documents that an editor has open, with their unsaved text laid over the files on disk. All
 * paths are real paths. An analysis is cached until a file that it depends on changes.
 */
export class Workspace {
  private readonly buffers = new Map<string, string>();
  readonly host: Host;
  private readonly analyses = new Map<string, Promise<Analysis>>();
  /** The files and folders that each document depended on when it was last read. */
  private readonly sources = new Map<string, Pick<Draft, "included" | "consulted" | "searched">>();
  /** The folders that `findIncluders` has already searched. */
  private readonly searchedFolders = new Set<string>();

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
    const all = isSettings(path) || path.includes(FETCHED_RFC_FOLDER);
    for (const root of this.analyses.keys()) {
      const sources = this.sources.get(root);
      if (all || root === path || !sources || dependsOn(sources, path)) {
        this.analyses.delete(root);
      }
    }
  }

  /** Analyses a file. If another document includes the file, that document is analysed instead. */
  async analysisOf(path: string): Promise<Analysis> {
    await this.findIncluders(path);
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

  /** Returns an analysis for each document that is open, or that includes an open file. */
  async openAnalyses(): Promise<Analysis[]> {
    const paths = [...this.buffers.keys()].filter((path) => !path.endsWith(".json"));
    // An edit may have made an open draft include another open file, so read the drafts first.
    for (const path of paths) if (this.mayInclude(path)) await this.analyse(path);
    return this.analysesOf(paths);
  }

  /** Returns the analyses of the open documents, and of all others in the workspace's folders. */
  async allAnalyses(): Promise<Analysis[]> {
    const found = await this.withAllFiles(() =>
      this.folders.flatMap(this.storage.filesIn).filter((path) => this.roleOf(path) !== "other"),
    );
    return this.analysesOf([...this.buffers.keys(), ...found]);
  }

  /**
   * Whether to report findings for this document. An editor has all kinds of XML and Markdown open,
   * and the problems of a file without ABNF should not be reported.
   */
  isAbnfDocument({ path, draft }: Analysis): boolean {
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

  /** Repeats `work` until every file that it asks for has been loaded. */
  private async withAllFiles<T>(work: () => T | Promise<T>): Promise<T> {
    for (;;) {
      const [outcome] = await Promise.allSettled([(async () => work())()]);
      if (await this.storage.waitForPendingFiles?.()) continue;
      if (outcome.status === "rejected") throw outcome.reason;
      return outcome.value;
    }
  }

  /**
   * Reads the documents that may include this file, so that a file that is opened alone is analysed
   * as a part of its document. This is done once for each project.
   */
  private async findIncluders(path: string): Promise<void> {
    const folder =
      this.folders.find((one) => isWithin(one, path)) ?? workTreeOf(this.host, dirname(path));
    const place = folder ?? dirname(path);
    if (this.roleOf(path) === "document" || !addNew(this.searchedFolders, place)) return;
    // Outside a project, look only nearby: a recursive search could cover a whole home folder.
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
    return file !== undefined && roleOf(file) === "document" && mayReferToFiles(file);
  }
}
