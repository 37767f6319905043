import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { applyEdits } from "../../src/source/edit.ts";
import { decode, encode } from "../../src/source/encoding.ts";
import { SourceFile } from "../../src/source/file.ts";
import { writeFiles } from "../../src/node/write.ts";
import { collected, diagnosticsOf, project, sample } from "../support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

describe.each([
  "parcel.xml",
  "parcel.github.md",
  "parcel.kramdown.md",
  "parcel.txt",
  "parcel.abnf",
])("%s", (name) => {
  const text = sample(name);
  const resultOf = async (path, content) => {
    const files = {
      [path]: content,
      ...(name !== "parcel.abnf" && { "parcel.abnf": sample("parcel.abnf") }),
    };
    return [
      await collected(files),
      (await diagnosticsOf(files)).map(({ code, line, column }) => [code, line, column]),
    ];
  };
  test.each([
    ["with a byte-order mark", name, Buffer.from(`\ufeff${text}`)],
    ["as UTF-16", name, utf16(`\ufeff${text}`)],
    ["as UTF-16 with no mark", name, utf16(text)],
    ["as big-endian UTF-16", name, utf16(`\ufeff${text}`).swap16()],
    ["with CRLF", name, text.replaceAll("\n", "\r\n")],
    ["with CR", name, text.replaceAll("\n", "\r")],
    ["with no final newline", name, text.trimEnd()],
    ["under an upper-case name with accents", `Café ${name.toUpperCase()}`, text],
  ])("%s gives the same result", async (_, path, content) => {
    expect(await resultOf(path, content)).toEqual(await resultOf(name, text));
  });
});

test.each([
  ["; \x93caf\xe9\x94", "; “café”"],
  [
    '<?xml version="1.0" encoding="ISO-8859-2"?><a>\xb3</a>',
    '<?xml version="1.0" encoding="ISO-8859-2"?><a>ł</a>',
  ],
])("the 8-bit text %j is read, and written back as it was", (latin1, expected) => {
  const bytes = Buffer.from(latin1, "latin1");
  const { text, encoding } = decode(bytes, "f");
  expect(text).toBe(expected);
  expect(Buffer.from(encode(text, encoding, "f"))).toEqual(bytes);
  expect(() => encode("🌲", encoding, "f")).toThrow(/save it as UTF-8/);
});

test.each([
  ["%PDF-1.7", /not a text file/],
  ["\xff\xfe\0\0a\0\0\0", /UTF-32/],
  ["\xef\xbb\xbfa\xff\xfe\xfd", /not valid UTF-8/],
  ['<?xml version="1.0" encoding="x-odd"?>', /unknown encoding "x-odd"/],
])("%j is refused with its cause", (latin1, cause) => {
  expect(() => decode(Buffer.from(latin1, "latin1"), "f")).toThrow(cause);
});

test("places in a file can be asked for in any order", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "\n") });
  fc.assert(
    fc.property(texts, fc.array(fc.nat()), (text, numbers) => {
      const file = new SourceFile("f", text);
      for (const offset of numbers.map((number) => number % (text.length + 1))) {
        const lines = text.slice(0, offset).split("\n");
        const position = { line: lines.length, column: lines.at(-1).length + 1 };
        expect(file.position(offset)).toEqual(position);
        expect(new SourceFile("f", text).offset(position)).toBe(offset);
      }
    }),
  );
});

test("an edit takes the line end of its line, and leaves the others as they are", () => {
  const file = new SourceFile("f", "a\r\nb\nc\r");
  const edits = [
    { ...file.span(1), text: "\nx" },
    { ...file.span(2, 3), text: "y\nz" },
  ];
  expect(applyEdits(edits)[0].after.stored).toBe("a\r\nx\r\ny\nz\nc\r");
  expect(() =>
    applyEdits([
      { ...file.span(0, 3), text: "" },
      { ...file.span(2, 4), text: "" },
    ]),
  ).toThrow(/disagree/);
});

test("a write keeps the mode, and goes to the target of a link", () => {
  const { path, read } = project({ real: "old" });
  chmodSync(path("real"), 0o640);
  symlinkSync("real", path("link"));
  writeFiles([{ path: path("link"), content: "new" }]);
  expect([
    read("real"),
    statSync(path("real")).mode & 0o777,
    lstatSync(path("link")).isSymbolicLink(),
  ]).toEqual(["new", 0o640, true]);
});

test("when one of several writes fails, no file has changed and none is left behind", () => {
  const { path, read, folder } = project({ one: "old", plain: "" });
  expect(() =>
    writeFiles([
      { path: path("one"), content: "new" },
      { path: path("plain/two"), content: "" },
    ]),
  ).toThrow(/cannot write .*two/);
  expect([read("one"), readdirSync(folder)]).toEqual(["old", ["one", "plain"]]);
});
