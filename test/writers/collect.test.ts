import { expect, test } from "vitest";
import { collect, collectFormats } from "../../src/writers/collect.ts";
import { collected, grammarOf, sourcecode, xml } from "../support.ts";

const named = (name, text) => sourcecode(text, ` name="${name}"`);
const two = (first, second, back) => ({
  "d.xml": xml(named("one", first) + named("two", second), back),
});

test("an extension from another named grammar is kept", async () => {
  expect(await collected(two("a = BIT", "a =/ SP"))).toBe("a = BIT\n\na =/ SP\n");
});

test.each([
  ["a = SP", 1],
  ['a = "0" / "1"', 0],
  ["a = (", 0],
])("beside a = BIT, %j in another grammar gives %i clashes", async (other, count) => {
  const { clashes } = collect(await grammarOf(two("a = BIT", other)), {});
  expect(clashes).toHaveLength(count);
});

test("a name selects one grammar, and an unknown name lists those that exist", async () => {
  const files = two("a = BIT", "b = SP");
  expect(await collected(files, { name: "two" })).toBe("b = SP\n");
  await expect(collected(files, { name: "three" })).rejects.toThrow('it has "one", "two"');
});

test("a name that only the appendix block has selects the rules copied there", async () => {
  const appendix = `<section><name>Collected ABNF</name>${named("all", "a = BIT")}</section>`;
  const files = { "d.xml": xml(sourcecode("a = BIT\nb = SP"), appendix) };
  expect(await collected(files, { name: "all" })).toBe("a = BIT\n");
});

test("a labelled example that redefines a rule is left out with its helper rules", async () => {
  const example = `<t>For example:</t>${sourcecode("a = b\nb = SP")}`;
  expect(await collected({ "d.xml": xml(sourcecode("a = BIT") + example) })).toBe("a = BIT\n");
});

test("sorting ignores case", async () => {
  expect(await collected("b = SP\nC = SP\na = SP", { sort: true })).toBe(
    "a = SP\n\nb = SP\nC = SP\n",
  );
});

test("the Markdown page lists uses only where there are some", async () => {
  const grammar = await grammarOf('a = b\nb = "x"');
  const page = collectFormats.markdown(collect(grammar, {}).entries, grammar);
  expect(page.match(/^Use.*/gm)).toEqual(["Uses: [`b`](#abnf-b)", "Used by: [`a`](#abnf-a)"]);
});

test("a definition is collected before an earlier extension of it", async () => {
  expect(await collected(two("a =/ SP", "a = BIT"))).toMatch(/^a = BIT\n+a =\/ SP\n$/);
});

test("a helper in a proposal is collected only if the grammar uses it", async () => {
  const proposal = `<t>The proposed rule was:</t>${sourcecode("a = used spare\nused = SP\nspare = LF")}`;
  const text = await collected({ "d.xml": xml(sourcecode("a = used") + proposal) });
  expect(text.match(/^\w+/gm)).toEqual(["a", "used"]);
});

test("each block of the appendix selects all its own rules, and no others", async () => {
  const blocks = named("most", "a = BIT\nb = SP") + named("rest", "c = CR");
  const appendix = `<section><name>Collected ABNF</name>${blocks}</section>`;
  const files = { "d.xml": xml(sourcecode("a = BIT\nb = SP\nc = CR"), appendix) };
  expect(await collected(files, { name: "most" })).toBe("a = BIT\nb = SP\n");
});

test("a list is expanded only on request", async () => {
  expect(await collected("a = 1#BIT", { lists: "keep" })).toBe("a = 1#BIT\n");
  expect(await collected("a = 1#BIT", { lists: "sender" })).toContain('*( OWS "," OWS BIT )');
});

test("one rule in the older notation is enough for a comment that says so", async () => {
  const older = '<sourcecode type="abnf2616">\nb = "x" | "y"\n</sourcecode>';
  const text = await collected({ "d.xml": xml(sourcecode("a = BIT") + older) });
  expect(text).toMatch(/^; From an older notation/);
});

test("an imported rule is used by the rules that use its import", async () => {
  const files = { "g.abnf": "a = b\nb = <b, see RFC 99001>\n", "rfcs/rfc99001.abnf": 'b = "x"\n' };
  const grammar = await grammarOf(files, { library: "rfcs" });
  const json = collectFormats.json(collect(grammar, { standalone: true }).entries, grammar);
  expect(JSON.parse(json).rules).toMatchObject([{ uses: ["b"] }, { name: "b", usedBy: ["a"] }]);
});
