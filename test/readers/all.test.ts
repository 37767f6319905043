import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runChecks } from "../../src/actions/check.ts";
import { articleOf } from "../../src/view/content/article.ts";
import { InputError } from "../../src/source/error.ts";
import { collect } from "../../src/writers/collect.ts";
import { format } from "../../src/writers/format.ts";
import { damaged, documents, formats } from "../arbitraries.ts";
import { collected, draftOf, grammarOf, hostOf, sample } from "../support.ts";

/** What XML needs to spell a token. */
const unmarked = (text) =>
  text
    .replace(/\]\]><!\[CDATA\[|<\/?x:ref>/g, "")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&amp;", "&");

describe.each(Object.entries(formats))("%s", (_, shape) => {
  test("every token maps back to the same text in its file", () =>
    fc.assert(
      fc.asyncProperty(documents(shape), fc.constantFrom("\n", "\r\n"), async (text, lineEnd) => {
        const { fragments, body } = await grammarOf({
          [shape.path]: text.replaceAll("\n", lineEnd),
        });
        expect(body.size).toBe(4);
        for (const fragment of fragments) {
          for (const token of fragment.definitions.flatMap(({ tokens }) => tokens)) {
            const { file, start, end } = fragment.text.span(token.start, token.end);
            const { line, column } = file.position(start);
            expect(unmarked(text.split("\n")[line - 1].substr(column - 1, end - start))).toBe(
              token.text,
            );
          }
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 3 },
    ));
});

const samples = [
  "parcel.xml",
  "parcel.github.md",
  "parcel.kramdown.md",
  "parcel.txt",
  "parcel.abnf",
];
const withInclude = (name, content) => ({
  [name]: content,
  ...(name.endsWith(".md") && { "parcel.abnf": sample("parcel.abnf") }),
});

test("the samples are one grammar", async () => {
  const texts = await Promise.all(
    samples.slice(0, 3).map((name) => collected(withInclude(name, sample(name)))),
  );
  expect(new Set(texts).size).toBe(1);
  expect(texts[0]).toContain('route = "<" depot ">" depot *( "/" depot )');
});

const asMmark = sample("parcel.github.md")
  .replace(/^# .*/, '%%%\ntitle = "T"\n%%%\n\n{mainmatter}')
  .replace("## Collected ABNF", "{backmatter}\n\n<{{parcel.abnf}}[1,3]\n\n# Collected ABNF");

test.each([...samples.map((name) => [name, sample(name)]), ["mmark.md", asMmark]])(
  "no damage to %s makes a reader or a check fail",
  (name, text) =>
    fc.assert(
      fc.asyncProperty(
        damaged(text),
        fc.option(fc.tuple(fc.nat(), fc.nat(7))),
        async (content, flip) => {
          const bytes = Buffer.from(content);
          if (flip) bytes[flip[0] % (bytes.length || 1)] ^= 1 << flip[1];
          const files = withInclude(name, bytes);
          try {
            const draft = await draftOf(files);
            const findings = runChecks(draft);
            expect(
              findings.filter(
                ({ at }) => !(at.start >= 0 && at.start <= at.end && at.end <= at.file.text.length),
              ),
            ).toEqual([]);
            collect(draft.grammar, { standalone: true, lists: "sender" });
            format(draft.grammar, {});
            if (!findings.some(({ code }) => code === "malformed-document")) {
              articleOf(draft.grammar.document, hostOf(files));
            }
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
          }
        },
      ),
    ),
);
