import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  fence,
  kramdown,
  project,
  root,
  sample,
  samplePath,
  sourcecode,
  withAppendix,
  xml,
} from "../support.ts";

const holding = (text) => expect.stringContaining(text);
const pathsIn = ({ stdout }) => JSON.parse(stdout).files.map(({ path }) => path);

describe("check", () => {
  test("the exit status tells fine, errors and trouble apart", () => {
    const { run } = project({ "ok.abnf": "a = 1*[BIT]", "bad.abnf": "a = b", "none.md": "# T" });
    const statuses = [
      "check ok.abnf",
      "check --strict ok.abnf",
      "check bad.abnf",
      "check gone.xml bad.abnf",
      "check --format=xml",
      "nonsense",
      "--help",
    ].map((args) => run(args).status);
    expect(statuses).toEqual([0, 1, 1, 2, 2, 2, 0]);
    expect(run("check none.md")).toEqual({
      status: 0,
      stdout: "none.md: no ABNF found\n",
      stderr: "",
    });
  });

  test("JSON has the promised fields, and standard input is read", () => {
    const { stdout } = project().run("check --format json -", { input: sample("drifted.xml") });
    const place = { file: "<stdin>", column: 1, endColumn: 10 };
    expect(JSON.parse(stdout).files).toMatchObject([
      {
        path: "<stdin>",
        fragments: 4,
        rules: 6,
        diagnostics: [
          {
            code: "appendix-mismatch",
            severity: "error",
            rule: "parcel-id",
            witness: "aa-0000000",
            line: 46,
            endLine: 46,
            ...place,
            related: [{ line: 16, ...place }],
          },
        ],
      },
    ]);
  });

  test("a folder is searched, less what is ignored, included or no document", () => {
    const { run, exec } = project({
      ".gitignore": "build/\n",
      "build/a.abnf": "a = b",
      "node_modules/x/a.abnf": "a = b",
      "pom.xml": "<project><oops>",
      "notes.txt": "size = large",
      "logo.txt": "\0\0\0",
      "docs/.gitignore": "old.*\n",
      "docs/old.abnf": "a = b",
      "docs/part.abnf": "a = b",
      "docs/z.md": kramdown("~~~ abnf\n{::include part.abnf}\nb = BIT\n~~~"),
      "alone.abnf": "a = BIT",
    });
    exec("git", "init", "-q");
    const result = run("check --format json");
    expect([result.status, pathsIn(result)]).toEqual([0, ["docs/z.md", "alone.abnf"]]);
    expect(pathsIn(run("check --format json build"))).toEqual(["build/a.abnf"]);
  });

  test("with no path, the configured files are checked", () => {
    const { run } = project({
      "rfc-abnf.json": '{ "files": ["specs/**/*.abnf", "a.abnf"] }',
      "a.abnf": "",
      "b.abnf": "",
      "specs/x/c.abnf": "",
    });
    expect(pathsIn(run("check --format json"))).toEqual(["specs/x/c.abnf", "a.abnf"]);
  });

  test("threads give the output of one thread", () => {
    const { run } = project(
      Object.fromEntries(
        Array.from({ length: 30 }, (_, n) => [
          `d${n}.${n % 2 ? "xml" : "md"}`,
          sample(n % 2 ? "drifted.xml" : "parcel.github.md"),
        ]),
      ),
    );
    const alone = run("check --jobs 1");
    expect(alone.stdout).toContain("30 documents checked: 30 with ABNF, 15 errors");
    expect(run("check --jobs 3")).toEqual(alone);
  });

  test("many files are skimmed, and give what they give when each is read in full", () => {
    const filler = "   Nothing is said here, at some length.\n\n".repeat(4000);
    const rule = "   crate = 1*DIGIT lid\n";
    const kinds = {
      none: "Internet-Draft\n\n   size = 4 + 2\n",
      stranger: "A list\n\n   size = 4 + 2\n",
      early: `Internet-Draft\n\n${rule}\n${filler}`,
      late: `Internet-Draft\n\n${filler}${rule}`,
      "late-word": `Internet-Draft\n\n   side = Left Right\n   side = *Gap\n\n${filler}In ABNF.\n`,
      crlf: `Internet-Draft\n\n${rule}`.replaceAll("\n", "\r\n"),
      "utf-16": Buffer.from(`Internet-Draft\n\n${rule}`, "utf16le"),
      binary: Buffer.from([1, 0, 0, 0, 2]),
      xml: xml(sourcecode("crate = lid")),
      "unsettled/none": "Internet-Draft\n",
      "unsettled/other": "Internet-Draft\n",
    };
    const { run, write } = project({
      ...Object.fromEntries(Object.entries(kinds).map(([name, text]) => [`${name}.txt`, text])),
      "unsettled/rfc-abnf.json": '{ "unheard": 1 }',
    });
    const formats = ["text", "json"];
    const inFull = formats.map((format) => run(`check --format ${format} .`).stdout);
    expect(inFull[0]).toContain("9 documents checked: 6 with ABNF");
    for (let index = 0; index < 100; index++) write(`other/${index}.txt`, "No document.");
    for (const jobs of [1, 2]) {
      const outputs = formats.map((format) => run(`check --format ${format} --jobs ${jobs} .`));
      expect(outputs.map(({ stdout }) => stdout)).toEqual(inFull);
    }
  });

  test("--fix applies the safe fixes and no others", () => {
    const { run, read } = project({
      "d.xml": xml(sourcecode('a := "&lt;" | b*\nb = crtae\u2011x SP"y"\ncrate-x = “c”')),
    });
    expect(run("check --fix d.xml")).toMatchObject({
      status: 1,
      stdout: holding('did you mean "crate-x"'),
    });
    expect(read("d.xml")).toBe(
      xml(sourcecode('a = "&lt;" / *b\nb = crtae-x SP "y"\ncrate-x = "c"')),
    );
  });

  test("GitHub's and SARIF's formats keep text from the document as text", () => {
    const { run } = project({ "a,b.abnf": 'a = "%0A::stop" b\na = "x"' });
    expect(run("check --format github a,b.abnf").stdout.split("\n")).toEqual([
      expect.stringMatching(
        /^::error file=a%2Cb.abnf,line=1,endLine=1,col=17,endColumn=18,title=undefined-rule::/,
      ),
      holding('a = "%250A::stop" b'),
      "",
    ]);
    const sarif = JSON.parse(run("check --format sarif a,b.abnf").stdout);
    for (const { id, help } of sarif.runs[0].tool.driver.rules) {
      expect(help.markdown).toContain(`[${id}]\n`);
      expect(help.markdown).not.toMatch(/^##+ |\]\(\w+\.md/m);
    }
    expect(sarif.runs[0].results).toContainEqual(
      expect.objectContaining({
        ruleId: "undefined-rule",
        level: "error",
        locations: [
          {
            physicalLocation: {
              artifactLocation: { uri: "a%2Cb.abnf" },
              region: { startLine: 1, startColumn: 17, endLine: 1, endColumn: 18 },
            },
          },
        ],
      }),
    );
  });

  test("colour is ours alone: a document cannot control the terminal", () => {
    const { run } = project({ "g.abnf": "a = b ; \x1b[2J" });
    expect(run("check g.abnf").stdout).not.toContain("\x1b");
    const { stdout } = run("check g.abnf", { env: { FORCE_COLOR: "1" } });
    expect([stdout.includes("\x1b[1;31merror:"), stdout.includes("\x1b[2J")]).toEqual([
      true,
      false,
    ]);
  });

  test("it loads no code of the view, the language server or another format", () => {
    const { path, exec, write } = project({ "g.abnf": 'a = "x"\n' });
    for (const part of ["bin", "dist/cli"]) {
      cpSync(join(root, part), path(part), { recursive: true });
    }
    const marks = /Content-Security-Policy|publishDiagnostics|text outside the root element/g;
    const others = bundlesIn(path("dist/cli")).filter(({ code }) => code.match(marks));
    expect(new Set(others.flatMap(({ code }) => code.match(marks))).size).toBe(3);
    for (const { name } of others) write(`dist/cli/${name}`, "throw new Error()");
    expect(exec(process.execPath, path("bin/rfc-abnf.js"), "check", path("g.abnf")).status).toBe(0);
  });
});

describe("collect", () => {
  test("writes nothing over an error unless forced, and never over its input", () => {
    const { run, folder } = project({ "g.abnf": 'a = "1"\na = "2"\nb = ( c' });
    expect(run("collect g.abnf -o out.abnf")).toMatchObject({
      status: 1,
      stderr: holding("--force"),
    });
    expect(readdirSync(folder)).toEqual(["g.abnf"]);
    expect(run("collect g.abnf --force")).toMatchObject({
      status: 0,
      stdout: 'a = "1"\nb = ( c\n',
    });
    expect(run("collect g.abnf --force -o g.abnf").status).toBe(2);
  });

  test("asks for a name when two grammars differ in a rule", () => {
    const { run } = project({
      "d.xml": xml(sourcecode("a = BIT", ' name="x"') + sourcecode("a = SP", ' name="y"')),
    });
    expect(run("collect d.xml")).toMatchObject({ status: 1, stderr: holding("--name") });
    expect(run("collect d.xml --name y").stdout).toBe("a = SP\n");
    expect(run("collect d.xml --name z")).toMatchObject({ status: 2, stderr: holding('"x", "y"') });
  });

  test("the anchors say where each rule is, and what to link to", () => {
    const { run, read } = project({
      "d.xml": xml(`${sourcecode("a = B\nB = c")}\n${sourcecode("c = SP", ' anchor="mine"')}`),
    });
    run("collect d.xml --anchors out/a.json");
    const shared = { file: "d.xml", section: "One" };
    expect(JSON.parse(read("out/a.json")).rules).toEqual([
      {
        name: "a",
        anchor: "abnf-a",
        target: "abnf-a",
        line: 4,
        uses: ["B"],
        usedBy: [],
        ...shared,
      },
      {
        name: "B",
        anchor: "abnf-b",
        target: "abnf-a",
        line: 5,
        uses: ["c"],
        usedBy: ["a"],
        ...shared,
      },
      { name: "c", anchor: "abnf-c", target: "mine", line: 8, uses: [], usedBy: ["B"], ...shared },
    ]);
  });

  test("its Markdown and XML can be read back, whatever the rules hold", () => {
    const text = 'a = b "]]>" ; ``` <b>\n\nb = BIT\n';
    const { run, write } = project({ "g.abnf": text });
    write("g.md", run("collect g.abnf --format markdown").stdout);
    write("g.xml", run("collect g.abnf --format xml").stdout);
    expect([run("collect g.md").stdout, run("collect g.xml").stdout]).toEqual([text, text]);
    expect(run("collect g.abnf --format markdown").stdout).toMatch(
      /<a id="abnf-a"><\/a>[^]*Uses: \[`b`\]\(#abnf-b\)/,
    );
  });
});

describe("extract", () => {
  test("gives blocks as written, and on request what was passed over", () => {
    const { run } = project();
    expect(run(["extract", samplePath("parcel.xml")]).stdout).toMatch(
      /^; .*parcel.xml:15, section "Labels"\nlabel {5}=[^]*name "parcel.abnf"\ndepot/,
    );
    expect(run(["extract", "--passed-over", samplePath("parcel.txt")]).stdout).toMatch(
      /passed over: none of its lines could be a rule.*\n +charge =/,
    );
  });

  test("a block's name cannot lead out of the folder", () => {
    const block = (name, text) => `<sourcecode type="json" name="${name}">${text}</sourcecode>`;
    const { run, path, read } = project({
      "d.xml": xml(block("../up", "1") + block("../up", "2") + block("", "3")),
    });
    expect(run("extract d.xml --type JSON --out-dir out").status).toBe(0);
    expect([readdirSync(path("out")), read("out/__up")]).toEqual([["__up", "d.json"], "1\n\n2\n"]);
  });
});

describe("the commands that edit", () => {
  test("print, or show a diff, or write", () => {
    const [before, after] = [withAppendix("a = BIT", "a = SP"), withAppendix("a = BIT", "a = BIT")];
    const { run, read } = project({ "d.md": before });
    expect(run("appendix d.md")).toMatchObject({ status: 0, stdout: after });
    expect(run("appendix d.md --check")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^--- d.md\n\+\+\+ d.md\n[^]*\n-a = SP\n\+a = BIT\n/),
    });
    expect(read("d.md")).toBe(before);
    expect([
      run("appendix d.md --write").status,
      read("d.md"),
      run("appendix d.md --check").status,
    ]).toEqual([0, after, 0]);
  });

  test.each([
    ["appendix", "d.md", withAppendix("a = ( BIT", "a = SP"), 1],
    ["refresh", "d.md", withAppendix("a = BIT", "a = ( SP"), 1],
    ["appendix", "d.md", withAppendix("a = BTI", "a = BIT"), 1],
    ["appendix", "d.md", `${fence("a = BIT")}\n<!-- never closed\n`, 2],
    ["appendix", "d.md", "```abnf\na = BIT\n", 2],
    ["refresh", "d.md", fence("a = BIT"), 2],
    ["format", "g.abnf", "a=BIT\nb = (", 1],
    ["link", "d.xml", xml(`<t><named type="abnf">b</named></t>${sourcecode("a = BIT")}`), 1],
    ["appendix", "d.txt", sample("parcel.txt"), 2],
  ])("%s leaves %s as it is when it must refuse", (command, name, text, status) => {
    const { run, read } = project({ [name]: text });
    expect([run([command, name, "--write"]).status, read(name)]).toEqual([status, text]);
  });

  test("format takes its layout from the settings, unless a flag says otherwise", () => {
    const { run } = project({
      "g.abnf": "a=BIT\nlong=a\n",
      "rfc-abnf.json": '{ "format": { "align": false } }',
    });
    expect([run("format g.abnf").stdout, run("format g.abnf --align").stdout]).toEqual([
      "a = BIT\nlong = a\n",
      "a    = BIT\nlong = a\n",
    ]);
  });
});

