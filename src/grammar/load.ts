import { basename, dirname, resolve } from "pathe";
import type { Collected } from "../judge/collected.js";
import { fragmentsOf } from "../judge/fragments.js";
import { boundaryOf, confine, pathFrom } from "../project/boundary.js";
import { excludedBy } from "../project/exclude.js";
import { librariesFor, type Library, pathIn } from "../project/library.js";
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
  /** The document is to be written to, so it matters whose chapter it is. */
  readonly editing?: boolean;
  /** Instead of the index that is shipped. */
  readonly index?: Published;
}

/** A document with everything that it draws on. */
export interface Draft extends Omit<ReadResult, "document"> {
  readonly grammar: Grammar;
  readonly settings: Settings;
  /** The grammar files that it links to and repeats. They are checked against, and never written. */
  readonly linked: readonly Collection[];
  /** Real paths of the other files on which the result depends. */
  readonly consulted: readonly string[];
  /** The RFCs that it draws on, directly or not, and that are not at hand. */
  readonly wanted: readonly string[];
  /** The same document, as it would be if some files had other content. */
  readonly reread: (files: readonly SourceFile[]) => Promise<Draft>;
  /** The same document as a writer must see it: a chapter takes the dialect of its draft. */
  readonly forEditing: () => Promise<Draft>;
}

/** Whether a change to a file or a submodule, which may be new or gone, can change what is found in a draft. */
export function dependsOn(
  { included, consulted, searched }: Pick<Draft, "included" | "consulted" | "searched">,
  real: string,
): boolean {
  const isAt = (path: string) => path === real || path.startsWith(`${real}/`);
  // It says whether a missing include may be one that a build makes.
  if (basename(real) === ".gitignore") return included.length > 0;
  return included.some(isAt) || consulted.some(isAt) || searched.includes(dirname(real));
}

interface Opened extends ReadResult {
  readonly grammar: Grammar;
}

/** How many other documents one loader keeps between drafts, so that its memory stays bounded. */
const KEPT = 64;

const grammars = new WeakMap<Document, Grammar>();

export class Loader {
  /** By the libraries that they were resolved against, and their real path. */
  private readonly kept = new Map<string, Opened>();

  private readonly nearby: NearbyFiles = new Map();

  /** These two are by folder. */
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
    if (this.kept.size > KEPT) this.kept.clear();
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
    const linker = new Linker(host, grammar, settings, options, libraries, this.kept, this.nearby);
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
        );
      },
      forEditing: async () =>
        options.editing ? draft : new Loader(host, { ...options, editing: true }).load(file),
    };
    return draft;
  }

  /** The file that a document is held against. The setting is for all documents, and so for that file too. */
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

/** Brings in the other documents that one draft draws on. */
class Linker {
  readonly consulted = new Set<string>();
  readonly wanted = new Set<string>();
  readonly findings: Finding[] = [];
  readonly chapters: Chapters;

  /** Files of the project may refer back to the draft, so they are not kept for the next. */
  private readonly local = new Map<string, Opened>();

  constructor(
    private readonly host: Host,
    private readonly root: Grammar,
    private readonly settings: Settings,
    private readonly options: LoaderOptions,
    private readonly libraries: readonly Library[],
    private readonly kept: Map<string, Opened>,
    nearby: NearbyFiles,
  ) {
    const open = (file: SourceFile) => this.tolerantly(file.path);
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
        const path = pathIn(host, this.libraries, name);
        return path === undefined || host.realPath(path) === self()
          ? undefined
          : (await this.open(path, true)).grammar;
      },
      want: (name) => this.wanted.add(name),
      grammarOf: ({ definitions }) => grammars.get(definitions[0].fragment.document),
    });
  }

  async linkedFiles(included: readonly string[]): Promise<Collection[]> {
    const { host, root } = this;
    const found = [];
    for (const path of root.rules.length > 0 ? linkedPaths(host, root.document) : []) {
      this.consulted.add(path);
      const opened = included.includes(host.realPath(path))
        ? undefined
        : await this.tolerantly(path, true);
      found.push((opened && asCollection(root, opened.grammar)) ?? []);
    }
    return found.flat();
  }

  private isPublished(grammar: Grammar): boolean {
    return grammar !== this.root && !this.local.has(this.host.realPath(grammar.document.file.path));
  }

  private async open(path: string, fromLibrary = false): Promise<Opened> {
    const real = this.host.realPath(path);
    const [store, key] = fromLibrary
      ? [this.kept, [...this.libraries.map(({ folder }) => folder), real].join("\n")]
      : [this.local, real];
    this.consulted.add(path);
    const known = store.get(key);
    if (known) return known;
    const reading = await readDocument(readFile(this.host, path), this.host);
    const fault = reading.findings.find(({ code }) => code === "malformed-document");
    if (fault) throw new InputError(`cannot import this document: ${fault.message}`, fault.at);
    const opened = { ...reading, grammar: buildGrammar(reading.document) };
    grammars.set(reading.document, opened.grammar);
    for (const included of reading.included) this.consulted.add(included);
    // Kept before it is linked, so that documents which import each other are read once.
    store.set(key, opened);
    await this.followDirectives(opened.grammar, []);
    return opened;
  }

  /** A fault in a file that is merely near or linked to is that file's own affair. */
  private async tolerantly(path: string, isNamed = false): Promise<Opened | undefined> {
    try {
      const boundary = boundaryOf(this.host, this.root.document.file.path);
      return await this.open(isNamed ? confine(this.host, boundary, path) : path);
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
