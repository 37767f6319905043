import { expect, test } from "vitest";
import { fence, tildeFence, kramdown, project, sourcecode, withAppendix, xml } from "../support.ts";

const draft = (rules, prose = "") => kramdown(`${prose}\n\n${tildeFence(rules)}`);

/** Commits `before`, stages `after`, and runs the hook. A file that is null is deleted. */
function hook(before, after, flags = "--since HEAD") {
  const place = project(before);
  place.exec("sh", "-c", "git init -q && git add . && git commit -qm one");
  for (const [name, text] of Object.entries(after)) {
    if (text === null) place.exec("rm", name);
    else place.write(name, text);
  }
  place.exec("git", "add", "-A");
  return place.run(`check --staged ${flags}`.trim());
}

const drifted = (name, copy) =>
  withAppendix(`${name} = 1*4DIGIT "." ALPHA`, `${name} = ${copy} "." ALPHA`);

test.each([
  ["its rule is renamed", draft("lid = %2D"), { "d.md": draft("cap = %2D") }],
  [
    "a typo before it is fixed",
    draft('lid = $x22 "P" %2D'),
    { "d.md": draft('lid = %x22 "P" %2D') },
  ],
  [
    "its drifted rule is renamed",
    drifted("lid", "1*5DIGIT"),
    { "d.md": drifted("cap", "1*5DIGIT") },
  ],
  ["the draft is copied", draft("lid = hinge"), { "d-01.md": draft("lid = hinge") }],
  [
    "the draft is converted",
    draft("lid = hinge"),
    { "d.md": null, "e.xml": xml(sourcecode("lid = hinge")) },
  ],
  [
    "its text moves",
    draft("box = DIGIT\npad = ALPHA\nlid = %2D"),
    { "d.md": draft("box = DIGIT\npad = ALPHA"), "e.md": draft("a = SP\nb = SP\nlid = %2D") },
  ],
])("an error is still old when %s", (_, before, after) => {
  const { status, stdout } = hook({ "d.md": before }, after);
  expect([status, stdout]).toEqual([0, expect.stringContaining("(old)")]);
});

test.each([
  ["a second typo", draft('lid = $x22 "P"'), { "d.md": draft('lid = $x22 "P" %2D') }],
  ["further drift", drifted("lid", "1*5DIGIT"), { "d.md": drifted("lid", "1*6DIGIT") }],
  ["the same fault in an unrelated draft", draft("lid = hinge"), { "e.md": draft("door = hinge") }],
])("%s is new", (_, before, after) => {
  expect(hook({ "d.md": before }, after).status).toBe(1);
});

test("an old error does not refuse a commit that only changes what its document imports", () => {
  const before = {
    "d.md": draft("lid = hinge pin", "<!-- rfc-abnf: import r.abnf -->"),
    "r.abnf": "pin = DIGIT\n",
  };
  const { status, stdout } = hook(before, { "r.abnf": "pin = ALPHA\n" }, "");
  expect(status).toBe(0);
  expect(stdout).not.toContain("hinge");
});

test.each(['"hinge"', "<hinge>", "\\<hinge\\>"])("a removed rule is seen in %s", (mention) => {
  const prose = `The ${mention} turns.`;
  const before = { "d.md": draft("lid = hinge\nhinge = DIGIT", prose) };
  expect(hook(before, { "d.md": draft("lid = DIGIT", prose) }).stdout).toContain("removed-rule");
});

test("a draft that loses its whole grammar gets a warning", () => {
  const { stdout } = hook({ "d.md": draft("lid = DIGIT") }, { "d.md": kramdown("Nothing.") });
  expect(stdout).toContain("had 1 rule, and now has none");
});

test("a file that no longer looks like a document is still compared", () => {
  const { run, exec, write } = project({ "spec.md": fence("a = BIT") });
  exec("sh", "-c", "git init -q && git add . && git commit -qm one");
  write("spec.md", "To do.\n");
  exec("git", "add", ".");
  expect(run("check --staged").stdout).toContain("had 1 rule, and now has none");
  expect(run("diff --since HEAD").stdout).toContain("a: removed");
});

test("a block that is skipped because another one was tagged gets a warning", () => {
  const revision = (tag) =>
    kramdown(`Its ABNF:\n\n${tildeFence("a = 1*DIGIT b", "")}\n${tildeFence("b = 1*ALPHA", tag)}`);
  const { stdout } = hook({ "d.md": revision("") }, { "d.md": revision("abnf") });
  expect(stdout).toMatch(/warning: .*\[untagged-block\]/);
});

test("the advice to refresh stages every file that has a part of the rule", () => {
  const files = (method) => ({
    "d.md": kramdown(
      `${tildeFence('a = "get"')}\n${tildeFence("{::include more.abnf}")}`,
      `# Collected ABNF\n\n${tildeFence(`a = "get" / "${method}"`)}`,
    ),
    "more.abnf": 'a =/ "put"\n',
  });
  expect(hook(files("put"), files("post")).stderr).toContain("&& git add d.md more.abnf");
});

test("the advice to refresh stages the file of the named grammar that has changed", () => {
  const named = (name, text) => `${tildeFence(text)}{: sourcecode-name="${name}"}\n\n`;
  const files = (copy) => ({
    "d.md": kramdown(
      named("in", "a = BIT") + named("out", "{::include out.abnf}"),
      `# Collected ABNF\n\n${named("collected-in", "a = BIT")}${named("collected-out", copy)}`,
    ),
    "out.abnf": "a = SP\n",
  });
  expect(hook(files("a = SP"), files("a = WSP")).stderr).toMatch(/&& git add .*out\.abnf/);
});

test("an undefined name that a syntax error hides is new when it is written, and old after that", () => {
  const withRule = (rule) => ({ "d.md": draft(`${rule}\nlid = BIT`) });
  expect(hook(withRule("a = SP | lid"), withRule("a = SP | ldi")).status).toBe(1);
  expect(hook(withRule("a = SP | ldi"), withRule("a = SP / ldi")).status).toBe(0);
});

test("a rule that is lost in a conversion is an error, even if a cited RFC defines it", () => {
  const before = { "d.md": draft("a = host\nhost = 1*ALPHA", "See {{RFC3986}}.") };
  const converted = xml(`<t>See <xref target="RFC3986"/>.</t>${sourcecode("a = host")}`);
  const { stdout } = hook(before, { "d.md": null, "d.xml": converted });
  expect(stdout).toContain('"host" is not defined any more');
});

test.each([
  ["", "Terms that are not defined here are in {{RFC7662}}. See {{RFC3986}}.", true],
  ["", "Rules that are not defined here are in {{RFC3986}}.", false],
  ["\n\n<host as defined in RFC 3986>", "", false],
])("a removed rule with %j and %j is lost: %j", (remark, prose, isLost) => {
  const before = { "d.md": draft("a = host\nhost = 1*ALPHA", prose) };
  const { stdout } = hook(before, { "d.md": draft(`a = host${remark}`, prose) });
  expect(stdout.includes('"host" is not defined any more')).toBe(isLost);
});

test("a grammar file in a subfolder is found from its web address", () => {
  const link = "See [it](https://example.com/team/repo/blob/main/grammar/all.abnf).";
  const before = { "d.md": draft("a = b\nb = BIT", link), "grammar/all.abnf": "a = b\nb = BIT\n" };
  const { stdout } = hook(before, { "grammar/all.abnf": "a = b\nb = SP\n" });
  expect(stdout).toMatch(/^grammar\/all.abnf:2:1: error.*appendix-mismatch/m);
});
