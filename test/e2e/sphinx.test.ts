import { expect, test } from "vitest";
import { sphinxProject } from "../readers/sphinx-project.ts";
import { project } from "../support.ts";

const words = (text) => text.match(/[^\s=]+/g);

test("the reStructuredText reader takes the rules that Sphinx prints", () => {
  const { exec, run, read } = project(sphinxProject);
  expect(exec("sphinx-build", "-q", "-b", "xml", "docs", "out").status).toBe(0);
  const printed = read("out/spec/index.xml").matchAll(
    /<literal_block [^>]*abnf[^>]*>([^]*?)<\/literal_block>|<production [^>]*tokenname="([^"]*)"[^>]*>([^]*?)<\/production>/g,
  );
  const theirs = Array.from(
    printed,
    ([, code, name, definition]) => code ?? `${name} ${definition}`,
  )
    .join("\n")
    .replace(/<[^>]*>/g, "")
    .replaceAll("&quot;", '"');
  const { blocks } = JSON.parse(run("extract --format json docs/spec/index.rst").stdout);
  expect(words(blocks.map(({ text }) => text).join("\n"))).toEqual(words(theirs));
  expect(theirs).toContain("third = LF");
});
