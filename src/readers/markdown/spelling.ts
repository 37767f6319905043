import type { Spelling } from "../document.js";

const quoted = (value: string) => `"${value.replace(/["}\\]/g, "\\$&")}"`;

function mentioning(attributes = ""): Spelling["mention"] {
  return ({ name, plain }, target) => {
    const text = plain ? name : `\`${name}\``;
    return target ? `[${text}](#${target})${attributes}` : text;
  };
}

const inDrafts = {
  appendix: (title, anchor, blocks) => `# ${title}${anchor ? ` {#${anchor}}` : ""}\n\n${blocks}`,
  gap: "\n\n",
  anchorsStandApart: true,
} satisfies Partial<Spelling>;

// An empty paragraph is all that kramdown-rfc and mmark carry through with an anchor of its own.

export const kramdownSpelling: Spelling = {
  ...inDrafts,
  block: (name, text) => `~~~ abnf\n${text}\n~~~${name && `\n{: sourcecode-name=${quoted(name)}}`}`,
  back: ["--- back\n\n", ""],
  mention: mentioning('{: format="none"}'),
  anchors: (targets) => `${targets.map((target) => `<t anchor="${target}"/>\n`).join("")}\n`,
};

export const mmarkSpelling: Spelling = {
  ...inDrafts,
  block: (name, text) => `${name && `{name=${quoted(name)}}\n`}~~~ abnf\n${text}\n~~~`,
  back: ["{backmatter}\n\n", ""],
  mention: mentioning(),
  anchors: (targets) => targets.map((target) => `{#${target}}\n\\\n\n`).join(""),
};

/** `levels` are those of the headings that no other holds. A lone one is the document's title. */
export function commonmarkSpelling(levels: readonly number[]): Spelling {
  const level = Math.max(levels.at(-1) ?? 1, levels.length > 1 ? 1 : 2);
  return {
    block: (name, text) => `\`\`\`abnf${name && ` name="${name}"`}\n${text}\n\`\`\``,
    appendix: (title, _, blocks) => `${"#".repeat(level)} ${title}\n\n${blocks}`,
    back: ["", ""],
    gap: "\n\n",
    mention: mentioning(),
    anchors: (targets) => `${targets.map((target) => `<a id="${target}"></a>`).join("")}\n\n`,
    uses: (links) => `<sub>Uses: ${links.join(", ")}</sub>`,
  };
}
