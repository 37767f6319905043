import { describe, expect, onTestFinished, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { fence, kramdown, project, sourcecode, withAppendix, xml } from "../support.ts";
import { Client, uriOf } from "./client.ts";

const RULES =
  '; The whole label.\ntop="<" <é🌲> item\n / %x6B.67 DIGIT\nitem = "x" [ item ] ; one item';
const escaped = (text) => text.replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const hosts = [
  ["g.abnf", (rules) => `${rules}\n`, (text) => text],
  ["d.xml", (rules) => xml(`<t>Naïve 🌲</t>${sourcecode(escaped(rules))}`), escaped],
  [
    "d.md",
    (rules) => `# Naïve 🌲\n\n${fence(rules).replace(/^(?=.)/gm, "> ")}`.replaceAll("\n", "\r\n"),
    (text) => text,
  ],
];

/** A server on a folder, with the first file open. */
async function serve(files, options) {
  const place = project(files);
  const client = await Client.start(place.folder, options);
  onTestFinished(async () => expect(await client.stop()).toBe(0));
  const [name] = Object.keys(files);
  const documentOf = (file) => TextDocument.create(uriOf(place.path(file)), "", 1, files[file]);
  return {
    ...place,
    client,
    diagnostics: await client.open(place.path(name), files[name]),
    ask: (method, params) => client.ask(method, place.path(name), params),
    /** The position of "|" in a piece of the text. */
    at: (marked, file = name) =>
      documentOf(file).positionAt(
        files[file].indexOf(marked.replace("|", "")) + marked.indexOf("|"),
      ),
    textAt: (range, file = name) => documentOf(file).getText(range),
    apply: (edits, file = name) =>
      TextDocument.applyEdits(documentOf(file), edits.changes?.[uriOf(place.path(file))] ?? edits),
  };
}

describe.each(hosts)("in %s", (name, wrap, spell) => {
  const start = (rules = RULES, options) => serve({ [name]: wrap(rules) }, options);

  test("diagnostics follow the unsaved text", async () => {
    const { client, path, at, diagnostics } = await start();
    expect(diagnostics.map(({ code }) => code)).toEqual([]);
    const position = at(" |item");
    const found = await client.type(path(name), position, "x");
    expect(found).toContainEqual(
      expect.objectContaining({
        code: "undefined-rule",
        severity: 1,
        range: { start: position, end: { ...position, character: position.character + 5 } },
      }),
    );
    expect(await client.close(path(name))).toEqual([]);
  });

  test("definition, references and hover", async () => {
    const { ask, at, textAt } = await start();
    const position = at(" item|");
    expect((await ask("definition", { position })).map(({ range }) => range.start)).toEqual([
      at("|item ="),
    ]);
    const references = (includeDeclaration) =>
      ask("references", { position, context: { includeDeclaration } });
    expect([
      (await references(true)).map(({ range }) => textAt(range)),
      (await references(false)).length,
    ]).toEqual([["item", "item", "item"], 2]);
    const hover = async (marked) => (await ask("hover", { position: at(marked) })).contents.value;
    expect(await hover("t|op=")).toContain('; The whole label.\ntop="<"');
    expect(await hover("DI|GIT")).toMatch(/%x30-39[^]*Core rule/);
    expect(await hover("%x6|B")).toContain('"kg"');
  });

  test("completion offers rules and snippets, but not in a comment", async () => {
    const { ask, at, textAt } = await start();
    const items = await ask("completion", { position: at(" it|em") });
    const item = (label) => items.find((one) => one.label === label);
    expect([
      textAt(item("item").textEdit.range),
      item("HEXDIG").kind,
      item("import").textEdit.newText,
    ]).toEqual(["it", 3, spell("<${1:name}, see [${2:RFC3986}]>")]);
    expect(await ask("completion", { position: at("one it|em") })).toEqual([]);
  });

  test("symbols, folds, hints and semantic tokens", async () => {
    const { ask, at, client, textAt } = await start();
    expect(
      (await ask("documentSymbol")).map(({ selectionRange }) => textAt(selectionRange)),
    ).toEqual(["top", "item"]);
    expect(await client.connection.sendRequest("workspace/symbol", { query: "ITE" })).toMatchObject(
      [{ name: "item" }],
    );
    expect(await ask("foldingRange")).toMatchObject([
      { startLine: at("|top=").line, endLine: at("|DIGIT").line },
    ]);
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    expect((await ask("inlayHint", { range })).map(({ label }) => label)).toEqual([
      "; unused",
      "; 2 uses, recursive",
    ]);

    const { data } = await ask("semanticTokens/full");
    const tokens = [];
    for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
      [line, character] = [line + data[index], (data[index] ? 0 : character) + data[index + 1]];
      tokens.push([
        textAt({
          start: { line, character },
          end: { line, character: character + data[index + 2] },
        }),
        data[index + 3],
        data[index + 4],
      ]);
    }
    expect(tokens).toEqual(
      expect.arrayContaining([
        ["top", 0, 1],
        [spell('"<"'), 3, 0],
        ["item", 1, 0],
        ["DIGIT", 1, 2],
      ]),
    );
  });

  test("rename and format", async () => {
    const { ask, at, apply } = await start();
    expect(await ask("prepareRename", { position: at(" it|em") })).toMatchObject({
      placeholder: "item",
    });
    expect(apply(await ask("rename", { position: at(" it|em"), newName: "part" }))).toBe(
      wrap(RULES.replace(/item(?!$)/g, "part")),
    );
    await expect(ask("rename", { position: at(" it|em"), newName: "TOP" })).rejects.toThrow(
      /already a rule/,
    );
    await expect(ask("rename", { position: at("DI|GIT"), newName: "d" })).rejects.toThrow(
      /another document/,
    );
    expect(apply(await ask("formatting", { options: {} }))).toBe(
      wrap(RULES.replace("top=", "top  = ").replace("\n /", "\n     /")),
    );
  });

  test("quick fixes", async () => {
    const rules = 'a = "<" | crate\nb = "<" crtae\ncrate = BIT';
    const { ask, at, apply } = await start(rules);
    const fixes = async (marked) => {
      const actions = await ask("codeAction", {
        range: { start: at(marked), end: at(marked) },
        context: { diagnostics: [] },
      });
      return actions.map(({ edit }) => apply(edit));
    };
    expect(await fixes("|a = ")).toEqual([wrap(rules.replace("|", "/"))]);
    expect(await fixes("crt|ae")).toEqual([
      wrap(rules.replace("crtae", "crate")),
      wrap(rules.replace("crtae", "crtae\ncrtae = <to be defined>")),
    ]);
  });
});

