// Each guard between a writer's edits and the disk.
import { expect, test } from "vitest";
import { applyPlan } from "../../src/actions/revise.ts";
import { Loader } from "../../src/grammar/load.ts";
import { formats } from "../../src/readers/formats.ts";
import { SourceFile } from "../../src/source/file.ts";
import { draftOf, hostOf, kramdown } from "../support.ts";

const TEXT = kramdown("~~~ abnf\na = BIT\nb = BIT\nb = BIT\n~~~\n\nThe end.");

function replacing({ document: { file } }, old, text) {
  const start = file.text.indexOf(old);
  return start < 0 ? [] : [{ ...file.span(start, start + old.length), text }];
}

async function result(old, text, plan = {}, before = TEXT) {
  const draft = await draftOf({ "d.md": before });
  const edits = replacing(draft.grammar, old, text);
  return (await applyPlan(draft, { edits, ...plan })).draft.grammar.document.file.text;
}

const anything = { mayChange: () => true };
const LONG = `a = BIT ${" ".repeat(70)}`;

test.each([
  ["change another rule", "a = BIT", "a = SP", {}, '"a" would be changed or lost'],
  ["drop one of two definitions", "b = BIT\n", "", {}, '"b" would be changed or lost'],
  [
    "change more than they say",
    "BIT\nb",
    "SP\nc",
    { mayChange: ({ name }) => name === "a" },
    '"b" would be changed or lost',
  ],
  ["lose a rule", "a = BIT\n", "", anything, "a rule would be lost"],
  ["break a rule", "a = BIT", "a = (", anything, /would have an error \(.+\); nothing was written/],
  ["leave a stray line", "a = BIT", "a = BIT\n)", anything, "would have an error"],
  ["break an include", "The end.", "{::include gone.md}", {}, "would have an error"],
  [
    "make a line too long",
    "a = BIT",
    `${LONG}SP`,
    { ...anything, keepsWidth: true },
    "a line would become too long",
  ],
  [
    "be made again on the next run",
    "end",
    "end of it",
    { rerun: (grammar) => replacing(grammar, "end", "end of it") },
    "would not be parsed as intended",
  ],
])("edits that would %s are refused", async (_, old, text, plan, reason) => {
  await expect(result(old, text, plan)).rejects.toThrow(reason);
});

test.each([
  ["change what they say", "a = BIT", "a = SP", { mayChange: ({ name }) => name === "a" }],
  ["change only white space", "a = BIT", "a   =   BIT", { keepsWidth: true }],
  ["make a line long, as was asked", "a = BIT", `${LONG}SP`, anything],
  ["settle", "end", "close", { rerun: (grammar) => replacing(grammar, "end", "close") }],
])("edits that %s are made", async (_, old, text, plan) => {
  expect(await result(old, text, plan)).toBe(TEXT.replace(old, text));
});

test("a fault that was there before stops nothing", async () => {
  const broken = TEXT.replace("a = BIT", `${LONG}(`);
  expect(await result("end", "close", { keepsWidth: true }, broken)).toContain("The close.");
});

test("where nothing changes, nothing is read again", async () => {
  const draft = await draftOf({ "d.md": TEXT });
  expect((await applyPlan(draft, { edits: [] })).draft).toBe(draft);
});

test("an edit is read back in the format that the file was loaded in", async () => {
  const draft = await new Loader(hostOf({ "d.md": "a = BIT\n" })).load("d.md", formats.unread);
  const result = await draft.reread([new SourceFile("d.md", "a = SP\n")]);
  expect(result.grammar.document.format).toBe(formats.unread);
  expect(result.grammar.document.file.text).toBe("a = SP\n");
});
