import { type ClientCapabilities, MarkupKind } from "vscode-languageserver";

/** What a client has said that it can take. It is sent nothing else. */
export function abilitiesOf({ textDocument: text }: ClientCapabilities) {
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

export type Abilities = ReturnType<typeof abilitiesOf>;

export function markupOf(markdown: string, allowed: boolean): { kind: MarkupKind; value: string } {
  if (allowed) return { kind: MarkupKind.Markdown, value: markdown };
  const parts = markdown.split(/^(`{3,})\w*\n([^]*?)\n\1$/m);
  const plain = parts.map((part, index) => [part.replace(/\\(\W)/g, "$1"), "", part][index % 3]);
  return { kind: MarkupKind.PlainText, value: plain.join("") };
}
