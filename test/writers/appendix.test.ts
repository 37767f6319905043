// Which copies `appendix` writes again, where new ones go, and when it will not.
import { describe, expect, test } from "vitest";
import { updateAppendix } from "../../src/writers/appendix.ts";
import { edited, fence, kramdown, sourcecode, withAppendix, xml } from "../support.ts";

const update = (files, upkeep, options) =>
  edited(files, (grammar) => updateAppendix(grammar, upkeep), options);
const updated = async (text, upkeep) => (await update({ "d.md": text }, upkeep))["d.md"];
const named = (name, text) => fence(text, `abnf name="${name}"`);
const PRUNE = { prune: true };

test.each([
  ["a second copy that differs goes", "a = SP", "a = SP\na = LF", "a = SP"],
  ["a second copy that is broken goes", "a = SP", "a = SP\na = (", "a = SP"],
  ["a second copy that agrees stays", "a = SP", "a = SP\na = %x20"],
  ["two copies of a rule that the body lacks stay", "a = b", "a = b\nb = SP\nb = LF"],
  ["prose in the body replaces no copy", "a = <as in the appendix>", "a = SP"],
  ["prose that imports does", "a = <host, see RFC 3986>", "a = SP", "a = <host, see RFC 3986>"],
  [
    "and so does any that stands with it",
    "a = <host, see RFC 3986> / <none>",
    "a = SP",
    "a = <host, see RFC 3986> / <none>",
  ],
  ["prose in the copy is replaced", "a = SP", "a = <to be done>", "a = SP"],
  ["an extension is added to a whole copy", 'a =/ "y"', 'a = "x"', 'a = "x"\na =/ "y"'],
  ["and is not added twice", 'a =/ "y" ; new', 'a = "y" ; old'],
  ["an extension replaces another", 'a =/ "y"', 'a =/ "x"', 'a =/ "y"'],
  ["a copy follows the case of a name", "a = Bb\nBb = SP", "a = bb\nbb = SP", "a = Bb\nBb = SP"],
  ["a copy uses a helper that is new", "a = b\nb = SP", "a = SP", "a = b\nb = SP"],
  ["and no longer one that is gone", "a = SP", "a = b\nb = SP", "a = SP"],
  ["a copy keeps a comment that the body lacks", "a = SP", "a = SP ; own"],
  ["a copy in other lines keeps its comment", "a = SP SP ; new", "a = SP\n  SP ; own"],
  ["a comment may be wrapped", "a = SP ; one two", "a = SP ; one\n       ; two"],
])("%s", async (_, body, copy, expected = copy) => {
  expect(await updated(withAppendix(body, copy))).toBe(withAppendix(body, expected));
});

describe("--prune", () => {
  test.each([
    ["follows the body in each name", "a = b\nb = SP", "a = SP\nb = SP", "a = b\nb = SP"],
    ["minds no core rule", "a = SP", "a = %x20"],
    [
      "minds no OWS that a list stands for",
      "a = 1#SP\nOWS = SP",
      'a  = SP *(OWS "," OWS SP)\nOWS = SP',
    ],
    ["minds any other OWS", "a = OWS\nOWS = SP", "a = SP\nOWS = SP", "a = OWS\nOWS = SP"],
    ["keeps the comments of an appendix made by hand", "a = SP", "a = SP ; own"],
    [
      "puts a new rule beside a copy that stays",
      "a = SP\nc = SP",
      "a = SP\nb = LF",
      "a = SP\nc = SP",
    ],
    ["adds no extension that a whole copy has", "a =/ b\nb = SP", "a = b / c\nb = SP\nc = LF"],
    ["fills a block that it would empty", "a = SP", "b = LF", "a = SP"],
  ])("%s", async (_, body, copy, expected = copy) => {
    expect(await updated(withAppendix(body, copy), PRUNE)).toBe(withAppendix(body, expected));
  });

  test("leaves an appendix that was not made as a copy its own names", async () => {
    const rest = "b = SP\nc = SP\n";
    const text = `# T\n\n${fence(`${rest}a = b`)}\n## Appendix A. Rules\n\n${fence(`${rest}a = SP`)}`;
    expect(await updated(text, PRUNE)).toBe(text);
  });

  test("leaves a shared file the rules of other documents", async () => {
    const files = {
      "d.md": fence("a = SP"),
      "g.abnf": "a = LF\nother = BIT\n",
      ".rfc-abnf.json": '{ "against": "g.abnf" }',
    };
    expect((await update(files, PRUNE))["g.abnf"]).toBe("a = SP\nother = BIT\n");
  });
});