test("inlay hints can be turned off", async () => {
  const { ask } = await serve({ "g.abnf": RULES }, { inlayHints: false });
  expect(
    await ask("inlayHint", {
      range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } },
    }),
  ).toEqual([]);
});

test.each([
  [undefined, ["quickfix"]],
  [["source"], ["source.fixAll"]],
  [
    ["quickfix", "source.fixAll"],
    ["quickfix", "source.fixAll"],
  ],
  [["source.organizeImports", "refactor"], []],
])("a request for the kinds of action %j gets %j", async (only, kinds) => {
  const { ask, at } = await serve({ "g.abnf": 'a = "x" | "y"\n' });
  const range = { start: at("|a = "), end: at("|a = ") };
  const actions = await ask("codeAction", { range, context: { diagnostics: [], only } });
  expect(actions.map(({ kind }) => kind)).toEqual(kinds);
});

test("a quick fix updates the appendix", async () => {
  const { ask, at, apply } = await serve({ "d.md": withAppendix("a = BIT", "a = SP") });
  const [action] = await ask("codeAction", {
    range: { start: at("|a = SP"), end: at("|a = SP") },
    context: { diagnostics: [] },
  });
  expect(apply(action.edit)).toBe(withAppendix("a = BIT", "a = BIT"));
});

