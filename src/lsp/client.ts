// Adapts responses to the capabilities of the LSP client. For example, a client that cannot show
// Markdown gets its hover text as plain text.

import { type ClientCapabilities, MarkupKind } from "vscode-languageserver";

/** The optional features that the client supports. The server uses no others. */
export function clientFeaturesOf({ textDocument: text }: ClientCapabilities) {
  const completion = text?.completion?.completionItem;
  const takesMarkdown = (formats: readonly string[] = []) => formats.includes(MarkupKind.Markdown);
  return {
    snippets: completion?.snippetSupport === true,
    markdownInCompletion: takesMarkdown(completion?.documentationFormat),
    markdownInHover: takesMarkdown(text?.hover?.contentFormat),
    symbolTree: text?.documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    codeActions: text?.codeAction?.codeActionLiteralSupport !== undefined,
    preferredActions: text?.codeAction?.isPreferredSupport === true,
    prepareRename: text?.rename?.prepareSupport === true,
    relatedPlaces: text?.publishDiagnostics?.relatedInformation === true,
    tags: text?.publishDiagnostics?.tagSupport !== undefined,
  };
}

export type ClientFeatures = ReturnType<typeof clientFeaturesOf>;

/** Returns the Markdown unchanged if that is allowed, or else without code fences and escapes. */
export function markupOf(markdown: string, allowed: boolean): { kind: MarkupKind; value: string } {
  if (allowed) return { kind: MarkupKind.Markdown, value: markdown };
  // The parts repeat in threes: ordinary text, a fence, and the code inside the fence.
  const parts = markdown.split(/^(`{3,})\w*\n([^]*?)\n\1$/m);
  const plain = parts.map((part, index) => [part.replace(/\\(\W)/g, "$1"), "", part][index % 3]);
  return { kind: MarkupKind.PlainText, value: plain.join("") };
}
