import { dirname, join } from "pathe";
import {
  boundaryOf,
  confine,
  foldersUp,
  isWithin,
  pathFrom,
  pathInStyleOf,
} from "../project/boundary.js";
import { matcher } from "../project/exclude.js";
import { lazy } from "../source/collections.js";
import { InputError, LimitError } from "../source/error.js";
import type { Span } from "../source/file.js";
import { type Finding, writers } from "../source/finding.js";
import { type Host, readIfPossible, readFile } from "../source/host.js";
import { limits } from "../source/limits.js";
import { MappedText } from "../source/mapped.js";
import { isAbnfType } from "./document.js";
import { mayBeProse } from "./formats.js";

export interface Include {
  readonly name: string;
  /** The folder that the name is relative to. */
  readonly folder: string;
  readonly at: Span;
  /** The files that are being included, outermost first. */
  readonly chain: readonly string[];
}

export interface IncludeFailure {
  readonly include: Include;
  readonly reason: string;
}

/** Reads the files that one document names, within the limits and inside its project. */
export class Includer {
  readonly findings: Finding[] = [];
  /** Failures inside blocks of other languages, which matter only to one who asks for those. */
  readonly passedOver: { type: string; finding: Finding }[] = [];
  /** Real paths of the files asked for, whether or not they could be read. */
  readonly included = new Set<string>();
  readonly searched = new Set<string>();
  readonly folder: string;
  readonly boundary: () => string;
  private count = 0;
  private characters = 0;

  constructor(
    readonly host: Host,
    private readonly path: string,
  ) {
    this.folder = dirname(path);
    this.boundary = lazy(() => boundaryOf(host, path));
  }

  read(include: Include): MappedText | IncludeFailure {
    const { name, folder, at, chain } = include;
    if (isRemote(name)) {
      return {
        include,
        reason: `${name} is remote, and nothing is fetched; keep a copy beside the draft`,
      };
    }
    if (chain.length >= limits.includeDepth) {
      throw new LimitError(`includes nest deeper than the limit of ${limits.includeDepth}`, at);
    }
    const path = pathFrom(folder, name);
    const real = this.host.realPath(path);
    if ([this.path, ...chain].some((outer) => this.host.realPath(outer) === real)) {
      return { include, reason: `${path} includes itself` };
    }
    this.included.add(real);
    try {
      const file = readFile(this.host, confine(this.host, this.boundary(), path));
      this.spend(file.text.length, at);
      return MappedText.of(file);
    } catch (error) {
      if (error instanceof LimitError || !(error instanceof InputError)) throw error;
      return { include, reason: error.message };
    }
  }

  /** Where a converter that is given `name` may be run: in `folder`, or in one above it in the work tree. */
  folderFor(name: string, folder: string): string {
    const places = [...foldersUp(folder)].filter((place) =>
      isWithin(this.boundary(), this.host.realPath(place)),
    );
    const found = places.find((place) => this.host.exists(pathFrom(place, name)));
    if (!found) {
      for (const place of places) this.included.add(this.host.realPath(pathFrom(place, name)));
    }
    return found && found !== places[0] ? pathInStyleOf(folder, found) : folder;
  }

  /** Says that something which may hold ABNF was not understood. */
  warn(at: Span, reason: string, isAboutFigure = false): void {
    this.findings.push({
      isAboutFigure,
      code: "include",
      severity: "warning",
      at,
      message: `${reason}; any ABNF in it was not checked`,
    });
  }

  /** Reports a failure that may hide ABNF. `type` is that of the block around it, if there is one. */
  report({ include, reason }: IncludeFailure, type?: string): void {
    const isAboutFigure = type === undefined && isPlainlyOther(include.name);
    const finding = { code: "include", at: include.at, message: reason, isAboutFigure } as const;
    if (type && !isAbnfType(type)) this.passedOver.push({ type, finding });
    if (type === undefined || isAbnfType(type) || (!type && /\.abnf$/i.test(include.name))) {
      const isBuilt = type === undefined && this.isYetToBeBuilt(include);
      if (isBuilt && !mayBeProse(include.name)) return;
      // The names that it may define still get their warnings, and no writer goes on without it.
      const doubt = ".gitignore names it, so a build may make it";
      this.findings.push(
        isBuilt ? { ...finding, severity: "note", doubt, stops: writers } : finding,
      );
    } else if (!type && !isPlainlyOther(include.name) && !this.isYetToBeBuilt(include)) {
      this.warn(include.at, reason, !/bnf|grammar|syntax/i.test(include.name));
    }
  }

  private isYetToBeBuilt({ name, folder }: Include): boolean {
    const { host } = this;
    const path = host.realPath(pathFrom(folder, name));
    const isIgnoredIn = (place: string) => {
      const list =
        isWithin(this.boundary(), place) && readIfPossible(host, join(place, ".gitignore"));
      return list && matcher(place, list.text.split("\n"))(path);
    };
    return !isRemote(name) && !host.exists(path) && [...foldersUp(dirname(path))].some(isIgnoredIn);
  }

  private spend(characters: number, at: Span): void {
    this.characters += characters;
    if (++this.count > limits.includeCount || this.characters > limits.fileBytes) {
      throw new LimitError(
        "the includes of this document pass the limit of 10,000 files or 64 MiB in all",
        at,
      );
    }
  }
}

function isPlainlyOther(name: string): boolean {
  return /\.(svg|png|jpe?g|gif|pdf|json|ya?ml|yang|cddl|diag|tree|hex|pem)$/i.test(name);
}

export function isRemote(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(name);
}
