import { relative } from "pathe";
import type { Draft } from "../grammar/load.js";
import { diskHost } from "../node/disk.js";
import type { Rated } from "../source/finding.js";

/** What the author of a refused commit should run, as a line that ends with the command. */
export function nextStep(
  { grammar, included, consulted }: Draft,
  faults: readonly Rated[],
  unstaged: readonly string[],
): string {
  const { path } = grammar.document.file;
  const add = (paths: readonly string[]) => `git add ${[...new Set(paths)].map(quoted).join(" ")}`;
  const edited = [diskHost.realPath(path), ...included, ...consulted].filter((one) =>
    unstaged.includes(one),
  );
  if (edited.length > 0) {
    const paths = edited.map((one) => relative(".", one));
    return `your latest edits are not in the commit, and were not checked; to stage them: ${add(paths)}`;
  }
  if (faults.every(({ old }) => old)) {
    return `${path} had all of this before; to refuse only what is new, as "check --staged --since HEAD" does: rfc-abnf hook install --only-new`;
  }
  const stage = add(faults.map(({ at }) => at.file.path));
  const isOfAppendix = ({ code }: Rated) => code.startsWith("appendix-");
  if (faults.every(isOfAppendix) && grammar.collections.length > 0 && grammar.document.spelling) {
    const copies = grammar.collections.flatMap(({ fragments }) => fragments);
    const files = copies.map(({ text }) => text.span(0).file.path);
    const prune = faults.some(({ code }) => code === "appendix-only") ? " --prune" : "";
    return `to bring the appendix up to date: rfc-abnf appendix --write${prune} ${quoted(path)} && ${add(files)}`;
  }
  return faults.every(({ fixes }) => fixes?.some(({ safe }) => safe))
    ? `to mend this: rfc-abnf check --fix ${quoted(path)} && ${stage}`
    : `mend this, and then: rfc-abnf check ${quoted(path)} && ${stage}`;
}

/** For a shell. A path that starts with "-" must not read as a flag. */
function quoted(path: string): string {
  const plain = path.replace(/^-/, "./-");
  return /^[\w./+-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", "'\\''")}'`;
}
