import { dirname, resolve } from "pathe";
import { proseOf } from "../abnf/tree.js";
import { boundaryOf, confine, pathFrom } from "../project/boundary.js";
import { findSettings, type Settings } from "../project/settings.js";
import type { Reading } from "../readers/document.js";
import { readDocument } from "../readers/read.js";
import { cached, lazy } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import type { SourceFile } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import { type Host, overlay, readFile } from "../source/host.js";
import { buildGrammar } from "./build.js";
import { directivesNamed } from "./directives.js";
import { fragmentsOf } from "./fragments.js";
import { allDefinitions, type Grammar } from "./grammar.js";
import { type Library, openLibrary } from "./library.js";
import { type Origin, originsOf, proseOrigin } from "./origins.js";

export interface LoadOptions {
  readonly imports?: readonly string[] | undefined;
  readonly library?: string | undefined;
  readonly against?: string | undefined;
}

/** A document with everything that it draws on. */
export interface Draft extends Omit<Reading, "document"> {
  readonly grammar: Grammar;
  readonly settings: Settings;
  /** Real paths of the other files on which the result depends. */
  readonly consulted: readonly string[];
  /** The same document, as it would be if some files had other content. */
  readonly reread: (files: readonly SourceFile[]) => Promise<Draft>;
}

/** How many cited documents one loader keeps between drafts, so that its memory stays bounded. */
const KEPT = 64;

export class Loader {
  private readonly grammars = new Map<string, Grammar>();
  private readonly libraries = new Map<string, Library>();

  constructor(
    readonly host: Host,
    private readonly options: LoadOptions = {},
  ) {}

  async load(source: string | SourceFile): Promise<Draft> {
    const { host, options } = this;
    if (this.grammars.size > KEPT) this.grammars.clear();
    const file = typeof source === "string" ? readFile(host, source) : source;
    const settings = findSettings(host, dirname(file.path));
    const reading = await readDocument(file, host);
    const against = options.against === undefined ? undefined : await this.read(options.against);
    const grammar = buildGrammar(
      reading.document,
      against && fragmentsOf(against.document).fragments,
    );
    if (against && grammar.collections.at(-1)!.copies.length === 0) {
      throw new InputError(`${options.against} has no ABNF to check against`);
    }

    const library = this.libraryFor(settings);
    const self = host.realPath(file.path);
    const given = [...(options.imports ?? []), ...settings.imports].filter(
      (path) => host.realPath(path) !== self,
    );
    for (const path of given) grammar.imports.given.push(await this.imported(path, library));
    const linked = await this.link(grammar, library);
    const consulted = [settings.path ?? [], options.against ?? [], given, linked.paths].flat();
    return {
      grammar,
      settings,
      findings: [...reading.findings, ...(against?.findings ?? []), ...linked.findings],
      included: reading.included,
      unread: reading.unread,
      consulted: consulted.map((path) => host.realPath(path)),
      reread: (files) =>
        new Loader(
          overlay(host, new Map(files.map(({ path, stored }) => [resolve(path), stored]))),
          options,
        ).load(files.find(({ path }) => path === file.path) ?? file),
    };
  }

  private read(path: string): Promise<Reading> {
    return readDocument(readFile(this.host, path), this.host);
  }

  private async imported(path: string, library: Library | undefined): Promise<Grammar> {
    const key = `${this.host.realPath(path)}\n${library?.folder}`;
    const known = this.grammars.get(key);
    if (known) return known;
    const { document, findings } = await this.read(path);
    const fault = findings.find(({ code }) => code === "malformed-document");
    if (fault) throw new InputError(`cannot import this document: ${fault.message}`, fault.at);
    const grammar = buildGrammar(document);
    // Kept before it is linked, so that documents which cite each other are read once.
    this.grammars.set(key, grammar);
    await this.link(grammar, library);
    return grammar;
  }

  /** Follows the document's `import` directives, and then its citations. */
  private async link(
    grammar: Grammar,
    library: Library | undefined,
  ): Promise<{ paths: string[]; findings: Finding[] }> {
    const { document, imports } = grammar;
    const boundary = lazy(() => boundaryOf(this.host, document.file.path));
    const paths: string[] = [];
    const findings: Finding[] = [];
    for (const { words, span } of directivesNamed(document, "import")) {
      for (const path of words.map((word) => pathFrom(dirname(span.file.path), word))) {
        paths.push(path);
        try {
          imports.given.push(await this.imported(confine(this.host, boundary(), path), library));
        } catch (error) {
          if (error instanceof LimitError || !(error instanceof InputError)) throw error;
          findings.push({ code: "include", at: span, message: error.message });
        }
      }
    }
    if (!library) return { paths, findings };

    const self = this.host.realPath(document.file.path);
    const follow = async ({ name, citations }: Origin) => {
      const files = citations.flatMap(({ document }) => library.pathOf(document ?? "") ?? []);
      const grammars = [];
      for (const path of files) {
        if (this.host.realPath(path) !== self) grammars.push(await this.imported(path, library));
      }
      return { name, grammars };
    };
    for (const [key, origin] of originsOf(grammar)) imports.cited.set(key, await follow(origin));
    for (const { definition } of allDefinitions(grammar)) {
      for (const prose of proseOf(definition.expression)) {
        const origin = proseOrigin(prose, definition);
        if (origin) imports.cited.set(prose, await follow(origin));
      }
    }
    return { paths, findings };
  }

  /** The one on the command line is the user's own; one in the settings stays inside the project. */
  private libraryFor({ library, path }: Settings): Library | undefined {
    const folder = this.options.library ?? library;
    if (folder === undefined) return undefined;
    const boundary = this.options.library === undefined ? boundaryOf(this.host, path!) : undefined;
    return cached(this.libraries, folder, () => openLibrary(this.host, folder, boundary));
  }
}
