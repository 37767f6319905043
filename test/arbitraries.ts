import fc from "fast-check";

const NAMES = ["top", "item", "Part-2", "tail"];

/** The right-hand side of a rule, as text, over the given leaves. */
export function elements(leaves, repeats = ["*", "1*", "2", "*2", "2*3", "1*4", "0"]) {
  return fc.letrec((tie) => ({
    element: fc.oneof(
      { maxDepth: 3, depthIdentifier: "rule" },
      { arbitrary: fc.constantFrom(...leaves), weight: 4 },
      tie("alternation").map((inner) => `( ${inner} )`),
      tie("alternation").map((inner) => `[${inner}]`),
    ),
    repetition: fc
      .tuple(
        fc.oneof({ arbitrary: fc.constant(""), weight: 3 }, fc.constantFrom(...repeats)),
        tie("element"),
      )
      .map((parts) => parts.join("")),
    concatenation: fc
      .array(tie("repetition"), { minLength: 1, maxLength: 3, depthIdentifier: "rule" })
      .map((items) => items.join(" ")),
    alternation: fc
      .array(tie("concatenation"), { minLength: 1, maxLength: 2, depthIdentifier: "rule" })
      .map((items) => items.join(" / ")),
  })).alternation;
}

const AWKWARD = [
  '"a"',
  '%s"Bc"',
  '"<&>"',
  '"]]>"',
  '";"',
  "%x41-5A",
  "%d13.10",
  "DIGIT",
  "<some prose>",
  ...NAMES,
];

/** A right-hand side with what is hard to carry through a document, over several lines and with comments. */
export const written = fc
  .tuple(
    elements(AWKWARD, ["*", "1*", "2*3", "1#", "#"]),
    fc.array(fc.constantFrom(" / ", "\n    / ", " ; a <note> & more\n      / ", " /\n  "), {
      minLength: 1,
    }),
    fc.constantFrom("", "", " ; last, with café"),
  )
  .map(
    ([text, breaks, ending]) =>
      text.split(" / ").reduce((done, part, index) => done + breaks[index % breaks.length] + part) +
      ending,
  );

/** One definition for each of `NAMES`. */
const definitions = fc.tuple(...NAMES.map((name) => written.map((text) => `${name} = ${text}`)));

const prefixed = (prefix, text) => text.replace(/^/gm, prefix).replace(/ +$/gm, "");
const escaped = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const cdata = (text) => `<![CDATA[\n${text.replaceAll("]]>", "]]]]><![CDATA[>")}\n]]>`;
const marked = (text) => escaped(text).replace(/\b(top|item|tail|DIGIT)\b/g, "<x:ref>$1</x:ref>");

/** For each format: its file name, ways to write a block, and a document around blocks and an appendix. */
export const formats = {
  "XML v3": {
    path: "d.xml",
    blocks: [
      cdata,
      (text) => `\n${escaped(prefixed("  ", text))}\n`,
      (text) => `<iref item="x"/>\n${marked(text)}\n`,
      escaped,
    ].map((inner) => (text) => `<sourcecode type="abnf">${inner(text)}</sourcecode>`),
    document: (body, copy) =>
      `<rfc version="3"><middle><section><name>One</name>\n<t>Naïve 🌲 text.</t>\n${body.join("\n<t>More.</t>\n")}\n</section></middle>\n<back>${copy ? `<section><name>Collected ABNF</name>${copy}</section>` : ""}</back></rfc>\n`,
  },
  "XML v2": {
    path: "d.xml",
    blocks: [cdata, (text) => `\n${marked(text)}\n`].map(
      (inner) => (text) => `<figure><artwork type="abnf">${inner(text)}</artwork></figure>`,
    ),
    document: (body, copy) =>
      `<rfc><middle><section title="One">${body.join("\n")}</section></middle>${copy ? `<back><section title="Collected ABNF">${copy}</section></back>` : ""}</rfc>`,
  },
  "GitHub Markdown": {
    path: "d.md",
    blocks: [
      (text) => text,
      (text) => prefixed("> ", text),
      (text) => `1. Item:\n\n${prefixed("   ", text)}`,
      (text) => `> - ${prefixed(">   ", text).slice(4)}`,
    ].map((wrap) => (text) => wrap(`\`\`\`abnf\n${text}\n\`\`\``)),
    document: (body, copy) =>
      `# Naïve 🌲\n\n${body.join("\n\nMore.\n\n")}\n${copy ? `\n## Collected ABNF\n\n${copy}\n\nThe end.` : ""}`,
  },
  "kramdown-rfc": {
    path: "d.md",
    blocks: [
      (text) => `~~~ abnf\n${text}\n~~~`,
      (text) => `${prefixed("    ", text)}\n{:.language-abnf}`,
      (text) => `* Item:\n\n${prefixed("  ", `~~~~ abnf\n${text}\n~~~~\n{: title="T"}`)}`,
    ],
    document: (body, copy) =>
      `---\ntitle: Naïve\n\n--- middle\n\n# One\n\n${body.join("\n\nMore.\n\n")}\n${copy ? `\n--- back\n\n# Collected ABNF\n\n${copy}\n` : ""}`,
  },
  mmark: {
    path: "d.md",
    blocks: [
      (text) => `~~~ abnf\n${text}\n~~~`,
      (text) => `{type="abnf"}\n\`\`\`\n${text}\n\`\`\`\nFigure: Rules`,
    ],
    document: (body, copy) =>
      `%%%\ntitle = "Naïve"\n%%%\n\n{mainmatter}\n\n# One\n\n${body.join("\n\nMore.\n\n")}\n${copy ? `\n{backmatter}\n\n# Collected ABNF\n\n${copy}\n` : ""}`,
  },
};

/** A document with the rules in two blocks, and perhaps an appendix that has drifted in some of them. */
export function documents({ blocks, document }) {
  const block = fc.constantFrom(...blocks);
  const copies = fc.array(fc.constantFrom("same", "other", "none"), {
    minLength: NAMES.length,
    maxLength: NAMES.length,
  });
  return fc
    .tuple(definitions, definitions, copies, fc.boolean(), block, block, block)
    .map(([rules, others, choices, extra, first, second, third]) => {
      const copy = choices.flatMap(
        (choice, index) => ({ same: rules[index], other: others[index], none: [] })[choice],
      );
      if (extra) copy.splice(1, 0, 'spare = "s"');
      return document(
        [first(rules.slice(0, 2).join("\n")), second(rules.slice(2).join("\n\n"))],
        copy.length > 0 && third(copy.join("\n")),
      );
    });
}

/** Text after truncation, a changed character, or a line put somewhere else. */
export function damaged(text) {
  const at = fc.nat(text.length);
  const change = fc.oneof(
    at.map((end) => (current) => current.slice(0, end)),
    fc.tuple(at, fc.constantFrom(..."<>&\"'()[]{}%*#=/;:`~-!|\\\n\t\f\0 \u00a0é")).map(
      ([index, character]) =>
        (current) =>
          current.slice(0, index) + character + current.slice(index + 1),
    ),
    fc.tuple(fc.nat(), fc.nat()).map(([from, to]) => (current) => {
      const lines = current.split("\n");
      return lines.toSpliced(to % lines.length, from % 2, lines[from % lines.length]).join("\n");
    }),
  );
  return fc
    .array(change, { minLength: 1, maxLength: 6 })
    .map((changes) => changes.reduce((current, apply) => apply(current), text));
}
