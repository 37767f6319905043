import { dirname, join } from "pathe";
import {
  boundaryOf,
  confine,
  foldersUp,
  isWithin,
  pathFrom,
  pathInStyleOf,
} from "../project/boundary.js";
import { gitignoreMatcher } from "../project/exclude.js";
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
  /** The stack of included files that led to this include, outermost first. */
  readonly chain: readonly string[];
}

export interface IncludeFailure {
  readonly include: Include;
  readonly reason: string;
}

/**
 * Reads the files that one document includes. It enforces the limits on their size, number and
 * depth, and refuses files outside the project.
 */
export class Includer {
  readonly findings: Finding[] = [];
  /** Failed includes in non-ABNF blocks. They are reported only if those blocks are requested. */
  readonly nonAbnfFailures: { type: string; finding: Finding }[] = [];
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
        reason: `${name} is remote, and is not downloaded; keep a copy beside the draft`,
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
      this.countAgainstLimits(file.text.length, at);
      return MappedText.of(file);
    } catch (error) {
      if (error instanceof LimitError || !(error instanceof InputError)) throw error;
      return { include, reason: error.message };
    }
  }

  /**
   * Finds the folder that `name` is relative to. The converter may be run in `folder` or in any
   * parent folder in the work tree, so this returns the nearest one in which the file exists.
   */
  folderFor(name: string, folder: string): string {
    if (this.host.exists(pathFrom(folder, name))) return folder;
    const places = [...foldersUp(folder)].filter((place) =>
      isWithin(this.boundary(), this.host.realPath(place)),
    );
    const found = places.find((place) => this.host.exists(pathFrom(place, name)));
    if (!found) {
      for (const place of places) this.included.add(this.host.realPath(pathFrom(place, name)));
    }
    return found && found !== places[0] ? pathInStyleOf(folder, found) : folder;
  }

  /** Warns that something which may contain ABNF could not be read. */
  warn(at: Span, reason: string, isAboutFigure = false): void {
    this.findings.push({
      isAboutFigure,
      code: "include",
      severity: "warning",
      at,
      message: `${reason}; any ABNF in it was not checked`,
    });
  }

  /**
   * Reports a failed include if it may hide ABNF. `type` is the type of the block that contains the
   * include, or undefined if the include is outside any block.
   */
  report({ include, reason }: IncludeFailure, type?: string): void {
    const isAboutFigure = type === undefined && hasNonAbnfExtension(include.name);
    const finding = { code: "include", at: include.at, message: reason, isAboutFigure } as const;
    if (type && !isAbnfType(type)) this.nonAbnfFailures.push({ type, finding });
    if (type === undefined || isAbnfType(type) || (!type && /\.abnf$/i.test(include.name))) {
      const isBuildOutput = type === undefined && this.isMissingBuildOutput(include);
      if (isBuildOutput && !mayBeProse(include.name)) return;
      // A file that is not built yet gets only a note. The undefined names that it may define still
      // get their warnings, and the writers refuse to run without it.
      const doubt = ".gitignore lists it, so a build may create it";
      this.findings.push(
        isBuildOutput ? { ...finding, severity: "note", doubt, stops: writers } : finding,
      );
    } else if (!type && !hasNonAbnfExtension(include.name) && !this.isMissingBuildOutput(include)) {
      this.warn(include.at, reason, !/bnf|grammar|syntax/i.test(include.name));
    }
  }

  /** Whether the file is missing and matched by a .gitignore, so that a build may create it. */
  private isMissingBuildOutput({ name, folder }: Include): boolean {
    const { host } = this;
    const path = host.realPath(pathFrom(folder, name));
    const isIgnoredIn = (place: string) => {
      const list =
        isWithin(this.boundary(), place) && readIfPossible(host, join(place, ".gitignore"));
      return list && gitignoreMatcher(place, list.text.split("\n"))(path);
    };
    return !isRemote(name) && !host.exists(path) && [...foldersUp(dirname(path))].some(isIgnoredIn);
  }

  private countAgainstLimits(characters: number, at: Span): void {
    this.characters += characters;
    if (++this.count > limits.includeCount || this.characters > limits.fileBytes) {
      throw new LimitError(
        "the includes of this document exceed the limit of 10,000 files or 64 MiB in all",
        at,
      );
    }
  }
}

function hasNonAbnfExtension(name: string): boolean {
  return /\.(svg|png|jpe?g|gif|pdf|json|ya?ml|yang|cddl|diag|tree|hex|pem)$/i.test(name);
}

export function isRemote(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:/i.test(name);
}
