// Loads a file as a Draft: reads it, builds its grammar, and opens the other documents that it
// needs. For example, `await new Loader(host).load("draft.xml")`.

import { basename, dirname, resolve } from "pathe";
import type { Collected } from "../judge/collected.js";
import { fragmentsOf } from "../judge/fragments.js";
import { boundaryOf, confine, pathFrom } from "../project/boundary.js";
import { excludedBy } from "../project/exclude.js";
import { librariesFor, type Library, findInLibraries } from "../project/library.js";
import { findSettings } from "../project/find-settings.js";
import { type Settings } from "../project/settings.js";
import { directivesNamed } from "../readers/directives.js";
import type { Document, ReadResult } from "../readers/document.js";
import type { Format } from "../readers/format.js";
import { readDocument } from "../readers/read.js";
import { cached, lazy } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import { SourceFile } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import { type Host, overlay, readFile } from "../source/host.js";
import { buildGrammar } from "./build.js";
import { Chapters, formatAsChapter, type NearbyFiles } from "./chapters.js";
import type { Collection, Grammar } from "./grammar.js";
import { asCollection, linkedPaths } from "./linked.js";
import { Published, published } from "./published.js";
import { resolveNames } from "./resolve.js";

export interface LoaderOptions {
  readonly imports?: readonly string[] | undefined;
  readonly library?: string | readonly string[] | undefined;
  readonly against?: string | undefined;
  /** The document will be edited, so a chapter must be read in the dialect of its draft. */
  readonly editing?: boolean;
  /** Replaces the built-in index of published RFCs. */
  readonly index?: Published;
}

/** A document with everything that it depends on. */
export interface Draft extends Omit<ReadResult, "document"> {
  readonly grammar: Grammar;
  readonly settings: Settings;
  /**
   * The grammar files that it links to and repeats. They are used for checking, and never edited.
   */
  readonly linked: readonly Collection[];
  /** Real paths of the other files on which the result depends. */
  readonly consulted: readonly string[];
  /** The RFCs that it depends on, directly or indirectly, and that are missing from the library. */
  readonly wanted: readonly string[];
  /** The same document, as it would be if some files had other content. */
  readonly reread: (files: readonly SourceFile[]) => Promise<Draft>;
  /** The same document, loaded for editing: a chapter is read in the dialect of its draft. */
  readonly forEditing: () => Promise<Draft>;
}

/**
 * Whether a change at the real path `real` can affect the findings for a draft. The path is a file
 * or a submodule, and may have been added or deleted.
 */
export function dependsOn(
  { included, consulted, searched }: Pick<Draft, "included" | "consulted" | "searched">,
  real: string,
): boolean {
  const isAffected = (path: string) => path === real || path.startsWith(`${real}/`);
  // .gitignore decides whether a missing include may be a file that a build generates.
  if (basename(real) === ".gitignore") return included.length > 0;
  return (
    included.some(isAffected) || consulted.some(isAffected) || searched.includes(dirname(real))
  );
}

interface OpenedDocument extends ReadResult {
  readonly grammar: Grammar;
}

/** How many library documents one loader caches between drafts. This limits its memory use. */
const MAX_CACHED_DOCUMENTS = 64;

const grammarByDocument = new WeakMap<Document, Grammar>();

export class Loader {
  /** The key is the libraries that a document was resolved against, plus its real path. */
  private readonly libraryCache = new Map<string, OpenedDocument>();

  private readonly nearby: NearbyFiles = new Map();

  /** These two caches are keyed by folder. */
  private readonly settings = new Map<string, Promise<Settings>>();
  private readonly libraries = new Map<string, readonly Library[]>();

  constructor(
    readonly host: Host,
    private readonly options: LoaderOptions = {},
  ) {}

  settingsOf(path: string): Promise<Settings> {
    return cached(this.settings, dirname(path), () => findSettings(this.host, dirname(path)));
  }

  async load(source: string | SourceFile, format?: Format): Promise<Draft> {
    const { host, options } = this;
    if (this.libraryCache.size > MAX_CACHED_DOCUMENTS) this.libraryCache.clear();
    const file = typeof source === "string" ? readFile(host, source) : source;
    const settings = await this.settingsOf(file.path);
    const reading = await readDocument(
      file,
      host,
      options.editing ? formatAsChapter(host, file) : format,
    );
    const against = await this.againstFor(reading, settings);
    const grammar = buildGrammar(reading.document, against?.collected);
    const folder = dirname(file.path);
    const libraries = cached(this.libraries, folder, () =>
      librariesFor(host, folder, [options.library ?? []].flat(), settings),
    );
    const linker = new Linker(
      host,
      grammar,
      settings,
      options,
      libraries,
      this.libraryCache,
      this.nearby,
    );
    await linker.link();
    const linked = against ? [] : await linker.linkedFiles(reading.included);
    const consulted = [settings.path ?? [], against?.path ?? [], ...linker.consulted].flat();
    const draft: Draft = {
      grammar,
      settings,
      linked,
      included: reading.included,
      unread: reading.unread,
      findings: [...reading.findings, ...(against?.findings ?? []), ...linker.findings],
      consulted: consulted.map((path) => host.realPath(path)),
      searched: [...reading.searched, ...linker.chapters.searched],
      wanted: [...linker.wanted],
      reread: (files) => {
        const changed = overlay(
          host,
          new Map(files.map(({ path, stored }) => [resolve(path), stored])),
        );
        return new Loader(changed, options).load(
          files.find(({ path }) => path === file.path) ?? file,
          format,
        );
      },
      forEditing: async () =>
        options.editing ? draft : new Loader(host, { ...options, editing: true }).load(file),
    };
    return draft;
  }

