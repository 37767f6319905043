import { join } from "pathe";
import { InputError } from "../source/error.js";
import type { Host } from "../source/host.js";
import { boundaryOf, findUp, isWithin } from "./boundary.js";
import type { Settings } from "./settings.js";

/** Where `fetch` puts RFCs. i-d-template takes any name that starts with "rfc" for a draft. */
export const FETCHED = ".rfc-abnf";

/** Of several forms of one RFC, the earlier one leaves less to judgement, and is used. */
const EXTENSIONS = ["abnf", "xml", "md", "txt"];

/** A folder of RFCs. With a `boundary`, a file that is a link out of it counts as absent. */
export interface Library {
  readonly folder: string;
  readonly boundary?: string;
}

/** Those of the command line, which are the user's own, or else of the settings; and then what was fetched. */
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
  const fetched = findUp(host, folder, [FETCHED]);
  return fetched ? [...named, inProject(fetched)] : named;
}

/** The file of a document such as "rfc3986". */
export function pathIn(host: Host, libraries: readonly Library[], rfc: string): string | undefined {
  const stems = [...new Set([rfc, `rfc${rfc.slice(3).padStart(4, "0")}`, rfc.toUpperCase()])];
  for (const { folder, boundary } of libraries) {
    const paths = EXTENSIONS.flatMap((extension) =>
      stems.map((stem) => join(folder, `${stem}.${extension}`)),
    );
    const path = paths.find(
      (one) => host.exists(one) && (!boundary || isWithin(boundary, host.realPath(one))),
    );
    if (path) return path;
  }
  return undefined;
}
