// The state that all request handlers share. A handler is registered as, for example,
// `connection.onHover(session.handle(({ grammar, cursorAt }, { position }) => ...))`, and receives
// the current analysis of the requested file.

import {
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocuments,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Cursor } from "../editor/occurrences.js";
import type { Workspace } from "../editor/workspace.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { lazy } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { SourceFile, Span } from "../source/file.js";
import type { RatedFinding } from "../source/finding.js";
import type { Host } from "../source/host.js";
import type { ClientFeatures } from "./client.js";
import type { ProtocolConverter } from "./convert.js";

/** What a handler receives for the file that the request is about. */
export interface RequestContext {
  readonly draft: Draft;
  readonly grammar: Grammar;
  readonly findings: readonly RatedFinding[];
  /** Whether a span is in the file that was asked about. */
  readonly isInRequestedFile: (span: Span) => boolean;
  readonly cursorAt: (position: Position) => Cursor;
}

export class Session {
  inlayHints = true;

  constructor(
    readonly workspace: Workspace,
    readonly addresses: ProtocolConverter,
    private readonly documents: TextDocuments<TextDocument>,
    readonly abilities: ClientFeatures,
  ) {}

  /**
   * Wraps a request handler. The response is null if the file cannot be read. If the handler throws
   * an `InputError`, its message is sent as an error response.
   */
  handle<Params extends { textDocument: TextDocumentIdentifier }, Result>(
    answer: (
      context: RequestContext,
      params: Params,
    ) => Result | undefined | Promise<Result | undefined>,
  ) {
    return async (params: Params): Promise<Result | null> => {
      const { uri } = params.textDocument;
      const path = this.addresses.pathOf(uri, this.documents.get(uri)?.languageId);
      const analysis = await this.workspace.analysisOf(path);
      if (!analysis.draft) return null;
      const { draft, findings } = analysis;
      const file = lazy(() => fileOf(draft.grammar, path, this.workspace.host));
      const isInRequestedFile = (span: Span) => span.file.path === file()?.path;
      const cursorAt = ({ line, character }: Position) => ({
        path: file()?.path ?? path,
        offset: file()?.offset({ line: line + 1, column: character + 1 }) ?? -1,
      });
      try {
        return (
          (await answer(
            { draft, grammar: draft.grammar, findings, isInRequestedFile, cursorAt },
            params,
          )) ?? null
        );
      } catch (error) {
        throw error instanceof InputError
          ? new ResponseError(LSPErrorCodes.RequestFailed, error.message)
          : error;
      }
    };
  }
}

function fileOf(
  { document, fragments }: Grammar,
  path: string,
  host: Host,
): SourceFile | undefined {
  const files = new Set(
    [document.source, ...fragments.map(({ text }) => text)].flatMap(({ segments }) =>
      segments.map(({ file }) => file),
    ),
  );
  return [...files].find((file) => host.realPath(file.path) === path);
}