  /**
   * Reads the file that a document is checked against. The `against` setting applies to all
   * documents, including that file itself, so it is ignored if the document is or includes that
   * file.
   */
  private async againstFor({ document, included }: ReadResult, settings: Settings) {
    const { host, options } = this;
    const path = options.against ?? settings.against;
    if (path === undefined) return undefined;
    const own = [host.realPath(document.file.path), ...included];
    if (options.against === undefined && own.includes(host.realPath(path))) return undefined;
    const reading = await readDocument(readFile(host, path), host);
    const { fragments } = fragmentsOf(reading.document);
    if (fragments.every(({ definitions }) => definitions.length === 0)) {
      throw new InputError(`${path} has no ABNF to check against`);
    }
    const collected: Collected = {
      trust: options.against === undefined ? "shared" : "declared",
      reason: { name: "given", reason: "it is given to check against" },
      fragments,
    };
    return { path, collected, findings: reading.findings };
  }
}

/** Opens the other documents that one draft depends on. */
class Linker {
  readonly consulted = new Set<string>();
  readonly wanted = new Set<string>();
  readonly findings: Finding[] = [];
  readonly chapters: Chapters;

  /** Files of the project may refer back to this draft, so they are not cached for the next one. */
  private readonly projectCache = new Map<string, OpenedDocument>();

  constructor(
    private readonly host: Host,
    private readonly root: Grammar,
    private readonly settings: Settings,
    private readonly options: LoaderOptions,
    private readonly libraries: readonly Library[],
    private readonly libraryCache: Map<string, OpenedDocument>,
    nearby: NearbyFiles,
  ) {
    const open = (file: SourceFile) => this.tryOpen(file.path);
    this.chapters = new Chapters(host, open, excludedBy(settings), nearby);
  }

  async link(): Promise<void> {
    const { host, root, options } = this;
    const self = lazy(() => host.realPath(root.document.file.path));
    for (const path of [...(options.imports ?? []), ...this.settings.imports]) {
      if (host.realPath(path) !== self()) root.imports.given.push((await this.open(path)).grammar);
    }
    await this.followDirectives(root, this.findings);
    await resolveNames(root, {
      index: async () => options.index ?? published(),
      chapter: async (grammar, name, far) =>
        this.isPublished(grammar) ? undefined : this.chapters.ruleNamed(grammar, name, far),
      rfc: async (name) => {
        const path = findInLibraries(host, this.libraries, name);
        return path === undefined || host.realPath(path) === self()
          ? undefined
          : (await this.open(path, true)).grammar;
      },
      want: (name) => this.wanted.add(name),
      grammarOf: ({ definitions }) => grammarByDocument.get(definitions[0].fragment.document),
    });
  }

  async linkedFiles(included: readonly string[]): Promise<Collection[]> {
    const { host, root } = this;
    const found = [];
    for (const path of root.rules.length > 0 ? linkedPaths(host, root.document) : []) {
      this.consulted.add(path);
      const opened = included.includes(host.realPath(path))
        ? undefined
        : await this.tryOpen(path, true);
      found.push((opened && asCollection(root, opened.grammar)) ?? []);
    }
    return found.flat();
  }

  private isPublished(grammar: Grammar): boolean {
    return (
      grammar !== this.root &&
      !this.projectCache.has(this.host.realPath(grammar.document.file.path))
    );
  }

  private async open(path: string, fromLibrary = false): Promise<OpenedDocument> {
    const real = this.host.realPath(path);
    const [store, key] = fromLibrary
      ? [this.libraryCache, [...this.libraries.map(({ folder }) => folder), real].join("\n")]
      : [this.projectCache, real];
    this.consulted.add(path);
    const known = store.get(key);
    if (known) return known;
    const reading = await readDocument(readFile(this.host, path), this.host);
    const fault = reading.findings.find(({ code }) => code === "malformed-document");
    if (fault) throw new InputError(`cannot import this document: ${fault.message}`, fault.at);
    const opened = { ...reading, grammar: buildGrammar(reading.document) };
    grammarByDocument.set(reading.document, opened.grammar);
    for (const included of reading.included) this.consulted.add(included);
    // Cached before its imports are followed, so that documents which import each other are read
    // only once.
    store.set(key, opened);
    await this.followDirectives(opened.grammar, []);
    return opened;
  }

  /**
   * Opens a file that is only nearby or linked to. Its errors are ignored, because they are not
   * errors of this draft. `isLink` means that the path comes from the document, and so must be
   * confined to the work tree.
   */
  private async tryOpen(path: string, isLink = false): Promise<OpenedDocument | undefined> {
    try {
      const boundary = boundaryOf(this.host, this.root.document.file.path);
      return await this.open(isLink ? confine(this.host, boundary, path) : path);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private async followDirectives(
    { document, imports }: Grammar,
    findings: Finding[],
  ): Promise<void> {
    for (const { words, span } of directivesNamed(document, "import")) {
      const boundary = boundaryOf(this.host, document.file.path);
      for (const path of words.map((word) => pathFrom(dirname(span.file.path), word))) {
        try {
          imports.given.push((await this.open(confine(this.host, boundary, path))).grammar);
        } catch (error) {
          if (error instanceof LimitError || !(error instanceof InputError)) throw error;
          findings.push({ code: "include", at: span, message: error.message });
        }
      }
    }
  }
}
