import { basename, dirname, join, resolve } from "pathe";
import { rfcLabel } from "../../grammar/published.js";
import { diskHost } from "../../node/disk.js";
import { download, type DownloadOptions, NotServed } from "../../node/download.js";
import { writeFiles } from "../../node/write.js";
import {
  boundaryOf,
  confine,
  findUp,
  isWithin,
  pathInStyleOf,
  workTreeOf,
} from "../../project/boundary.js";
import { FETCHED_RFC_FOLDER } from "../../project/library.js";
import type { Settings } from "../../project/settings.js";
import { addNew } from "../../source/collections.js";
import { InputError } from "../../source/error.js";
import { plural } from "../../source/words.js";
import { loaderFor, type ReadOptions } from "../input.js";
import { draftsIn } from "../targets.js";
import { output, printMessage } from "../terminal.js";
import { version } from "../version.js";

export interface FetchFlags extends ReadOptions, Omit<DownloadOptions, "userAgent"> {
  readonly dryRun?: boolean;
}

/** A downloaded RFC may import from other RFCs, so this repeats until no new RFC is needed. */
export async function fetchCommand(paths: readonly string[], options: FetchFlags): Promise<number> {
  if (!/^https?:\/\/./.test(options.mirror) || !URL.canParse(options.mirror)) {
    throw new InputError(`the mirror "${options.mirror}" is not an http or https address`);
  }
  const tried = new Set<string>();
  let [fetched, failed] = [0, 0];
  for (
    let wanted;
    (wanted = (await missingRfcPaths(paths, options)).filter((path) => addNew(tried, path)))
      .length > 0;
  ) {
    for (const path of wanted) {
      const label = rfcLabel(basename(path, ".txt"));
      if (options.dryRun) {
        output(`${label}\n`);
        continue;
      }
      printMessage(`fetching ${label}`);
      try {
        const content = await download(
          basename(path),
          { ...options, userAgent: `rfc-abnf/${version}` },
          printMessage,
        );
        const ignore = join(dirname(path), ".gitignore");
        writeFiles([
          ...(diskHost.exists(dirname(path)) ? [] : [{ path: ignore, content: "*\n" }]),
          { path, content },
        ]);
        fetched++;
      } catch (error) {
        if (!(error instanceof NotServed)) throw error;
        printMessage(`${label} was not fetched: ${error.message}`);
        failed++;
      }
    }
  }
  const folders = [...new Set(Array.from(tried, dirname))].join(", ");
  if (tried.size === 0) printMessage("nothing to fetch");
  else if (!options.dryRun) {
    printMessage(
      `${plural(fetched, "RFC")} fetched into ${folders}${failed > 0 ? `, ${failed} not` : ""}`,
    );
  }
  return Number(failed > 0);
}

/** The paths at which to save the RFCs that the documents need but do not have yet. */
async function missingRfcPaths(paths: readonly string[], options: ReadOptions): Promise<string[]> {
  const found: string[] = [];
  for await (const { wanted, settings, grammar } of draftsIn(paths, loaderFor(options))) {
    const { path } = grammar.document.file;
    found.push(...wanted.map((rfc) => join(fetchFolderFor(path, settings), `${rfc}.txt`)));
  }
  return found;
}

/**
 * The folder for fetched RFCs: the existing one that the document would use, or else a new one at
 * the top of its project.
 */
function fetchFolderFor(path: string, settings: Settings): string {
  const folder = dirname(path);
  const top =
    workTreeOf(diskHost, folder) ??
    (settings.path ? dirname(settings.path) : isWithin(".", folder) ? "." : folder);
  const found =
    findUp(diskHost, folder, [FETCHED_RFC_FOLDER]) ??
    pathInStyleOf(folder, resolve(top, FETCHED_RFC_FOLDER));
  return confine(diskHost, boundaryOf(diskHost, found), found);
}
