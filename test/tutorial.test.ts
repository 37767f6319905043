import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { command, project, root, stepsIn } from "./support.ts";

test("each step of the tutorial prints what the page says", () => {
  const { exec } = project();
  const steps = stepsIn(readFileSync(`${root}/docs/tutorial.md`, "utf8"));
  expect(steps.length).toBeGreaterThan(10);
  for (const [line, text] of steps) {
    const script = line.replace(/^rfc-abnf/, `"${process.execPath}" "${command}"`);
    expect([line, exec("sh", "-c", `exec 2>&1\n${script}`).stdout]).toEqual([line, text]);
  }
});
