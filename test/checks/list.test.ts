import { expect, test } from "vitest";
import { runCheckList } from "../../src/checks/check.ts";
import { checksFor } from "../../src/checks/list.ts";
import { draftOf, fence, grammarOf } from "../support.ts";

const RULES = 'crate = 1*DIGIT "/" label\nlabel = 2*ALPHA';

test.each([
  ["a mistyped tag", { "d.md": fence(RULES, "anbf") }],
  ["rules in a paragraph", { "d.md": `# Crates\n\n${RULES}\n` }],
  ["an unknown directive", { "d.md": "<!-- rfc-abnf: ignroe -->\n" }],
  ["an unknown start rule", { "d.md": "<!-- rfc-abnf: start crate -->\n" }],
  ["an example of a core rule", { "d.md": `<!-- rfc-abnf: example DIGIT -->\n${fence("x", "")}` }],
  ["malformed XML", { "d.xml": "<rfc><middle></rfc>" }],
  ["the loss of all its rules", { "d.md": "# Crates\n\nA `crate` has a label.\n" }, true],
])("the short list of checks finds %s in a document without ABNF", async (_, files, isChange) => {
  const withAbnf = await grammarOf({ "d.md": fence(RULES) });
  const draft = await draftOf(files);
  const findingsOf = (checks) => runCheckList(checks, draft, isChange && { earlier: withAbnf });
  const [few, all] = [checksFor(draft.grammar), checksFor(withAbnf)];
  expect(few.length).toBeLessThan(all.length);
  expect(findingsOf(few)).not.toEqual([]);
  expect(findingsOf(few)).toEqual(findingsOf(all));
});
