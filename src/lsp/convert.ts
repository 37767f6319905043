// Converts this project's spans, edits, findings and paths to LSP types. For example, line 1,
// column 1 becomes `{ line: 0, character: 0 }`, and a note becomes a hint.

import {
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Location,
  type Position,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { groupBy } from "../source/collections.js";
import { distinctEdits, type Edit } from "../source/edit.js";
import type { SourceFile, Span } from "../source/file.js";
import { messageOf, type RatedFinding } from "../source/finding.js";
import type { ClientFeatures } from "./client.js";
import type { Platform } from "./platform.js";

export function positionOf(file: SourceFile, offset: number): Position {
  const { line, column } = file.position(offset);
  return { line: line - 1, character: column - 1 };
}

export function rangeOf({ file, start, end }: Span): Range {
  return { start: positionOf(file, start), end: positionOf(file, end) };
}

/** The new text uses the line ends of its file, because not every client converts them. */
export function textEditOf(edit: Edit): TextEdit {
  return {
    range: rangeOf(edit),
    newText: edit.file.withOwnLineEnds(edit.text),
  };
}

const severities = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Hint,
};

/** Converts URIs to real paths and back. Each URI is returned exactly as the client wrote it. */
export class ProtocolConverter {
  private readonly uris = new Map<string, string>();

  constructor(
    private readonly platform: Platform,
    private readonly abilities: ClientFeatures,
  ) {}

  pathOf(uri: string, languageId = "txt"): string {
    const { platform } = this;
    // A buffer that was never saved has no path, but its language says how to read it.
    const path =
      platform.pathOf(uri) ?? platform.host.realPath(`${encodeURIComponent(uri)}.${languageId}`);
    this.uris.set(path, uri);
    return path;
  }

  uriOf(path: string): string {
    return this.uris.get(this.platform.host.realPath(path)) ?? this.platform.uriOf(path);
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file.path), range: rangeOf(span) };
  }

  workspaceEditOf(edits: readonly Edit[]): WorkspaceEdit {
    const byFile = groupBy(distinctEdits(edits), ({ file }) => file.path);
    return {
      changes: Object.fromEntries(
        Array.from(byFile, ([path, group]) => [this.uriOf(path), group.map(textEditOf)]),
      ),
    };
  }

  diagnosticOf(finding: RatedFinding): Diagnostic {
    const { at, severity, code, detail, remedy, related = [] } = finding;
    const { relatedPlaces, tags } = this.abilities;
    const message = messageOf(finding);
    return {
      source: "rfc-abnf",
      range: rangeOf(at),
      severity: severities[severity],
      code,
      message: [
        message,
        ...(relatedPlaces
          ? []
          : related.map((other) => `${other.at.file.describe(other.at.start)}: ${other.message}`)),
        detail ?? [],
        remedy ?? [],
      ]
        .flat()
        .join("\n"),
      ...(relatedPlaces && {
        relatedInformation: related.map((other) => ({
          location: this.locationOf(other.at),
          message: other.message,
        })),
      }),
      ...(tags &&
        code === "unused-rule" &&
        severity !== "note" && { tags: [DiagnosticTag.Unnecessary] }),
    };
  }
}
