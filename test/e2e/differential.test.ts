// Documents made of awkward parts go through the real converter. The grammar must be the same in
// the source and in the result, or else the source must have a finding that says why not.
import fc from "fast-check";
import { expect, test } from "vitest";
import { print } from "../../src/abnf/print.ts";
import { runChecks } from "../../src/actions/check.ts";
import { Loader } from "../../src/grammar/load.ts";
import { diskHost } from "../../src/node/disk.ts";
import { kramdown, mmark, project, spawn } from "../support.ts";

const prefixed = (first, rest) => (text) =>
  text.replace(/^/gm, rest).replace(rest, first).replace(/ +$/gm, "");
const rules = (n) => `r${n} = "<&>" DIGIT\n     / "x"\ns${n} = BIT`;
const escaped = (n) => rules(n).replace("<&>", "&lt;&amp;&gt;");

const containers = [
  (text) => text,
  (text) => text,
  (text) => `Text.\n${text}`,
  prefixed(" ", " "),
  prefixed("> ", "> "),
  (text) => `Text.\n${prefixed("> ", "> ")(text)}`,
  ...["* ", "1. ", "*   "].flatMap((marker) =>
    [2, 3, 4, 6].map(
      (width) => (text) =>
        `${marker}Item:\n\n${prefixed(" ".repeat(width), " ".repeat(width))(text)}`,
    ),
  ),
  (text) => `Term\n: Meaning:\n\n${prefixed("  ", "  ")(text)}`,
  (text) => `* One\n    * Two\n\n${prefixed("      ", "      ")(text)}`,
];

const fences = [
  (n) => `~~~ abnf\n${rules(n)}\n~~~`,
  (n) => `~~~abnf\n${rules(n)}\n~~~`,
  (n) => `~~~~ abnf\n${rules(n)}\n\nt${n} = SP\n~~~~`,
  (n) => `~~~ abnf\n${rules(n)}\n~~~~`,
  (n) => `\`\`\`abnf\n${rules(n)}\n\`\`\``,
  () => "~~~ text\n  quay\n      ~~~~~\n~~~",
  () => "Some text.",
];

