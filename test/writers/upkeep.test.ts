// The appendix of a draft that is edited week after week.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { obstaclesTo } from "../../src/actions/obstacles.ts";
import { writeAppendix } from "../../src/actions/write-appendix.ts";
import { writeBody, writeLayout } from "../../src/actions/write.ts";
import { link } from "../../src/writers/link.ts";
import {
  collected,
  diagnosticsOf,
  draftOf,
  edited,
  faultsOf,
  fence,
  grammarOf,
  kramdown,
  project,
  sourcecode,
  withAppendix,
  written,
  xml,
} from "../support.ts";

const historyOf = (earlier) => ({ lastCommitted: () => earlier, beforeChangeOf: () => undefined });
const updated = (text, { prune, earlier } = {}, path = "d.md") =>
  written(path, text, (draft) => writeAppendix(draft, { prune, history: historyOf(earlier) }));

describe("after any edits", () => {
  const at = (list, index) => list[index % list.length];
  const LITERALS = ["DIGIT", "1*ALPHA", '"-"', "%x30-39", "[ SP ]", '( "a" / "b" )'];
  const COMMENTS = ["", "in hertz", "see the table", `a long remark ${"that goes on ".repeat(6)}`];

  /** Each gives the next list of rules. A rule uses only those that were made after it. */
  const edits = {
    rename(rules, { index, choice, step }) {
      const old = at(rules, index).name;
      const name = choice % 4 ? `${"abz"[choice % 3]}-name${step}` : old.toUpperCase();
      const renamed = (word) => (word === old ? name : word);
      return rules.map((one) => ({
        ...one,
        name: renamed(one.name),
        parts: one.parts.map(renamed),
      }));
    },
    add(rules, { index, choice, step }) {
      const user = choice % 2 ? at(rules, index) : undefined;
      const rule = {
        name: `part${step}`,
        parts: [at(LITERALS, choice)],
        comment: "",
        block: index % 3,
      };
      const using = (one) => (one === user ? { ...one, parts: [...one.parts, rule.name] } : one);
      return [...rules.map(using), rule];
    },
    delete(rules, { index }) {
      const gone = at(rules, index);
      const inlined = (word) => (word === gone.name ? gone.parts : word);
      const rest = rules.filter((one) => one !== gone);
      return rest.length > 0
        ? rest.map((one) => ({ ...one, parts: one.parts.flatMap(inlined) }))
        : rules;
    },
    change: (rules, { index, choice }) =>
      changed(rules, index, ({ parts }) => ({ parts: [at(LITERALS, choice), ...parts.slice(1)] })),
    comment: (rules, { index, choice }) =>
      changed(rules, index, () => ({ comment: at(COMMENTS, choice) })),
    move: (rules, { index, choice }) => changed(rules, index, () => ({ block: choice % 3 })),
  };
  const changed = (rules, index, change) =>
    rules.map((one) => (one === at(rules, index) ? { ...one, ...change(one) } : one));

  const blocksOf = (rules) =>
    [0, 1, 2]
      .map((block) => rules.filter((one) => one.block === block))
      .filter((some) => some.length > 0)
      .map((some) =>
        some
          .map(
            ({ name, parts, comment }) =>
              `${name} = ${parts.join(" ")}${comment && ` ; ${comment.trim()}`}`,
          )
          .join("\n"),
      );
  const formats = {
    "d.xml": {
      back: "</middle>",
      spell: (blocks) => xml(blocks.map((one) => sourcecode(one)).join("\n")),
    },
    "d.md": {
      back: "\n--- back",
      spell: (blocks) => kramdown(blocks.map((one) => `~~~ abnf\n${one}\n~~~`).join("\n\n")),
    },
  };

  async function copiesIn(path, text) {
    const [{ copies }] = (await grammarOf({ [path]: text })).collections;
    const describe = ({ definitions: [{ tokens }] }) => ({
      name: tokens[0].text,
      uses: tokens
        .filter(({ kind, text }) => kind === "name" && /\d$/.test(text))
        .map(({ text }) => text),
      comment: tokens.flatMap(({ kind, text }) => (kind === "comment" ? text.match(/\w+/g) : [])),
    });
    return copies.map(describe).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  const steps = fc.array(
    fc.record({
      kind: fc.constantFrom(...Object.keys(edits)),
      index: fc.nat(9),
      choice: fc.nat(11),
    }),
    { minLength: 3, maxLength: 8 },
  );

  test.each(Object.keys(formats))("the appendix of %s is as one made afresh", async (path) => {
    const { back, spell } = formats[path];
    const holds = async (sequence) => {
      let rules = [
        { name: "lamp0", parts: ['"L"', "wick0", "oil0"], comment: "", block: 0 },
        { name: "wick0", parts: ["DIGIT", "oil0"], comment: "in hertz", block: 0 },
        { name: "oil0", parts: ["1*ALPHA"], comment: "", block: 1 },
      ];
      let text = await updated(spell(blocksOf(rules)), {}, path);
      for (const [step, edit] of sequence.entries()) {
        rules = edits[edit.kind](rules, { ...edit, step: step + 1 });
        const body = spell(blocksOf(rules));
        text = body.split(back)[0] + text.slice(text.indexOf(back));
        expect(obstaclesTo("appendix", await draftOf({ [path]: text }))).toEqual([]);
        text = await updated(text, { prune: true }, path);
        const firstLine = text.slice(0, text.indexOf(back)).split("\n").length;
        const ofAppendix = (await diagnosticsOf({ [path]: text })).filter(
          ({ code, severity, line }) =>
            code.startsWith("appendix-") || (line > firstLine && severity !== "note"),
        );
        expect(ofAppendix).toEqual([]);
        expect(await copiesIn(path, text)).toEqual(
          await copiesIn(path, await updated(body, {}, path)),
        );
      }
    };
    await fc.assert(fc.asyncProperty(steps, holds), { numRuns: Number(process.env.RUNS ?? 60) });
  });
});

describe("without --prune", () => {
  test.each([
    [
      "a renamed rule goes",
      "a = tint\ntint = BIT",
      "a = shade\nshade = BIT",
      "a = tint\ntint = BIT",
    ],
    ["so does a renamed start rule", "top = b\nb = BIT", "old = b\nb = BIT", "top = b\nb = BIT"],
    ["and a helper that is no longer used", "a = SP", "a = b\nb = BIT", "a = SP"],
    [
      "a rule that stood by itself stays",
      "a = SP",
      "a = BIT\nb = c\nc = b",
      "a = SP\nb = c\nc = b",
    ],
    ["a comment follows the body", "a = SP ; new", "a  = SP ; old", "a  = SP ; new"],
    ["a copy with no comment gets none", "a = SP ; new", "a = SP", "a = SP"],
    [
      "a copy in its own spelling keeps its comment",
      "a = SP ; new",
      "a = %x20 ; own",
      "a = %x20 ; own",
    ],
    ["a helper may be spelled out", "a = b\nb = SP", "a = SP\nb = SP", "a = SP\nb = SP"],
  ])("%s", async (_, body, copy, expected) => {
    expect(await updated(withAppendix(body, copy))).toBe(withAppendix(body, expected));
  });

  test("a rule that the body had at the last commit goes, and one that it never had is named", () => {
    const copies = "a = SP\nb = BIT\nc = LF";
    const { run, exec, write, read } = project({ "d.md": withAppendix("a = SP\nb = BIT", copies) });
    exec("sh", "-c", "git init -q && git add . && git commit -qm one");
    write("d.md", withAppendix("a = SP", copies));
    expect(run("appendix --write").stderr).toMatch(/dropped from the appendix: b\n.*--prune: c\n/);
    expect(read("d.md")).toBe(withAppendix("a = SP", "a = SP\nc = LF"));
  });
});

test("with no file, each appendix is updated and none is added", () => {
  const [stale, current] = ["a = BIT", "a = SP"].map((copy) => withAppendix("a = SP", copy));
  const files = { "one.md": stale, "sub/two.md": stale, "none.md": fence("b = SP") };
  const { run, read } = project(files);
  expect([run("appendix").status, run("appendix --check").status]).toEqual([2, 1]);
  expect(run("appendix --write").status).toBe(0);
  expect(Object.keys(files).map((name) => read(name))).toEqual([
    current,
    current,
    files["none.md"],
  ]);
});

describe("conflict markers", () => {
  const conflict = "<<<<<<< HEAD\na = CR\n||||||| base\nz = LF\n=======\na = BIT\n>>>>>>> topic";

  test("in the appendix are written over, even where they break the XML", async () => {
    expect(await updated(withAppendix("a = SP", conflict))).toBe(withAppendix("a = SP", "a = SP"));
    const back = (text) => `<section><name>Collected ABNF</name>${sourcecode(text)}</section>`;
    const [before, after] = [conflict, "a = SP"].map((copy) =>
      xml(sourcecode("a = SP"), back(copy)),
    );
    const { run, read } = project({ "d.xml": before });
    expect([run("appendix --write").status, read("d.xml")]).toEqual([0, after]);
  });

  test("in the body are called that", async () => {
    const text = withAppendix(conflict, conflict);
    await expect(updated(text)).rejects.toThrow("d.md:4:1: this is a merge conflict");
    expect((await diagnosticsOf({ "d.md": text }))[0].message).toContain("conflict marker");
  });
});

describe("a quoted proposal", () => {
  const proposal = `The proposed rule was:\n\n${fence("a   =   1*extra\nextra = HEXDIG")}`;
  const text = (copy) =>
    `# T\n\n${fence("a = BIT")}\n${proposal}\n## Collected ABNF\n\n${fence(copy)}`;

  test("is not copied, and gives only warnings", async () => {
    expect(await faultsOf({ "d.md": text("a = BIT") })).toEqual([
      "warning conflicting-definition a",
      "warning appendix-missing extra",
    ]);
    expect(await updated(text("a = SP"))).toBe(text("a = BIT"));
    expect(await collected({ "d.md": text("a = BIT") })).toBe("a = BIT\n");
  });

  test("is neither refreshed nor laid out", async () => {
    expect(await written("d.md", text("a = SP"), writeBody)).toContain(proposal);
    expect(await written("d.md", text("a = BIT"), writeLayout)).toContain(proposal);
  });
});

test("among headings, a new rule goes beside its user, or else above them all", async () => {
  const body = fence("a = a-part\na-part = SP\nb = LF\nc = CR");
  const parts = (own, a) =>
    `# T\n\n${body}\n## Collected ABNF\n\n${own}### A\n\n${fence(a)}\n### B\n\n${fence("b = LF")}`;
  expect(await updated(parts("", "a = a-part"))).toBe(
    parts(`${fence("c = CR")}\n`, "a = a-part\na-part = SP"),
  );
});

test("a citation in a prose value stays an element", async () => {
  const citation = '<xref target="URI" section="3"/>';
  const text = await updated(xml(sourcecode(`port = &lt;port, see ${citation}&gt;`)), {}, "d.xml");
  expect(text).toContain(`port = <port, see ]]>${citation}<![CDATA[>`);
  expect(await faultsOf({ "d.xml": text })).toEqual([]);
});

test("a rule with a comment above it is set apart in a new appendix", async () => {
  expect(await updated(`# T\n\n${fence("a = b\n; the part\nb = BIT")}`)).toContain(
    "a = b\n\n; the part\nb = BIT",
  );
});

test("link --auto leaves a mention of another document's rule", async () => {
  const text = `${fence("tag = BIT")}\nThe \`tag\` rule of RFC 1001, or RFC 1001's \`tag\`. Each \`tag\` of ours.\n`;
  const files = await edited({ "d.md": text }, (grammar) => link(grammar, { auto: true }));
  expect(files["d.md"]).toContain("The `tag` rule of RFC 1001, or RFC 1001's `tag`. Each [`tag`]");
});

test("bars that join fields are not made alternatives", async () => {
  const findings = await diagnosticsOf('frame = word | word\nword = BIT | "x"');
  expect(findings.flatMap(({ fixes = [] }) => fixes.map(({ safe }) => safe))).toEqual([
    false,
    false,
  ]);
});

test("the page of view is not a document of its folder", () => {
  const { run } = project({ "d.md": withAppendix("a = BIT", "a = BIT") });
  run("view d.md -o d.html");
  expect(JSON.parse(run("check --format json").stdout).files).toMatchObject([{ path: "d.md" }]);
});

test("an =/ under an example label is not collected, copied or refreshed", async () => {
  const draft = (body) =>
    `${fence(body)}\nExample:\n\n${fence('a =/ "x"')}\n## Collected ABNF\n\n${fence("a = BIT")}`;
  expect(await faultsOf({ "d.md": draft("a = BIT") })).toEqual([]);
  expect(await collected({ "d.md": draft("a = BIT") })).toBe("a = BIT\n");
  expect(await written("d.md", draft("a = SP"), writeBody)).toBe(draft("a = BIT"));
});

test('a section that only has "complete" in its title does not become the appendix', async () => {
  const body = `# One\n\n${fence("a = b")}\n# Transfer Complete Syntax\n\n${fence("b = BIT")}`;
  const text = await updated(body);
  expect(text.startsWith(body)).toBe(true);
  expect(text.slice(body.length)).toMatch(/Collected ABNF[^]*a = b\s+b = BIT/);
  expect(await faultsOf({ "d.md": text })).toEqual([]);
});

test.each([
  [
    "d.xml",
    (blocks) => xml(blocks.join("\n")),
    (name) => sourcecode(`${name} = BIT`, ` name="${name}"`),
  ],
  [
    "v2.xml",
    (blocks) =>
      `<rfc><middle>\n<section title="One">\n${blocks.join("\n")}\n</section>\n</middle><back>\n</back></rfc>\n`,
    (name) => `<figure><artwork type="abnf" name="${name}">\n${name} = BIT\n</artwork></figure>`,
  ],
  [
    "d.md",
    (blocks) => kramdown(blocks.join("\n")),
    (name) => `~~~ abnf\n${name} = BIT\n~~~\n{: sourcecode-name="${name}"}\n`,
  ],
  [
    "d.md",
    (blocks) => `# T\n\n${blocks.join("\n")}`,
    (name) => fence(`${name} = BIT`, `abnf name="${name}"`),
  ],
])("the block of a deleted grammar goes with its rules, in %s", async (path, draft, block) => {
  for (const [kept, deleted] of ["ab", "ba"]) {
    const both = await updated(draft([block("a"), block("b")]), {}, path);
    const oneLeft = both.replace([block("a"), block("b")].join("\n"), block(kept));
    expect(oneLeft).toContain(`collected-${deleted}`);
    expect(await updated(oneLeft, { prune: true }, path)).toBe(
      await updated(draft([block(kept)]), {}, path),
    );
  }
});

test("the text after a removed block keeps an empty line above it", async () => {
  const block = (name, text) => `~~~ abnf\n${text}\n~~~\n{: sourcecode-name="${name}"}\n`;
  const [gone, kept] = [block("collected-b", "b = SP"), block("collected-a", "a = BIT")];
  const draft = (copies) =>
    kramdown(block("a", "a = BIT"), `# Collected ABNF\n\nText.\n\n${copies}`);
  expect(await updated(draft(gone + kept), { prune: true })).toBe(draft(kept));
});
