import { groupBy } from "./collections.js";
import { InputError } from "./error.js";
import { SourceFile, type Span } from "./file.js";

/** A change to a string. */
export interface Change {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A change to a file. Its text has "\n" for line ends. */
export interface Edit extends Span, Change {}

/** One file before and after it is edited. */
export interface Revision {
  readonly before: SourceFile;
  readonly after: SourceFile;
}

/** Applies changes to a text, and returns the result or the part from `start` to `end`. */
export function applyChanges(
  text: string,
  changes: readonly Change[],
  start = 0,
  end = text.length,
): string {
  let result = "";
  let done = start;
  for (const change of inTextOrder(changes)) {
    result += text.slice(done, change.start) + change.text;
    done = change.end;
  }
  return result + text.slice(done, end);
}

function inTextOrder<T extends Change>(changes: readonly T[]): T[] {
  return changes.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/**
 * Applies edits, and returns a revision for each file that changes. Text outside the edits is
 * preserved exactly, even if it has mixed line ends.
 */
export function applyEdits(edits: readonly Edit[]): Revision[] {
  return [...groupBy(edits, (edit) => edit.file.path).values()].flatMap((group) => {
    const before = group[0].file;
    const stored = applyChanges(before.stored, inStoredText(before, distinctEdits(group)));
    const after = new SourceFile(before.path, stored, before.encoding);
    return after.text === before.text ? [] : [{ before, after }];
  });
}

/** Merges consecutive revisions into one revision for each file. */
export function mergeRevisions(steps: readonly Revision[]): Revision[] {
  return Array.from(groupBy(steps, ({ after }) => after.path).values(), (group) => {
    const { before } = group[0];
    return {
      before,
      after: new SourceFile(before.path, group.at(-1)!.after.stored, before.encoding),
    };
  });
}

/** Removes duplicate edits. They occur when the same file is included twice. */
export function distinctEdits(edits: readonly Edit[]): Edit[] {
  const unique = new Map(
    edits.map((edit) => [`${edit.start} ${edit.end} ${edit.file.path} ${edit.text}`, edit]),
  );
  return [...unique.values()];
}

/** Converts edits of `file.text` to changes of `file.stored`, which has the original line ends. */
function inStoredText(file: SourceFile, edits: readonly Edit[]): Change[] {
  const ends = [...file.stored.matchAll(/\r\n?|\n/g)];
  const locate = (offset: number) => {
    const { line, column } = file.position(offset);
    const previous = ends[line - 2];
    const start = previous ? previous.index + previous[0].length : 0;
    return { offset: start + column - 1, lineEnd: (ends[line - 1] ?? previous)?.[0] ?? "\n" };
  };
  let done = 0;
  return inTextOrder(edits).map((edit) => {
    if (edit.start < done) {
      throw new InputError("two edits to this text disagree; make them by hand", edit);
    }
    done = edit.end;
    const { offset, lineEnd } = locate(edit.start);
    return {
      start: offset,
      end: locate(edit.end).offset,
      text: edit.text.replaceAll("\n", lineEnd),
    };
  });
}
