// Supports specifications that are split over several files, called chapters here. For example, if
// syntax.md uses `token` and terms.md in the same folder defines it, the name is not undefined.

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
  /** It is a complete draft, not a chapter. */
  readonly isCompleteDraft: boolean;
  /** The lower-case names that appear to be defined in the file, found without parsing it. */
  readonly likelyNames: () => ReadonlySet<string>;
}

/**
 * A cache by path. All chapters search the same files, so this lets each file be read only once.
 */
export type NearbyFiles = Map<string, NearbyFile[]>;

/** `name =`, `name ::=` or `<dfn>name</dfn> =`, or `name:` in a production list of Sphinx. */
const DEFINED_NAME = /(?<![\w-])[\w-]+(?=(?:<\/\w+>)*\s*:*=)|(?<=^ +)[\w-]+(?= *:)/gm;

/** Returns a list of one file, or an empty list if the file cannot contain rules. */
function readNearby(host: Host, path: string): NearbyFile[] {
  const file = readIfPossible(host, path);
  const role = file && roleOf(file);
  if (!file || role === "other") return [];
  const likelyNames = lazy(() => new Set(file.text.toLowerCase().match(DEFINED_NAME)));
  return [{ file, isCompleteDraft: role === "document", likelyNames }];
}

/** Searches the other files of a multi-file specification. A complete draft has no chapters. */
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

  /**
   * Finds a rule in another chapter. With `far`, any file of the work tree is searched, although a
   * match there is weaker evidence.
   */
  async ruleNamed(grammar: Grammar, name: string, far: boolean): Promise<Rule | undefined> {
    const { file } = grammar.document;
    const key = name.toLowerCase();
    for (const { file: other, isCompleteDraft, likelyNames } of this.filesNear(file, far)) {
      if (!isCompleteDraft && !likelyNames().has(key)) continue;
      const opened = await this.open(other);
      const rule = opened?.grammar.ownRule(name);
      if (!opened || !rule || rule.extension) continue;
      // A draft supplies its names only to the files that it includes.
      if (isCompleteDraft && opened.included.includes(this.host.realPath(file.path))) return rule;
      if (!isCompleteDraft && !isRevision(grammar, opened.grammar, far)) return rule;
    }
    return undefined;
  }

  /** The possible chapters around a file, and the drafts that mention its name. */
  private filesNear(file: SourceFile, far: boolean) {
    return cached(this.files, `${far} ${file.path}`, () => {
      if (roleOf(file) === "document" || !this.host.exists(file.path)) return [];
      const { folders, paths } = neighboursOf(this.host, file.path, hasDocumentExtension, far);
      for (const folder of folders) this.searched.add(folder);
      const name = basename(file.path);
      return paths
        .filter((path) => !this.isExcluded(path))
        .flatMap((path) => cached(this.nearby, path, () => readNearby(this.host, path)))
        .filter((other) => !other.isCompleteDraft || other.file.text.includes(name));
    });
  }
}

/**
 * Whether `other` is another revision of `one`, and so not a chapter. Chapters define different
 * rules, so a file in the same format that has most of the same rules is a revision.
 *
 * With `allowExcerpt`, there is an exception: if both the folder and the file name differ, `one` is
 * assumed to be an excerpt of `other`.
 */
function isRevision(one: Grammar, other: Grammar, allowExcerpt: boolean): boolean {
  const own = one.rules.filter(({ extension }) => !extension);
  const [ours, theirs] = [one.document.file.path, other.document.file.path];
  const isExcerpt = dirname(ours) !== dirname(theirs) && basename(ours) !== basename(theirs);
  return (
    !(allowExcerpt && isExcerpt) &&
    one.document.format === other.document.format &&
    own.filter(({ key }) => other.ownRule(key)).length > own.length / 2
  );
}

/**
 * The format to use when editing a file. A chapter may look like GitHub Markdown, but edits to it
 * must use the Markdown dialect of its draft. The draft is a file that includes the chapter by
 * name, or a file in the same folder with only front matter, to which a build appends the chapter.
 */
export function formatAsChapter(host: Host, file: SourceFile): Format {
  const own = formatOf(file);
  if (own !== formats.commonmark || !host.exists(file.path)) return own;
  const isHeaderOnlySibling = ({ path, text }: SourceFile) =>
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
        (other.text.includes(`${basename(file.path)}}`) || isHeaderOnlySibling(other)),
    );
  return draft ? formatOf(draft) : own;
}
