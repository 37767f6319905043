import { zipSync } from "fflate";
import { utf8Of } from "../source/bytes.js";
import type { Attachment } from "../writers/extract.js";
import { plural } from "../source/words.js";
import { dataUrl, type Html, markup } from "./html.js";

/** A fixed date keeps the page the same from one run to the next. */
const ZIP_DATE = new Date(2000, 0, 1);

export function attachmentsTab(attachments: readonly Attachment[], stem: string): Html {
  if (attachments.length === 0) {
    return markup`<article><h2>Attachments</h2><p>No code block in this document has a name.</p></article>`;
  }
  const archive = zipSync(
    Object.fromEntries(attachments.map(({ name, text }) => [`${stem}/${name}`, utf8Of(text)])),
    { mtime: ZIP_DATE },
  );
  // The type application/octet-stream makes the browser save HTML or SVG instead of displaying it.
  const cards = attachments.map(
    ({ name, type, text }) => markup`<section class="attachment">
<h3>${name} <small>${type && `${type}, `}${plural(text.split("\n").length - 1, "line")}</small></h3>
<p class="tools"><a class="button" download="${name}" href="${dataUrl("application/octet-stream", text)}">Save ${name}</a></p>
<pre class="code">${text}</pre></section>`,
  );
  return markup`<article><h2>Attachments</h2>
<p class="tools"><a class="button" download="${stem}.zip" href="${dataUrl("application/zip", archive)}">Save all as ${stem}.zip</a></p>${cards}</article>`;
}
