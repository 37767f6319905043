// The hook takes shortcuts. Its new errors must be those that a plain check of everything finds.
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { seeded } from "../../src/language/random.ts";
import { tildeFence, kramdown, project, sourcecode, xml } from "../support.ts";

const RULES = "deck = 1*ALPHA\n";
const USE = 'ticket = "T" deck';

/** Each gives some files in which `ticket` uses `deck`, and a commit that takes `deck` away. */
const layouts = {
  include: (n) => ({
    files: { "d.md": kramdown(tildeFence(`${USE}\n{::include ${n}}`)), [n]: RULES },
    edit: { [n]: "level = 1*ALPHA\n" },
  }),
  nested: (n) => ({
    files: {
      "d.md": kramdown("{::include-nested part.inc}"),
      "part.inc": tildeFence(`${USE}\n{::include ${n}}`),
      [n]: RULES,
    },
    edit: { [n]: "level = 1*ALPHA\n" },
  }),
  pattern: () => ({
    files: { "d.md": kramdown(tildeFence(`${USE}\n{::include-all *.abnf}`)), "r.abnf": RULES },
    edit: { "r.abnf": "level = 1*ALPHA\n" },
  }),
  escaped: (n) => ({
    files: {
      "d.xml": xml(`${sourcecode(USE)}<sourcecode type="abnf" src="${encodeURI(n)}"/>`),
      [n]: RULES,
    },
    edit: { [n]: "level = 1*ALPHA\n" },
  }),
  symlink: (n) => ({
    files: { "d.md": kramdown(tildeFence(`${USE}\n{::include link.abnf}`)), [n]: RULES },
    link: ["link.abnf", n],
    edit: { [n]: "level = 1*ALPHA\n" },
  }),
  directive: () => ({
    files: {
      "d.md": kramdown(`<!-- rfc-abnf: import r.abnf -->\n\n${tildeFence(USE)}`),
      "r.abnf": RULES,
    },
    edit: { "r.abnf": "level = 1*ALPHA\n" },
  }),
  imports: (n) => ({
    files: {
      "d.md": kramdown(tildeFence(USE)),
      ".rfc-abnf.json": JSON.stringify({ imports: [n] }),
      [n]: RULES,
    },
    edit: { [n]: "level = 1*ALPHA\n" },
  }),
  settings: () => ({
    files: {
      "d.md": kramdown(tildeFence(USE)),
      ".rfc-abnf.json": '{"severity":{"undefined-rule":"off"}}',
    },
    edit: { ".rfc-abnf.json": "{}" },
  }),
  chapters: () => ({
    files: { "one.md": `# One\n\n${tildeFence(USE)}`, "two.md": `# Two\n\n${tildeFence(RULES)}` },
    edit: { "two.md": `# Two\n\n${tildeFence("level = 1*ALPHA")}` },
  }),
  linked: () => ({
    files: {
      "d.md": kramdown(`[It](https://example.org/g.abnf) is:\n\n${tildeFence(`${USE}\n${RULES}`)}`),
      "g.abnf": `${USE}\n${RULES}`,
    },
    edit: { "g.abnf": `${USE}\ndeck = 2*ALPHA\n` },
  }),
};

const NAMES = ["rules.abnf", "my rules.abnf", "règles.abnf", "a+b (1).abnf", "-x.abnf"];
const GIT_SETTINGS = [
  "git config submodule.recurse true",
  "git config color.ui always",
  "git config diff.renames copies && git config diff.relative true",
  "git config core.quotePath false",
  "echo '*.md' >> .git/info/exclude",
  "git update-index --skip-worktree $(git ls-files '*/d.md') && rm -f */d.md",
];

function errorsOf({ run }, command, isCounted = () => true) {
  return JSON.parse(run(`${command} --format json`).stdout).files.flatMap(({ path, diagnostics }) =>
    diagnostics
      .filter((one) => one.severity === "error" && isCounted(one))
      .map(({ code, rule }) => `${path} ${code} ${rule}`),
  );
}

test.each([1, 2, 3, 4, 5, 6])("the hook finds exactly the new errors, seed %i", (seed) => {
  const random = seeded(seed);
  const place = project({ "old/draft-broken.md": kramdown(tildeFence("hull = keel")) });
  const shell = (script) => expect(place.exec("sh", "-c", script).status, script).toBe(0);
  const edits = Object.entries(layouts).flatMap(([folder, layout]) => {
    const { files, edit, link } = layout(NAMES[random(NAMES.length)]);
    // Other names in each folder, so that no chapter finds its rules in another.
    const writeAll = (all) => {
      for (const [name, text] of Object.entries(all)) {
        place.write(`${folder}/${name}`, text.replace(/\b(deck|ticket)\b/g, `$1-${folder}`));
      }
    };
    writeAll(files);
    if (link) symlinkSync(link[1], place.path(`${folder}/${link[0]}`));
    return random(3) > 0 ? () => writeAll(edit) : [];
  });
  shell("git init -q && git add . && git commit -qm one");
  const before = errorsOf(place, "check");
  for (const edit of edits) edit();
  const expected = errorsOf(place, "check").filter((one) => !before.includes(one));
  expect(expected.length).toBeGreaterThan(2);

  shell(`git add . && ${GIT_SETTINGS[seed % GIT_SETTINGS.length]}`);
  const newErrors = () => errorsOf(place, "check --staged", ({ old }) => !old).sort();
  expect(newErrors()).toEqual(expected.sort());
  if (seed % 2 === 0) place.write(".git/rfc-abnf-cache", "damaged");
  expect(newErrors()).toEqual(expected);
});
