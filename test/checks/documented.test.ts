import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { codes } from "../../src/source/codes.ts";
import { project, root, stepsIn } from "../support.ts";

const read = (name) => readFileSync(`${root}/${name}`, "utf8");
const sections = [
  ...read("docs/checks.md").matchAll(/^### (\S+)\n[^]*?(```console\n[^]*?```)/gm),
].map((match) => match.slice(1));

test("the manual and the schema of the settings have every code", () => {
  const names = Object.keys(codes).sort();
  expect(sections.map(([code]) => code).sort()).toEqual(names);
  const { properties } = JSON.parse(read("rfc-abnf.schema.json")).properties.severity;
  const described = (table) => names.map((name) => [name, table[name]?.description]);
  expect([Object.keys(properties).sort(), described(properties)]).toEqual([
    names,
    described(codes),
  ]);
});

test.each(sections)("the example of %s", (code, transcript) => {
  const steps = stepsIn(transcript);
  const [command, expected] = steps.pop();
  const { write, exec, run } = project();
  for (const [line, text] of steps) {
    if (line.startsWith("cat ")) write(line.slice("cat ".length), text);
    else expect(exec("sh", "-c", line).status).toBe(0);
  }
  const { stdout } = run(command.slice("rfc-abnf ".length));
  const findings = stdout
    .match(/^\S.*\n(?: {2}.*\n)*/gm)
    .filter((finding) => finding.split("\n")[0].endsWith(`[${code}]`));
  expect(findings.join("")).toBe(expected);
  expect(expected).toContain(`: ${codes[code].severity}: `);
});

test.each(stepsIn(read("README.md")))("the README's %s", (command, expected) => {
  const words = command.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ""));
  expect(project().run(words.slice(1), { cwd: root }).stdout).toBe(expected);
});
