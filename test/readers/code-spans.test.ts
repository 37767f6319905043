import { expect, test } from "vitest";
import { codeSpansOf } from "../../src/readers/code-spans.ts";
import { grammarOf, kramdown } from "../support.ts";

/** The texts of the spans, in one list for each group. Those without a group come last. */
async function spansIn(prose, wanted) {
  const { document } = await grammarOf({ "d.md": kramdown(prose) });
  const groups = new Map();
  for (const { at, end, group = "" } of codeSpansOf(document, wanted)) {
    groups.set(group, [...(groups.get(group) ?? []), document.source.text.slice(at, end)]);
  }
  return [...groups].sort(([a], [b]) => Number(!a) - Number(!b)).map(([, texts]) => texts);
}

test.each([
  [
    "columns",
    "| A | B |\n|---|---|\n| `1` | b=1 |\n| `` 2` `` | `x|y` |",
    [
      ["1", "2`"],
      ["b=1", "x|y"],
    ],
    [],
  ],
  ["tables with different headings", "| A |\n| `1` |\n\n| B |\n| `2` |", [["1"], ["2"]], []],
  ["tables with the same heading", "| A |\n| `1` |\n\n| A |\n| `2` |", [["1", "2"]], []],
  ["a list", "* `1` or `x`\n  and `y`\n\n* `2`\n* see `z`", [["1", "2"]], ["x", "y", "z"]],
  ["lists with text between them", "* `1`\n\nText.\n\n* `2`", [["1"], ["2"]], []],
  ["lists with a code span between them", "1. `1`\n\n`x`\n\n1. `2`", [["1"], ["2"]], ["x"]],
])("the spans of %s are grouped", async (_, prose, grouped, others) => {
  expect(await spansIn(prose, "grouped")).toEqual(grouped);
  expect(await spansIn(prose, "all")).toEqual(others.length > 0 ? [...grouped, others] : grouped);
});
