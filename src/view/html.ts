// A template tag that builds HTML and escapes the values put into it. For example,
// markup`<p>${"a<b"}</p>` gives "<p>a&#60;b</p>".

import { toBase64 } from "../source/bytes.js";

/** Markup that is safe to put in a page. Any other value in a template is escaped. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Part = Html | string | number | false | undefined | readonly Part[];

export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(
    strings.reduce((html, string, index) => html + partToHtml(parts[index - 1]) + string),
  );
}

function partToHtml(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (typeof part === "object") return part.map(partToHtml).join("");
  return part === false || part === undefined
    ? ""
    : String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function joinParts(parts: readonly Part[], separator: string): Part {
  return parts.map((part, index) => [index > 0 && separator, part]);
}

export function dataUrl(type: string, content: string | Uint8Array): string {
  return `data:${type};base64,${toBase64(content)}`;
}
