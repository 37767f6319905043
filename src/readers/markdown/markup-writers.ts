// The markup that the writers use in each Markdown dialect for blocks, appendices, links and
// anchors.

import type { NewAppendix, MarkupWriter } from "../document.js";

const quotedAttribute = (value: string) => `"${value.replace(/["}\\]/g, "\\$&")}"`;

function mentionWriter(attributes = ""): MarkupWriter["mention"] {
  return ({ name, isPlainText }, target) => {
    const text = isPlainText ? name : `\`${name}\``;
    return target ? `[${text}](#${target})${attributes}` : text;
  };
}

function appendixUnderHeading(heading: string, { introduction, blocks }: NewAppendix): string {
  return [heading, introduction, ...blocks].join("\n\n");
}

const sharedDraftMarkupWriter = {
  appendix: (appendix) =>
    appendixUnderHeading(
      `# ${appendix.title}${appendix.anchor ? ` {#${appendix.anchor}}` : ""}`,
      appendix,
    ),
  gap: "\n\n",
  anchorsNeedEmptyLine: true,
} satisfies Partial<MarkupWriter>;

// In kramdown-rfc and mmark, an anchor for a single rule has to be an empty paragraph. xml2rfc
// prints an empty line for each one, which is why the anchor goes on the block by default.

export const kramdownMarkupWriter: MarkupWriter = {
  ...sharedDraftMarkupWriter,
  block: (name, text) =>
    `~~~ abnf\n${text}\n~~~${name && `\n{: sourcecode-name=${quotedAttribute(name)}}`}`,
  back: ["--- back\n\n", ""],
  mention: mentionWriter('{: format="none"}'),
  anchors: (targets) => `${targets.map((target) => `<t anchor="${target}"/>\n`).join("")}\n`,
};

export const mmarkMarkupWriter: MarkupWriter = {
  ...sharedDraftMarkupWriter,
  block: (name, text) => `${name && `{name=${quotedAttribute(name)}}\n`}~~~ abnf\n${text}\n~~~`,
  back: ["{backmatter}\n\n", ""],
  mention: mentionWriter(),
  // xml2rfc prints "(#target)" after an mmark link, and rejects a link that contains a code span.
  cannotLink: true,
  anchors: (targets) => targets.map((target) => `{#${target}}\n\\\n\n`).join(""),
};

/**
 * `levels` lists the levels of the headings that are not under another heading. If there is only
 * one, it is the document's title, and a new appendix goes under it.
 */
export function commonmarkMarkupWriter(levels: readonly number[]): MarkupWriter {
  const level = Math.max(levels.at(-1) ?? 1, levels.length > 1 ? 1 : 2);
  return {
    block: (name, text) => `\`\`\`abnf${name && ` name="${name}"`}\n${text}\n\`\`\``,
    appendix: (appendix) =>
      appendixUnderHeading(`${"#".repeat(level)} ${appendix.title}`, appendix),
    back: ["", ""],
    gap: "\n\n",
    mention: mentionWriter(),
    anchors: (targets) => `${targets.map((target) => `<a id="${target}"></a>`).join("")}\n\n`,
    uses: (links) => `<sub>Uses: ${links.join(", ")}</sub>`,
  };
}
