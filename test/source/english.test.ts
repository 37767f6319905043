import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { labels, phrases } from "../../src/source/english.ts";
import { root } from "../support.ts";

test.each(Object.entries(phrases))("%s", (_, { pattern, matches, rejects }) => {
  expect([matches.length, rejects.length]).not.toContain(0);
  // `search` keeps no state between calls, unlike `test` on a global pattern.
  for (const text of matches) expect(text.search(pattern), text).not.toBe(-1);
  for (const text of rejects) expect(text.search(pattern), text).toBe(-1);
});

test.each(Object.entries(labels))("the manual prints exactly the %s labels", (_, words) => {
  const cells = readFileSync(`${root}/docs/gate.md`, "utf8").split("|");
  expect(cells.map((cell) => cell.trim())).toContain(words.join(", "));
});
