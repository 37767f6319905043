import { distinct, type Edit } from "../source/edit.js";
import type { Finding } from "../source/finding.js";

/** The edits of the safe fixes, leaving out any fix that touches an earlier one. */
export function safeEdits(findings: readonly Finding[]): Edit[] {
  const edits: Edit[] = [];
  const touches = (a: Edit) =>
    edits.some((b) => a.file.path === b.file.path && a.start <= b.end && b.start <= a.end);
  for (const fix of findings.flatMap(({ fixes = [] }) => fixes)) {
    if (fix.safe && !fix.edits.some(touches)) edits.push(...fix.edits);
  }
  return distinct(edits);
}
