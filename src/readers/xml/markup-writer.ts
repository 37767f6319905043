// The RFC XML markup that the writers use for blocks, appendices and links.

import { SourceFile } from "../../source/file.js";
import { escapeFor } from "../../source/rewrite.js";
import type { MarkupWriter } from "../document.js";

function attribute(name: string, value: string | undefined): string {
  return value ? ` ${name}="${escapeFor("xml", value).replaceAll('"', "&quot;")}"` : "";
}

export function xmlMarkupWriter(file: SourceFile, version3: boolean): MarkupWriter {
  const element = (tag: string, name: string, text: string) =>
    `<${tag} type="abnf"${attribute("name", name)}><![CDATA[\n${escapeFor("cdata", text, file.text)}\n]]></${tag}>`;
  return {
    block: (name, text) =>
      version3
        ? element("sourcecode", name, text)
        : `<figure>${element("artwork", name, text)}</figure>`,
    appendix({ title, anchor, introduction, blocks, indent, step }) {
      const heading = version3 ? [`<name>${title}</name>`] : [];
      const children = [...heading, `<t>${introduction}</t>`, ...blocks];
      return [
        `${indent}<section${version3 ? "" : attribute("title", title)}${attribute("anchor", anchor)}>`,
        ...children.map((child) => indent + step + child),
        `${indent}</section>`,
      ].join("\n");
    },
    back: ["<back>\n", "\n</back>"],
    gap: "\n",
    mention({ kind, name }, target) {
      // With any format but "none", xml2rfc adds the target's number, as in "name (Section 2)".
      if (target) return `<xref format="none" target="${target}">${name}</xref>`;
      return kind === "named" && version3 ? `<tt>${name}</tt>` : name;
    },
  };
}
