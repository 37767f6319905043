import { relative, resolve } from "pathe";
import { isWithin, pathFrom } from "../../project/boundary.js";
import { glob } from "../../project/glob.js";
import { toBase64 } from "../../source/bytes.js";
import { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { IncludeFailure, Include, Includer } from "../includes.js";
import { prefixLines, sliceLines } from "../lines.js";
import { dedent } from "../unwrap.js";

/** What is learnt in putting includes in place. */
export interface Expansion {
  readonly failures: IncludeFailure[];
  /** The files whose lines kramdown-rfc will fold. */
  readonly folded: Set<SourceFile>;
  readonly glob: typeof glob | undefined;
}

/** kramdown-rfc does this before it reads any Markdown, so it works inside fences too. */
export function expandKramdownIncludes(
  source: MappedText,
  includer: Includer,
  notes: Expansion,
  chain: readonly string[] = [],
): MappedText {
  return source.replace(
    /^\{::include((?:-[a-z\d.]+)*)[ \t]+([^}\n]*)\}/gm,
    ({ 0: whole, 1: flagText, 2: path, index }) => {
      const flags = flagText!.split("-");
      const name = path!.trim();
      const folder = includer.folderFor(name.replace(/[^/]*[*?[{].*/, "") || ".", includer.folder);
      const at = source.span(index, index + whole.length);
      const parts = namesFor(name, folder, flags, includer, notes).flatMap((one) => {
        const include: Include = { name: one, folder, at, chain };
        const text = includer.read(include);
        if (!(text instanceof MappedText)) return (notes.failures.push(text), []);
        if (flags.some((flag) => flag.startsWith("fold"))) notes.folded.add(text.span(0).file);
        const expanded = flags.includes("nested")
          ? expandKramdownIncludes(text, includer, notes, [...chain, text.span(0).file.path])
          : text;
        return applyFlags(expanded, flags);
      });
      // What is left of a failed include marks its place, and is a comment to the ABNF parser.
      if (parts.length === 0) return ";";
      const joined = MappedText.join(parts);
      // An empty file leaves a space, so that what is written into the block goes to that file.
      if (/^\n?$/.test(joined.text)) return joined.substitute(0, 0, " ");
      return joined.text.endsWith("\n") ? joined.slice(0, joined.text.length - 1) : joined;
    },
  );
}

function namesFor(
  name: string,
  folder: string,
  flags: readonly string[],
  includer: Includer,
  { glob }: Expansion,
): string[] {
  if (!glob || (!flags.includes("all") && !flags.includes("last"))) return [name];
  const stem = pathFrom(folder, name.replace(/[^/]*[*?[{].*/, ""));
  if (!isWithin(includer.boundary(), includer.host.realPath(stem))) return [name];
  const { paths, folders } = glob(includer.host, resolve(folder), name);
  for (const searched of folders) includer.searched.add(searched);
  if (paths.length === 0) return [name];
  // The pattern itself is then refused, so that no message lists files outside the project.
  if (paths.some((path) => !isWithin(includer.boundary(), includer.host.realPath(path)))) {
    return [name];
  }
  const names = paths.map((path) => relative(folder, path));
  return flags.includes("last") ? names.slice(-1) : names;
}

/**
 * The flags of an include, or the steps of `pre` and `post`. `fold` is left out: a reader must
 * undo it, so the text that counts is the one before it.
 */
export function applyFlags(whole: MappedText, flags: readonly string[]): MappedText {
  let text = whole;
  const range = flags.map((flag) => /^lines(\d*)\.\.(\.?)(\d*)$/.exec(flag)).find(Boolean);
  if (range) {
    text = sliceLines(
      text,
      Number(range[1] || 1),
      range[3] ? Number(range[3]) - range[2]!.length : Infinity,
    );
  }
  if (flags.includes("dedent")) text = dedent(text);
  if (flags.includes("xml")) text = text.replace(/<\?xml\s[^>]*>\s*|<!DOCTYPE[^>]*>\s*/g, () => "");
  if (flags.includes("data")) {
    text = text.substitute(0, text.text.length, `src="data:;base64,${toBase64(text.text)}"`);
  }
  return flags.includes("quote") ? prefixLines(text, "> ") : text;
}

/** Lines `first` to `last`, counted from 1. */