test("rename reaches the appendix, includes, mentions, directives and anchors", async () => {
  const middle = `<!-- rfc-abnf: start old --><t><named type="abnf">old</named> <xref format="none" target="abnf-old">old</xref></t>${sourcecode("<x:ref>old</x:ref> = BIT", ' anchor="abnf-old"')}`;
  const files = {
    "d.xml": xml(
      middle,
      '<section><name>Collected ABNF</name><sourcecode type="abnf" src="all.abnf"/></section>',
    ),
    "all.abnf": "old = BIT\n",
  };
  const { ask, at, apply } = await serve(files);
  const edit = await ask("rename", { position: at('"abnf">ol|d'), newName: "new" });
  expect([apply(edit), apply(edit, "all.abnf")]).toEqual(
    Object.values(files).map((text) => text.replaceAll("old", "new")),
  );
});

test("rename captures no unresolved name, and leaves other documents' anchors alone", async () => {
  const text = `[one](#abnf-old) [two](https://example.org/#abnf-old)\n\n<a id="abnf-old"></a>\n\n${fence("old = far")}`;
  const { ask, at, apply } = await serve({ "d.md": text });
  const rename = (newName) => ask("rename", { position: at("|old ="), newName });
  await expect(rename("far")).rejects.toThrow(/already used/);
  expect(apply(await rename("new"))).toBe(text.replace(/(?<!org\/#abnf-)old/g, "new"));
});

test("rename keeps the meaning of prose values", async () => {
  const text =
    'old = ALPHA\na = <old> <any old except "o"> <any CHAR except an old one>\nport = <defined in RFC 3986>\nplace = <host, see RFC 3986>\n';
  const { ask, at, apply } = await serve({ "g.abnf": text });
  const rename = (cursor) => ask("rename", { position: at(cursor), newName: "new" });
  expect(apply(await rename("|old ="))).toBe(text.replace(/(?<!an )old/g, "new"));
  expect(apply(await rename("|place ="))).toBe(text.replace("place", "new"));
  await expect(rename("|port =")).rejects.toThrow(/imports the rule of the same name/);
});

describe("with other files", () => {
  const files = {
    "d.md": kramdown(
      "<!-- rfc-abnf: import other.abnf -->\n\n~~~ abnf\n{::include part.abnf}\nb = a far\n~~~",
    ),
    "part.abnf": "a = [ b ] BIT\n",
    "other.abnf": "far = SP\n",
  };
  const has = (code) => (diagnostics) => diagnostics.some((one) => one.code === code);

  test("definition leads into includes and imports", async () => {
    const { ask, at, path } = await serve(files);
    const targets = await Promise.all(
      ["= |a far", "a f|ar"].map((marked) => ask("definition", { position: at(marked) })),
    );
    expect(targets.map(([{ uri }]) => uri)).toEqual([
      uriOf(path("part.abnf")),
      uriOf(path("other.abnf")),
    ]);
  });

  test("an included file that is opened alone is read as a part of its draft", async () => {
    const { diagnostics, ask, at, path } = await serve({
      "part.abnf": files["part.abnf"],
      ...files,
    });
    expect(has("undefined-rule")(diagnostics)).toBe(false);
    expect(await ask("definition", { position: at("[ |b") })).toMatchObject([
      { uri: uriOf(path("d.md")) },
    ]);
  });

  test("the draft is checked again when an include or the settings change, in a buffer or on disk", async () => {
    const { client, path, write } = await serve(files);
    const draftWhen = (accept, change) =>
      Promise.all([client.diagnostics(path("d.md"), accept), change()]).then(([found]) => found);
    const undefinedRule = [expect.objectContaining({ code: "undefined-rule" })];
    expect(
      await draftWhen(has("undefined-rule"), () => client.open(path("part.abnf"), "c = b BIT\n")),
    ).toEqual(undefinedRule);
    await draftWhen(
      (found) => !has("undefined-rule")(found),
      () => client.close(path("part.abnf")),
    );
    expect(
      await draftWhen(has("undefined-rule"), () => write("other.abnf", "near = SP\n")),
    ).toEqual(expect.arrayContaining(undefinedRule));
    await draftWhen(
      (found) => found.some(({ severity }) => severity === 2),
      () => write("rfc-abnf.json", '{ "severity": { "undefined-rule": "warning" } }'),
    );
  });
});