describe("match, generate, diff and regex", () => {
  const files = {
    "g.abnf": 'a = b *( "," b )\nb = 1*DIGIT\nc = "(" [c] ")"',
    "h.abnf": "a = b\nb = 1*DIGIT",
  };

  test("match shows trees, and the place of a failure in a file", () => {
    const { run } = project({ ...files, "in.txt": "1,2\r\n1,x\r\n" });
    expect(run("match g.abnf a 1,23 --only b")).toMatchObject({
      status: 0,
      stdout: '"1,23" matches a\na "1,23"\n  b "1"\n  b "23"\n',
    });
    expect(
      JSON.parse(
        run("match g.abnf a 1,2 --tree --format json").stdout,
      ).results[0].tree.children.map(({ text }) => text),
    ).toEqual(["1", "2"]);
    expect(run("match g.abnf a --file in.txt --lines")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^in.txt:2:3: .*expected DIGIT, but found "x"[^]*1 of 2 lines match\n$/,
      ),
    });
    expect(run("match g.abnf z 1")).toMatchObject({ status: 2, stderr: holding('no rule "z"') });
  });

  test("match --cases passes when each verdict is as listed", () => {
    const cases = (verdict) =>
      JSON.stringify([
        { rule: "a", input: "1", match: true },
        { rule: "c", input: "(", match: verdict },
      ]);
    const { run } = project({
      ...files,
      "right.json": cases(false),
      "wrong.json": cases(true),
      "bad.json": "[{}]",
    });
    expect(
      ["right", "wrong", "bad"].map((name) => run(`match g.abnf --cases ${name}.json`).status),
    ).toEqual([0, 1, 2]);
  });

  test("what generate prints matches", () => {
    const { run } = project(files);
    expect(
      run("match g.abnf a --lines", { input: run("generate g.abnf a -n 20 --seed 3").stdout })
        .stdout,
    ).toBe("20 of 20 lines match\n");
  });

  test("diff and regex", () => {
    const { run } = project(files);
    expect(run("diff g.abnf h.abnf")).toMatchObject({
      status: 1,
      stdout:
        'a: narrowed\n  only the old matches "0,0"\nc: removed\n1 narrowed, 1 same, 1 removed\n',
    });
    expect([
      run("diff g.abnf g.abnf").status,
      run("regex g.abnf b").stdout,
      run("regex g.abnf c").status,
    ]).toEqual([0, "^[0-9]+$\n", 1]);
  });
});

