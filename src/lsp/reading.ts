// The read-only LSP requests: definition, references, hover, completion, symbols, folding, semantic
// tokens and inlay hints. Each handler calls a function in src/editor and converts its result. For
// example, "go to definition" calls `definitionsAt`, and turns each span into a `Location`.

import {
  CompletionItemKind,
  type Connection,
  FoldingRangeKind,
  InsertTextFormat,
  SemanticTokensBuilder,
  type ServerCapabilities,
  SymbolKind,
} from "vscode-languageserver";
import { completionsAt } from "../editor/complete.js";
import { diagnosticHoverAt, describeRule, hoverAt } from "../editor/hover.js";
import {
  definitionsAt,
  type Occurrence,
  occurrencesOf,
  referencesAt,
} from "../editor/occurrences.js";
import { foldsOf, hintsOf, type RuleSymbol, symbolsOf } from "../editor/outline.js";
import { lineEnd } from "../source/file.js";
import { markupOf } from "./client.js";
import { positionOf, rangeOf } from "./convert.js";
import type { Session } from "./session.js";

const tokenTypes = ["function", "variable", "comment", "string", "number", "macro", "operator"];
const tokenModifiers = ["definition", "defaultLibrary"];

/** The semantic token type for each kind, and a bit mask of its `tokenModifiers`. */
const SEMANTIC_TOKEN_OF: Record<Occurrence["kind"], readonly [string, number]> = {
  definition: ["function", 1],
  use: ["variable", 0],
  mention: ["variable", 0],
  unresolved: ["variable", 0],
  core: ["variable", 2],
  comment: ["comment", 0],
  string: ["string", 0],
  number: ["number", 0],
  prose: ["macro", 0],
  operator: ["operator", 0],
};

export function serveQueries(connection: Connection, session: Session): ServerCapabilities {
  const { addresses, workspace, abilities } = session;

  const flatSymbolOf = ({ name, container, nameSpan }: RuleSymbol) => ({
    name,
    containerName: container ?? "",
    kind: SymbolKind.Function,
    location: addresses.locationOf(nameSpan),
  });

  connection.onDefinition(
    session.handle(({ grammar, cursorAt }, { position }) =>
      definitionsAt(grammar, cursorAt(position)).map((span) => addresses.locationOf(span)),
    ),
  );

  connection.onReferences(
    session.handle(({ grammar, cursorAt }, { position, context }) =>
      referencesAt(grammar, cursorAt(position), context.includeDeclaration).map((span) =>
        addresses.locationOf(span),
      ),
    ),
  );

  connection.onHover(
    session.handle(({ grammar, findings, cursorAt }, { position }) => {
      const hover =
        hoverAt(grammar, cursorAt(position)) ?? diagnosticHoverAt(findings, cursorAt(position));
      return (
        hover && {
          contents: markupOf(hover.markdown, abilities.markdownInHover),
          range: rangeOf(hover.span),
        }
      );
    }),
  );

  connection.onCompletion(
    session.handle(({ grammar, cursorAt }, { position }) => {
      const found = completionsAt(grammar, cursorAt(position));
      if (!found) return [];
      const edit = (newText: string) => ({ range: rangeOf(found.span), newText });
      return [
        ...found.rules.map((rule) => ({
          label: rule.name,
          kind: CompletionItemKind.Function,
          textEdit: edit(rule.name),
          documentation: markupOf(describeRule(grammar, rule), abilities.markdownInCompletion),
        })),
        ...(abilities.snippets ? found.snippets : []).map(({ name, description, text }) => ({
          label: name,
          detail: description,
          kind: CompletionItemKind.Snippet,
          insertTextFormat: InsertTextFormat.Snippet,
          textEdit: edit(text),
        })),
      ];
    }),
  );

  connection.onDocumentSymbol(
    session.handle(({ grammar, isInRequestedFile }) => {
      const symbols = symbolsOf(grammar).filter(({ span }) => isInRequestedFile(span));
      if (!abilities.symbolTree) return symbols.map(flatSymbolOf);
      return symbols.map(({ name, container, span, nameSpan }) => ({
        name,
        detail: container ?? "",
        kind: SymbolKind.Function,
        range: rangeOf(span),
        selectionRange: rangeOf(nameSpan),
      }));
    }),
  );

  connection.onWorkspaceSymbol(async ({ query }) => {
    const symbols = (await workspace.allAnalyses()).flatMap(({ draft }) =>
      draft ? symbolsOf(draft.grammar) : [],
    );
    const wanted = symbols.filter(({ name }) => name.toLowerCase().includes(query.toLowerCase()));
    return wanted.map(flatSymbolOf);
  });

  connection.onFoldingRanges(
    session.handle(({ grammar, isInRequestedFile }) =>
      foldsOf(grammar)
        .filter(({ span }) => isInRequestedFile(span))
        .flatMap(({ span, comment }) => {
          const { start, end } = rangeOf(span);
          return end.line > start.line
            ? {
                startLine: start.line,
                endLine: end.line,
                kind: comment ? FoldingRangeKind.Comment : FoldingRangeKind.Region,
              }
            : [];
        }),
    ),
  );

  const semanticTokens = session.handle(({ grammar, isInRequestedFile }) => {
    const builder = new SemanticTokensBuilder();
    const here = new Map(
      occurrencesOf(grammar)
        .filter(({ span }) => isInRequestedFile(span))
        .map((one) => [one.span.start, one]),
    );
    for (const {
      span: { file, start, end },
      kind,
    } of [...here.values()].sort((a, b) => a.span.start - b.span.start)) {
      const { line, character } = positionOf(file, start);
      builder.push(
        line,
        character,
        Math.min(end, lineEnd(file.text, start)) - start,
        tokenTypes.indexOf(SEMANTIC_TOKEN_OF[kind][0]),
        SEMANTIC_TOKEN_OF[kind][1],
      );
    }
    return builder.build();
  });
  connection.languages.semanticTokens.on(
    async (params) => (await semanticTokens(params)) ?? { data: [] },
  );

  connection.languages.inlayHint.on(
    session.handle(({ grammar, isInRequestedFile }, { range }) => {
      const hints = session.inlayHints
        ? hintsOf(grammar).filter(({ span }) => isInRequestedFile(span))
        : [];
      const placed = hints.map(({ span, label }) => ({
        position: positionOf(span.file, lineEnd(span.file.text, span.end)),
        label,
        paddingLeft: true,
      }));
      return placed.filter(
        ({ position }) => range.start.line <= position.line && position.line <= range.end.line,
      );
    }),
  );

  return {
    definitionProvider: true,
    referencesProvider: true,
    hoverProvider: true,
    completionProvider: {},
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    foldingRangeProvider: true,
    semanticTokensProvider: { legend: { tokenTypes, tokenModifiers }, full: true },
    inlayHintProvider: true,
  };
}
