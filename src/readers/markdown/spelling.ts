import type { NewAppendix, Spelling } from "../document.js";

const quotedAttribute = (value: string) => `"${value.replace(/["}\\]/g, "\\$&")}"`;

function mentioning(attributes = ""): Spelling["mention"] {
  return ({ name, plain }, target) => {
    const text = plain ? name : `\`${name}\``;
    return target ? `[${text}](#${target})${attributes}` : text;
  };
}

function underHeading(heading: string, { introduction, blocks }: NewAppendix): string {
  return [heading, introduction, ...blocks].join("\n\n");
}

const inDrafts = {
  appendix: (appendix) =>
    underHeading(`# ${appendix.title}${appendix.anchor ? ` {#${appendix.anchor}}` : ""}`, appendix),
  gap: "\n\n",
  anchorsStandApart: true,
} satisfies Partial<Spelling>;

// In kramdown-rfc and mmark, an anchor for a single rule has to be an empty paragraph. xml2rfc
// prints an empty line for each one, which is why the anchor goes on the block by default.

export const kramdownSpelling: Spelling = {
  ...inDrafts,
  block: (name, text) =>
    `~~~ abnf\n${text}\n~~~${name && `\n{: sourcecode-name=${quotedAttribute(name)}}`}`,
  back: ["--- back\n\n", ""],
  mention: mentioning('{: format="none"}'),
  anchors: (targets) => `${targets.map((target) => `<t anchor="${target}"/>\n`).join("")}\n`,
};

export const mmarkSpelling: Spelling = {
  ...inDrafts,
  block: (name, text) => `${name && `{name=${quotedAttribute(name)}}\n`}~~~ abnf\n${text}\n~~~`,
  back: ["{backmatter}\n\n", ""],
  mention: mentioning(),
  // xml2rfc prints "(#target)" after an mmark link, and refuses one that holds a code span.
  cannotLink: true,
  anchors: (targets) => targets.map((target) => `{#${target}}\n\\\n\n`).join(""),
};

/** `levels` are those of the headings that no other holds. A lone one is the document's title. */
export function commonmarkSpelling(levels: readonly number[]): Spelling {
  const level = Math.max(levels.at(-1) ?? 1, levels.length > 1 ? 1 : 2);
  return {
    block: (name, text) => `\`\`\`abnf${name && ` name="${name}"`}\n${text}\n\`\`\``,
    appendix: (appendix) => underHeading(`${"#".repeat(level)} ${appendix.title}`, appendix),
    back: ["", ""],
    gap: "\n\n",
    mention: mentioning(),
    anchors: (targets) => `${targets.map((target) => `<a id="${target}"></a>`).join("")}\n\n`,
    uses: (links) => `<sub>Uses: ${links.join(", ")}</sub>`,
  };
}
