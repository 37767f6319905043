// Which files a change may affect, found without parsing any. It errs on the side of too many.

import { basename, dirname } from "pathe";
import { diskHost } from "../node/disk.js";
import { grep } from "../node/git.js";
import { isWithin } from "../project/boundary.js";
import { isSettings } from "../project/settings.js";
import { documentExtensions, mayNameFiles, roleInFolder } from "../readers/formats.js";
import { addNew } from "../source/collections.js";
import type { SourceFile } from "../source/file.js";
import { type Host, peek } from "../source/host.js";

/** The mark of an include whose path is a pattern, which may fit any file. */
const BY_PATTERN = /\{::include\S*-(all|last)/;

/** A command line has room for only so many words. */
const MOST_WORDS = 500;

/**
 * A test for real paths. `versions` are the hosts that have the changed files as they are and as
 * they were.
 */
export function suspectsOf(
  top: string,
  changed: readonly string[],
  versions: readonly Host[],
): (real: string) => boolean {
  const holding = (words: readonly string[], ...flags: string[]) =>
    words.length === 0
      ? []
      : grep(top, ["-l", "-F", ...flags, ...words.flatMap((word) => ["-e", word])]).flatMap(
          (path) => peek(diskHost, path) ?? [],
        );
  const files = changed.flatMap((path) => versions.flatMap((host) => peek(host, path) ?? []));
  const rules = [...new Set(files.filter(isChapter).flatMap(namesDefinedIn))];
  if (changed.length + rules.length > MOST_WORDS) return () => true;

  const suspects = new Set([
    ...changed,
    // A search finds no word in UTF-16.
    ...grep(top, ["-L", "-e", "[a-z][a-z]", "--", ...documentExtensions.map((one) => `*${one}`)]),
    ...holding(rules, "-i", "-w").flatMap((file) => (isChapter(file) ? file.path : [])),
  ]);
  for (let fresh = [...suspects]; fresh.length > 0;) {
    const names = [...new Set(fresh.flatMap(namesFor))];
    if (names.length > MOST_WORDS) return () => true;
    fresh = holding([...names, "{::include-"])
      .filter((file) => namesAny(file, names) && addNew(suspects, file.path))
      .map(({ path }) => path);
  }
  const governed = [...suspects].filter(isSettings).map(dirname);
  return (real) => suspects.has(real) || governed.some((folder) => isWithin(folder, real));
}

function isChapter(file: SourceFile): boolean {
  return roleInFolder(file) === "part";
}

function namesDefinedIn({ text }: SourceFile): string[] {
  // A production of Sphinx has a colon for its "=".
  const heads = /(?:^[ \t>]*|>)([A-Za-z][\w-]*)(?=(?:<\/\w+>)*\s*:*=| *:.*[`"*])/gm;
  return Array.from(text.matchAll(heads), ([, name]) => name!);
}

/** xml2rfc adds ".xml" to the name of an include, and an RFC may be in a library. */
function namesFor(path: string): string[] {
  return [basename(path, ".xml"), ...(/^rfc\d+\./i.test(basename(path)) ? ['"library"'] : [])];
}

/** A name at the end of a web address, or within a longer name, is not that of our file. */
function namesAny(file: SourceFile, names: readonly string[]): boolean {
  if (isSettings(file.path) || BY_PATTERN.test(file.text)) return true;
  if (!mayNameFiles(file)) return false;
  const text = file.text.replace(/:\/\/[^\s"'<>)]*/g, "");
  const goesOn = (rest: string) => /^[\w-]/.test(rest);
  return names.some((name) => !text.split(name).slice(1).every(goesOn));
}