test("an edited bundle of the same length is not run from the cache of the old one", () => {
  const { folder, path, write, exec } = project();
  for (const part of ["bin", "dist/cli"]) cpSync(join(root, part), path(part), { recursive: true });
  const version = () => exec(process.execPath, join(folder, "bin/rfc-abnf.js"), "--help").stdout;
  expect(version()).toContain("Extract, check");
  for (const { name, code } of bundlesIn(path("dist/cli"))) {
    write(`dist/cli/${name}`, code.replaceAll("Extract, check", "Distill, check"));
  }
  expect(version()).toContain("Distill, check");
});

test("near misses and a trace can be asked for", () => {
  const { run } = project({ "g.abnf": 'a = "<" b ">"\nb = 1*DIGIT\n' });
  const misses = JSON.parse(run("generate g.abnf a --invalid --format json").stdout).strings;
  expect(misses).toHaveLength(10);
  expect(misses.filter((text) => /^<\d+>$/.test(text))).toEqual([]);
  expect(run("match g.abnf a <1x --trace").stdout).toContain(
    '  a after "<1"\n    b after "1"\n      expected DIGIT\n    expected ">"\n',
  );
});

function bundlesIn(folder) {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".cjs"))
    .map((name) => ({ name, code: readFileSync(join(folder, name), "utf8") }));
}

test("match says which of several named grammars it uses", () => {
  const named = (name, text) => fence(text, `abnf name="${name}"`);
  const { run } = project({ "d.md": named("old", "a = BIT") + named("new", "a = SP") });
  expect(run("match d.md a 1").stderr).toBe(
    'several grammars define "a"; using "old", unless you give --name new\n',
  );
  expect(run("match d.md a 1 --name old").stderr).toBe("");
});
