// A library is a folder of RFCs in which imported rules are looked up. For example, "rfc3986" may
// be found as `.rfc-abnf/rfc3986.txt`.

import { join } from "pathe";
import { InputError } from "../source/error.js";
import type { Host } from "../source/host.js";
import { boundaryOf, findUp, isWithin } from "./boundary.js";
import type { Settings } from "./settings.js";

/**
 * The folder in which `fetch` stores RFCs. It starts with a dot because i-d-template treats any
 * name that starts with "rfc" as a draft.
 */
export const FETCHED_RFC_FOLDER = ".rfc-abnf";

/** In order of preference: the earlier formats need fewer heuristics to find their rules. */
const LIBRARY_EXTENSIONS = ["abnf", "xml", "md", "txt"];

/** A folder of RFCs. A symbolic link that leads outside `boundary` is treated as missing. */
export interface Library {
  readonly folder: string;
  readonly boundary?: string;
}

/**
 * The libraries to search, in order: those given on the command line or, if there are none, those
 * in the settings; then the folder of fetched RFCs. Command-line libraries have no boundary,
 * because the user chose them.
 */
export function librariesFor(
  host: Host,
  folder: string,
  given: readonly string[],
  settings: Settings,
): Library[] {
  const inProject = (path: string) => ({ folder: path, boundary: boundaryOf(host, path) });
  const named =
    given.length > 0
      ? given.map((path) => ({ folder: path }))
      : settings.library.map((path) => ({
          folder: path,
          boundary: boundaryOf(host, settings.path!),
        }));
  for (const { folder } of named) {
    if (!host.exists(folder)) {
      throw new InputError(`cannot read the library ${folder}: no such file`);
    }
  }
  const fetched = findUp(host, folder, [FETCHED_RFC_FOLDER]);
  return fetched ? [...named, inProject(fetched)] : named;
}

/** Finds the file for a document such as "rfc3986" in the first library that has it. */
export function findInLibraries(
  host: Host,
  libraries: readonly Library[],
  rfc: string,
): string | undefined {
  const stems = [...new Set([rfc, `rfc${rfc.slice(3).padStart(4, "0")}`, rfc.toUpperCase()])];
  for (const { folder, boundary } of libraries) {
    const paths = LIBRARY_EXTENSIONS.flatMap((extension) =>
      stems.map((stem) => join(folder, `${stem}.${extension}`)),
    );
    const path = paths.find(
      (file) => host.exists(file) && (!boundary || isWithin(boundary, host.realPath(file))),
    );
    if (path) return path;
  }
  return undefined;
}
