import { basename, dirname, extname } from "pathe";
import { neighboursOf } from "../project/neighbours.js";
import type { Format } from "../readers/format.js";
import { formatOf, formats, hasDocumentExtension, roleOf } from "../readers/formats.js";
import { cached, lazy } from "../source/collections.js";
import { SourceFile } from "../source/file.js";
import { type Host, readIfPossible } from "../source/host.js";
import type { Grammar } from "./grammar.js";
import type { Rule } from "./rule.js";

interface NearbyFile {
  readonly file: SourceFile;
  /** It is a whole draft, and not a chapter. */
  readonly isWhole: boolean;
  /** The lower-case names that stand where a definition's name would. */
  readonly likelyNames: () => ReadonlySet<string>;
}

/** By path. All chapters search the same files, so each file is read once. */
export type NearbyFiles = Map<string, NearbyFile[]>;

/** `name =`, `name ::=` or `<dfn>name</dfn> =`, or `name:` in a production list of Sphinx. */
const DEFINED_NAME = /(?<![\w-])[\w-]+(?=(?:<\/\w+>)*\s*:*=)|(?<=^ +)[\w-]+(?= *:)/gm;

/** The list is empty if the file can have no rules. */
function readNearby(host: Host, path: string): NearbyFile[] {
  const file = readIfPossible(host, path);
  const role = file && roleOf(file);
  if (!file || role === "other") return [];
  const likelyNames = lazy(() => new Set(file.text.toLowerCase().match(DEFINED_NAME)));
  return [{ file, isWhole: role === "document", likelyNames }];
}

/** The other files of a specification that is written in several. A whole draft has none. */
export class Chapters {
  /** Real paths of the folders that were searched. */
  readonly searched = new Set<string>();
  private readonly files = new Map<string, NearbyFile[]>();

  constructor(
    private readonly host: Host,
    private readonly open: (
      file: SourceFile,
    ) => Promise<{ grammar: Grammar; included: readonly string[] } | undefined>,
    private readonly isExcluded: (path: string) => boolean,
    private readonly nearby: NearbyFiles,
  ) {}

  /** With `far`, any file of the work tree counts, though that shows less. */
  async ruleNamed(grammar: Grammar, name: string, far: boolean): Promise<Rule | undefined> {
    const { file } = grammar.document;
    const key = name.toLowerCase();
    for (const { file: other, isWhole, likelyNames } of this.around(file, far)) {
      if (isWhole ? !other.text.includes(basename(file.path)) : !likelyNames().has(key)) continue;
      const opened = await this.open(other);
      const rule = opened?.grammar.own(name);
      if (!opened || !rule || rule.extension) continue;
      // A draft supplies its names only to the files that it includes.
      if (isWhole && opened.included.includes(this.host.realPath(file.path))) return rule;
      if (!isWhole && !isRevision(grammar, opened.grammar, far)) return rule;
    }
    return undefined;
  }

  private around(file: SourceFile, far: boolean) {
    return cached(this.files, `${far} ${file.path}`, () => {
      if (roleOf(file) === "document" || !this.host.exists(file.path)) return [];
      const { folders, paths } = neighboursOf(this.host, file.path, hasDocumentExtension, far);
      for (const folder of folders) this.searched.add(folder);
      return paths
        .filter((path) => !this.isExcluded(path))
        .flatMap((path) => cached(this.nearby, path, () => readNearby(this.host, path)));
    });
  }
}

/**
 * Chapters divide the rules among them. A file of the same kind with most of the same ones is another
 * revision or, under another name in another folder, what this one is an excerpt of.
 */
function isRevision(one: Grammar, other: Grammar, orExcerpt: boolean): boolean {
  const own = one.rules.filter(({ extension }) => !extension);
  const [ours, theirs] = [one.document.file.path, other.document.file.path];
  const isExcerpt = dirname(ours) !== dirname(theirs) && basename(ours) !== basename(theirs);
  return (
    !(orExcerpt && isExcerpt) &&
    one.document.format === other.document.format &&
    own.filter(({ key }) => other.own(key)).length > own.length / 2
  );
}

/**
 * A chapter of a draft may look like GitHub Markdown, but what is written into it must be in the
 * draft's dialect. The draft names it, or is a bare header beside it that a build joins it to.
 */
export function formatAsChapter(host: Host, file: SourceFile): Format {
  const own = formatOf(file);
  if (own !== formats.commonmark || !host.exists(file.path)) return own;
  const isJoined = ({ path, text }: SourceFile) =>
    dirname(path) === dirname(file.path) &&
    !/^#/m.test(text) &&
    !/^(readme|contributing)\b/i.test(basename(file.path));
  const draft = neighboursOf(
    host,
    file.path,
    (path) => own.extensions.includes(extname(path)),
    true,
  )
    .paths.flatMap((path) => readIfPossible(host, path) ?? [])
    .find(
      (other) =>
        formatOf(other) !== own &&
        roleOf(other) === "document" &&
        (other.text.includes(`${basename(file.path)}}`) || isJoined(other)),
    );
  return draft ? formatOf(draft) : own;
}