describe("a new rule", () => {
  const document = (body, copies) => `# T\n\n${body}\n## Collected ABNF\n\n${copies}`;

  test("goes to the block of its grammar, or to a spare one, or to a new one", async () => {
    const body = named("x", "a = SP\nb = SP") + named("y", "c = SP") + named("z", "d = SP");
    const [before, after] = [
      `${fence("own = LF")}\n${named("collected-x", "a = SP")}`,
      `${fence("c = SP\nown = LF")}\n${named("collected-x", "a = SP\nb = SP")}\n${named("collected-z", "d = SP")}`,
    ];
    expect(await updated(document(body, before))).toBe(document(body, after));
  });

  test("goes beside a rule that needs it through another, not beside the first", async () => {
    const body = fence("a = SP\nb = c\nc = d\nd = SP");
    const parts = (b) => document(body, `### A\n\n${fence("a = SP")}\n### B\n\n${fence(b)}`);
    expect(await updated(parts("b = c"))).toBe(parts("b = c\nc = d\nd = SP"));
  });

  test("goes beside the rule that needs it, wherever the body has it", async () => {
    const body = fence("a = SP\nc = SP\nb = c");
    const parts = (b) => document(body, `### A\n\n${fence("a = SP")}\n### B\n\n${fence(b)}`);
    expect(await updated(parts("b = c"))).toBe(parts("c = SP\nb = c"));
  });

  test("goes into an empty block", async () => {
    const body = fence("a = SP");
    expect(await updated(document(body, "```abnf\n```\n"))).toBe(document(body, body));
  });

  test("of another grammar goes to the end of a grammar file", async () => {
    const files = { "d.md": named("x", "a = SP") + named("y", "b = SP"), "g.abnf": "a = SP\n" };
    expect((await update(files, {}, { against: "g.abnf" }))["g.abnf"]).toBe("a = SP\nb = SP\n");
  });
});

test("a new appendix keeps the body's groups", async () => {
  const text = await updated(`# T\n\n${fence("a = SP\nb = SP\n\nc = SP")}\n${fence("d = SP")}`);
  expect(text).toContain(fence("a = SP\nb = SP\n\nc = SP\n\nd = SP"));
});

test("a new appendix leaves out a rule that is only an example", async () => {
  const body = `# T\n\n${fence("a = SP")}\nFor example:\n\n${fence("b = a")}`;
  expect((await updated(body)).slice(body.length)).toContain(fence("a = SP"));
});

test.each([
  ["has no rules", "# T\n\nWords.\n"],
  ["has its rules only in the collected section", `# T\n\n## Collected ABNF\n\n${fence("a = SP")}`],
])("a document that %s gets no appendix", async (_, text) => {
  expect(await updated(text)).toBe(text);
});

describe("it is refused", () => {
  const rules = (names) => [...names].map((name) => `${name} = SP`).join("\n");

  test("for an appendix of some other grammar", async () => {
    await expect(updated(withAppendix(rules("abcd"), rules("aefghij")))).rejects.toThrow(
      "some other grammar",
    );
  });

  test("for a format that is only read", async () => {
    const pre = (text) => `<pre class=abnf>${text}</pre>`;
    const files = {
      "d.html": `<h2>One</h2>${pre("a = SP")}<h2>Collected ABNF</h2>${pre("a = LF")}`,
    };
    await expect(update(files)).rejects.toThrow("HTML");
  });

  test("only where rules would be added to a file that the body includes too", async () => {
    const include = "~~~ abnf\n{::include g.abnf}\n~~~\n\n";
    const files = (more) => ({
      "d.md": kramdown(include + more, `# Collected ABNF\n\n${include}`),
      "g.abnf": "a = SP\n",
    });
    expect(await update(files(""))).toEqual(files(""));
    await expect(update(files("~~~ abnf\nb = SP\n~~~"))).rejects.toThrow("includes g.abnf too");
  });
});

test("an empty element in the appendix is not written into", async () => {
  const back = '<section><name>Collected ABNF</name><sourcecode type="abnf"/></section>';
  const { "d.xml": text } = await update({ "d.xml": xml(sourcecode("a = SP"), back) });
  expect(text).toMatch(/<sourcecode type="abnf"\/>\s*<sourcecode[^>]*><!\[CDATA\[\na = SP/);
});
