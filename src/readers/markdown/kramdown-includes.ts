// Expands the includes of kramdown-rfc, such as `{::include rules.abnf}`. Flags may follow the
// keyword, as in `{::include-dedent-lines3..5 rules.abnf}`.

import { relative, resolve } from "pathe";
import { isWithin, pathFrom } from "../../project/boundary.js";
import { glob } from "../../project/glob.js";
import { toBase64 } from "../../source/bytes.js";
import { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { IncludeFailure, Include, Includer } from "../includes.js";
import { prefixLines, sliceLines } from "../lines.js";
import { dedent } from "../unwrap.js";

/** The state that is shared while the includes of one document are expanded. */
export interface Expansion {
  readonly failures: IncludeFailure[];
  /** The files whose lines kramdown-rfc will fold. */
  readonly folded: Set<SourceFile>;
  readonly glob: typeof glob | undefined;
}

/** Matches "{::include-nested part.md}". */
const KRAMDOWN_INCLUDE = /^\{::include(?<flagText>(?:-[a-z\d.]+)*)[ \t]+(?<path>[^}\n]*)\}/gm;

/** kramdown-rfc expands includes before it parses Markdown, so they work inside fences too. */
export function expandKramdownIncludes(
  source: MappedText,
  includer: Includer,
  expansion: Expansion,
  chain: readonly string[] = [],
): MappedText {
  return source.replace(KRAMDOWN_INCLUDE, ({ 0: whole, groups, index }) => {
    const { flagText = "", path = "" } = groups ?? {};
    const flags = flagText.split("-");
    const name = path.trim();
    const folder = includer.folderFor(name.replace(/[^/]*[*?[{].*/, "") || ".", includer.folder);
    const at = source.span(index, index + whole.length);
    const parts = includedFileNames(name, folder, flags, includer, expansion).flatMap(
      (fileName) => {
        const include: Include = { name: fileName, folder, at, chain };
        const text = includer.read(include);
        if (!(text instanceof MappedText)) return (expansion.failures.push(text), []);
        if (flags.some((flag) => flag.startsWith("fold"))) expansion.folded.add(text.span(0).file);
        const expanded = flags.includes("nested")
          ? expandKramdownIncludes(text, includer, expansion, [...chain, text.span(0).file.path])
          : text;
        return applyFlags(expanded, flags);
      },
    );
    // A failed include is replaced by ";", which keeps its position and is a comment in ABNF.
    if (parts.length === 0) return ";";
    const joined = MappedText.join(parts);
    // An empty file is replaced by a space that maps to it, so that edits to the block go to that
    // file.
    if (/^\n?$/.test(joined.text)) return joined.substitute(0, 0, " ");
    return joined.text.endsWith("\n") ? joined.slice(0, joined.text.length - 1) : joined;
  });
}

/** The files to include. With the flag "all" or "last", `name` is a glob pattern. */
function includedFileNames(
  name: string,
  folder: string,
  flags: readonly string[],
  includer: Includer,
  { glob }: Expansion,
): string[] {
  if (!glob || (!flags.includes("all") && !flags.includes("last"))) return [name];
  const fixedPrefix = pathFrom(folder, name.replace(/[^/]*[*?[{].*/, ""));
  if (!isWithin(includer.boundary(), includer.host.realPath(fixedPrefix))) return [name];
  const { paths, folders } = glob(includer.host, resolve(folder), name);
  for (const searched of folders) includer.searched.add(searched);
  if (paths.length === 0) return [name];
  // Return the pattern itself, which then fails to be read. This way, no message reveals the names
  // of files outside the project.
  if (paths.some((path) => !isWithin(includer.boundary(), includer.host.realPath(path)))) {
    return [name];
  }
  const names = paths.map((path) => relative(folder, path));
  return flags.includes("last") ? names.slice(-1) : names;
}

/** Matches "lines3..5". As in Ruby, "lines3...5" excludes the last line. */
const LINE_RANGE_FLAG = /^lines(?<first>\d*)\.\.(?<thirdDot>\.?)(?<last>\d*)$/;

/**
 * Applies the flags of an include, or the steps in a block's `pre` and `post` attributes. `fold` is
 * ignored: whoever reads the RFC must undo the folding, so the unfolded text is what matters.
 */
export function applyFlags(whole: MappedText, flags: readonly string[]): MappedText {
  let text = whole;
  const range = flags.map((flag) => LINE_RANGE_FLAG.exec(flag)).find(Boolean);
  if (range) {
    const { first, thirdDot = "", last } = range.groups ?? {};
    text = sliceLines(text, Number(first || 1), last ? Number(last) - thirdDot.length : Infinity);
  }
  if (flags.includes("dedent")) text = dedent(text);
  if (flags.includes("xml")) text = text.replace(/<\?xml\s[^>]*>\s*|<!DOCTYPE[^>]*>\s*/g, () => "");
  if (flags.includes("data")) {
    text = text.substitute(0, text.text.length, `src="data:;base64,${toBase64(text.text)}"`);
  }
  return flags.includes("quote") ? prefixLines(text, "> ") : text;
}
