import { extname } from "node:path";
import { parse } from "../abnf/parse.js";
import type { SourceFile } from "../source/file.js";

export type Syntax = "xml" | "commonmark" | "kramdown" | "mmark" | "text" | "abnf";

/** Content decides where it is plain; the extension settles the rest. */
export function detect({ path, text }: SourceFile): Syntax {
  const extension = extname(path).toLowerCase();
  const markdown = /^\.(md|markdown|mkd|mdown)$/.test(extension);
  if (extension === ".abnf") return "abnf";
  if (extension === ".xml" || /^\s*<(\?xml|\?rfc|!DOCTYPE rfc|rfc[\s>])/.test(text)) return "xml";
  if (/^\s*%%%/.test(text) || (markdown && /^\{mainmatter\}/m.test(text))) return "mmark";
  // Static site generators use front matter too, but not these markers.
  const sectioned =
    text.startsWith("---") && /^(--- +(abstract|middle|back)\b|docname:)/m.test(text);
  if (sectioned || (markdown && hasKramdownInclude(text))) return "kramdown";
  if (markdown) return "commonmark";
  if (isAllRules(text)) return "abnf";
  if (extension === ".txt" || hasRfcHeader(text)) return "text";
  if (/^\s*<!--/.test(text) && /<rfc[\s>]/.test(text)) return "xml";
  return /^(#{1,6} |[ >]*(```|~~~ *[a-z]))/im.test(text) ? "commonmark" : "text";
}

/** A part of a kramdown-rfc draft has no front matter, but it never uses backtick fences. */
function hasKramdownInclude(text: string): boolean {
  return /^\{::include/m.test(text) && !/^[ >]*```/m.test(text);
}

function hasRfcHeader(text: string): boolean {
  return /Request for Comments|Internet[- ]Draft|Network Working Group|^RFC:? *\d+/im.test(
    text.slice(0, 3000),
  );
}

function isAllRules(text: string): boolean {
  const first = /^[^\S\n]*[^\s;].*/m.exec(text)?.[0];
  if (!first || !/^\s*[A-Za-z][\w-]*\s*(=|::?=|\/=)/.test(first)) return false;
  try {
    const { definitions, strays } = parse(text);
    const plausible = definitions.filter(({ expression }) => expression.kind !== "broken").length;
    return (
      strays.length <= definitions.length / 4 &&
      (plausible >= definitions.length / 2 || /%x|\d\*/.test(text))
    );
  } catch {
    // Only ABNF nests brackets past the limit after "name =". Reading it as such names the limit.
    return true;
  }
}

/**
 * What a file that was found in a folder is: a whole document; something that a document may
 * include, and that is then checked as a part of it; or nothing of ours.
 */
export function roleOf(file: SourceFile): "document" | "part" | "other" {
  switch (detect(file)) {
    case "xml":
      return /<rfc[\s>]/.test(file.text) ? "document" : "other";
    case "text":
      return hasRfcHeader(file.text) ? "document" : "other";
    case "kramdown":
    case "mmark":
      return /^\s*(---|%%%)/.test(file.text) ? "document" : "part";
    case "commonmark":
      return /abnf|=/i.test(file.text) ? "part" : "other";
    case "abnf":
      return /\.abnf$/i.test(file.path) ||
        /%[xdb][\da-f]|\d\*|\*\(|"\s+\/\s|\b(DIGIT|ALPHA)\b/.test(file.text)
        ? "part"
        : "other";
  }
}

/** False only for a file that cannot draw on any other. */
export function mayNameFiles({ text }: SourceFile): boolean {
  return /include|\bsrc\s*=|<!ENTITY|\{\{|rfc-abnf:/.test(text);
}
