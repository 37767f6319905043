// Suggests what to run after the hook refuses a commit. For example, if only the appendix is out of
// date: "rfc-abnf appendix --write draft.md && git add draft.md".

import { relative } from "pathe";
import { type Grammar, nameSpan } from "../../grammar/grammar.js";
import type { Draft } from "../../grammar/load.js";
import { diskHost } from "../../node/disk.js";
import type { RatedFinding } from "../../source/finding.js";
import { safeWriterFor } from "./safe-writer.js";

/** One line of advice for the author of a refused commit. It ends with the command to run. */
export function nextStep(
  { grammar, included, consulted }: Draft,
  faults: readonly RatedFinding[],
  unstaged: readonly string[],
  earlier: Grammar | undefined,
): string {
  const { path } = grammar.document.file;
  const add = (paths: readonly string[]) =>
    `git add ${[...new Set(paths)].map(shellQuoted).join(" ")}`;
  const edited = [diskHost.realPath(path), ...included, ...consulted].filter((one) =>
    unstaged.includes(one),
  );
  if (edited.length > 0) {
    const paths = edited.map((one) => relative(".", one));
    return `your latest edits are not in the commit, and were not checked; to stage them: ${add(paths)}`;
  }
  if (faults.every(({ old }) => old)) {
    return `${path} already had these errors; to refuse only new errors, as "check --staged --since HEAD" does: rfc-abnf hook install --only-new`;
  }
  const stage = add(faults.map(({ at }) => at.file.path));
  const writer = safeWriterFor(faults, earlier, grammar);
  if (writer === "appendix") {
    const copies = grammar.collections.flatMap(({ fragments }) => fragments);
    const files = copies.map(({ text }) => text.span(0).file.path);
    return `to update the appendix: rfc-abnf appendix --write ${shellQuoted(path)} && ${add(files)}`;
  }
  if (writer === "refresh") {
    const files = faults
      .flatMap(({ rule = "" }) => grammar.body.get(rule.toLowerCase()) ?? [])
      .flatMap(({ definitions, restatements }) => [...definitions, ...restatements])
      .map((definition) => nameSpan(definition).file.path);
    return `only the appendix was edited; to update the body: rfc-abnf refresh --write ${shellQuoted(path)} && ${add(files)}`;
  }
  return faults.every(({ fixes }) => fixes?.some(({ safe }) => safe))
    ? `to fix this: rfc-abnf check --fix ${shellQuoted(path)} && ${stage}`
    : `fix this, and then: rfc-abnf check ${shellQuoted(path)} && ${stage}`;
}

/** Quotes a path for a shell. A leading "-" gets "./" before it, so it is not read as an option. */
function shellQuoted(path: string): string {
  const plain = path.replace(/^-/, "./-");
  return /^[\w./+-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", "'\\''")}'`;
}
