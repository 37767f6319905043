import { expect, test } from "vitest";
import * as library from "../src/index.ts";
import { samplePath } from "./support.ts";

const { check, load, InputError } = library;

test("the library exports just this", () => {
  expect(Object.keys(library).sort()).toEqual(["InputError", "check", "load"]);
});

test("a program can load a draft and parse with its grammar", async () => {
  const grammar = await load(samplePath("parcel.kramdown.md"));
  expect(grammar.rules).toEqual(["label", "parcel-id", "route", "depot", "remark", "weight"]);
  const { tree } = grammar.match("route", "<OSL>BGO/TRD", { tree: true, only: ["depot"] });
  expect(tree.children.map(({ text }) => text)).toEqual(["OSL", "BGO", "TRD"]);
  expect(
    grammar.generate("label", { count: 5 }).filter((text) => grammar.regex("label").test(text)),
  ).toHaveLength(5);
  expect(grammar.collect({ sort: true })).toMatch(/^depot = 3ALPHA\n/);
  expect(() => grammar.match("lable", "")).toThrow(/did you mean "label"/);
});

test("text can stand in for a file", async () => {
  expect(await check("unsaved.abnf", { text: "a = b", start: ["a"] })).toMatchObject({
    rules: 1,
    diagnostics: [{ code: "undefined-rule", line: 1, column: 5 }],
  });
});

test("what cannot be used is an InputError", async () => {
  await expect(check("gone.xml")).rejects.toThrow(InputError);
  await expect(load("d.xml", { text: "<rfc>" })).rejects.toThrow(
    /d.xml:1:1: <rfc> is never closed/,
  );
  const grammar = await load(samplePath("drifted.xml"));
  expect(() => grammar.collect()).toThrow(InputError);
  expect(grammar.collect({ force: true })).toContain("4*8DIGIT");
});