const converters = {
  "kramdown-rfc": {
    name: "d.md",
    parts: [
      ...fences,
      () => "~~~\n  quay\n  ~~~~~\n~~~",
      (n) => `~~~\n${rules(n)}\n~~~\n{: sourcecode-type="abnf"}`,
      (n) => `~~~ abnf\n{::include ${n}.abnf}\n~~~`,
      (n) =>
        `{::comment}\nOld {::nomarkdown}<br/>{:/} text\n\n~~~ abnf\n${rules(n)}\n~~~\n\n{:/comment}`,
      (n) => `<sourcecode type="abnf"\n   name="g${n}">\n${escaped(n)}\n</sourcecode>`,
    ],
    // An include works only in the first column.
    wrap: (container, part) => container(part).replace(/^[ >]+(?=\{::include)/gm, ""),
    document: (parts) =>
      kramdown(parts.join("\n\n")).replace("title: T", "title: T\ndocname: draft-t-00\nauthor: []"),
    convert: ["kramdown-rfc", "--v3", "d.md"],
  },
  mmark: {
    name: "d.md",
    parts: [...fences, (n) => `<{{${n}.abnf}}`, (n) => `<{{${n}.abnf}}[1,3]`, (n) => `{{${n}.md}}`],
    wrap: (container, part) => container(part),
    document: (parts) => mmark(parts.join("\n\n")),
    convert: ["mmark", "d.md"],
  },
  xmllint: {
    name: "d.xml",
    parts: [
      (n) => `<sourcecode type="abnf">${escaped(n)}</sourcecode>`,
      (n) => `<sourcecode type="abnf"><![CDATA[${rules(n)}]]></sourcecode>`,
      (n) => `<sourcecode type="abnf">&text${n};</sourcecode>`,
      (n) => `&block${n};`,
      (n) => `&file${n};`,
      (n) => `<!-- <sourcecode type="abnf">${escaped(n)}</sourcecode> -->`,
      (n) => `<xi:include href="${n}.xml"/>`,
      (n) =>
        `<xi:include href="${n}.xml"><xi:fallback><sourcecode type="abnf">no = BIT</sourcecode></xi:fallback></xi:include>`,
      (n) =>
        `<xi:include href="gone.xml"><xi:fallback><sourcecode type="abnf">${escaped(n)}</sourcecode></xi:fallback></xi:include>`,
      (n) => `<xi:include href="${n}.xml" xpointer="second${n}"/>`,
      (n) => `<xi:include href="${n}.xml" xpointer="element(/1/1)"/>`,
      (n) => `<xi:include href="${n}.xml" xpointer="xpointer(//sourcecode[@name='b'])"/>`,
      (n) =>
        `<sourcecode type="abnf"><xi:include href="${n}.abnf" parse="text"><xi:fallback>no</xi:fallback></xi:include></sourcecode>`,
    ],
    wrap: (container, part) =>
      containers.indexOf(container) % 2 ? `<ul><li>${part}</li></ul>` : part,
    document: (parts) =>
      `<!DOCTYPE rfc SYSTEM "d.dtd" [<!ENTITY own "ALPHA">]>\n<rfc version="3" xmlns:xi="http://www.w3.org/2001/XInclude"><middle><section>\n${parts.join("\n")}\n</section></middle></rfc>\n`,
    convert: ["xmllint", "--nonet", "--loaddtd", "--noent", "--xinclude", "--dropdtd", "d.xml"],
  },
};

const NUMBERS = [0, 1, 2, 3];
const others = Object.fromEntries([
  ...NUMBERS.flatMap((n) => [
    [`${n}.abnf`, `${rules(n)}\n`],
    [`${n}.md`, `Text.\n\n~~~ abnf\n${rules(n)}\n~~~\n`],
    [`${n}.ent`, `<sourcecode type="abnf">${escaped(n)}</sourcecode>`],
    [
      `${n}.xml`,
      `<!DOCTYPE section [<!ENTITY own "BIT">]>\n<section><sourcecode type="abnf">r${n} = &own;</sourcecode><sourcecode type="abnf" name="b" xml:id="second${n}">s${n} = SP</sourcecode></section>`,
    ],
  ]),
  [
    "d.dtd",
    NUMBERS.map(
      (n) =>
        `<!ENTITY text${n} '<![CDATA[r${n} = "<" BIT]]>'><!ENTITY block${n} '<sourcecode type="abnf">r${n} = &own;</sourcecode>'><!ENTITY file${n} SYSTEM "${n}.ent">`,
    ).join("\n"),
  ],
]);

async function read(path) {
  const draft = await new Loader(diskHost).load(path);
  const tagged = draft.grammar.fragments.filter((fragment) => fragment.tagged);
  return {
    rules: tagged.flatMap(({ definitions }) =>
      definitions.map(({ name, expression }) => `${name} = ${print(expression)}`),
    ),
    explained: runChecks(draft).some(({ code }) =>
      /^(nonstandard-syntax|syntax|include|no-rules)$/.test(code),
    ),
  };
}

test.each(Object.entries(converters))(
  "the grammar is that which %s gives",
  async (_, { name, parts, wrap, document, convert }) => {
    const { folder, path, write } = project(others);
    const part = fc.tuple(fc.constantFrom(...containers), fc.constantFrom(...parts));
    const documents = fc
      .array(part, { minLength: 1, maxLength: NUMBERS.length - 1 })
      .map((chosen) => document(chosen.map(([container, make], n) => wrap(container, make(n)))));
    let agreed = 0;
    await fc.assert(
      fc.asyncProperty(documents, async (text) => {
        write(name, text);
        const { status, stdout } = spawn(convert[0], convert.slice(1), {
          cwd: folder,
          env: { KRAMDOWN_OFFLINE: "1", LANG: "C.UTF-8" },
        });
        fc.pre(status === 0);
        write("out/result.xml", stdout);
        const [source, result] = [await read(path(name)), await read(path("out/result.xml"))];
        if (!source.explained) expect(source.rules).toEqual(result.rules);
        agreed += Number(!source.explained && source.rules.length > 0);
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 2 },
    );
    // A reader that warned of everything would pass the test above.
    expect(agreed).toBeGreaterThan(fc.readConfigureGlobal().numRuns / 20);
  },
);
