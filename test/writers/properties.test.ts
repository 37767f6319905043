import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { print } from "../../src/abnf/print.ts";
import { applyEdits } from "../../src/source/edit.ts";
import { encode } from "../../src/source/encoding.ts";
import { updateAppendix } from "../../src/writers/appendix.ts";
import { format } from "../../src/writers/format.ts";
import { link } from "../../src/writers/link.ts";
import { refreshBody } from "../../src/writers/refresh.ts";
import { documents, formats } from "../arbitraries.ts";
import { collected, diagnosticsOf, edited, grammarOf } from "../support.ts";

const savings = fc.constantFrom(
  (text) => Buffer.from(text),
  (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
);

const codesIn = async (files, pattern) =>
  (await diagnosticsOf(files)).filter(({ code }) => pattern.test(code));
const contentOf = ({ fragments }) =>
  fragments.flatMap(({ definitions }) =>
    definitions.map(({ name, expression, tokens }) => [
      name,
      print(expression),
      tokens.filter(({ kind }) => kind === "comment").map(({ text }) => text),
    ]),
  );

describe.each(Object.entries(formats))("%s", (_, shape) => {
  const { path } = shape;
  const holds = (...parts) =>
    fc.assert(fc.asyncProperty(documents(shape), ...parts), {
      numRuns: fc.readConfigureGlobal().numRuns / 6,
    });

  test("after `appendix` the cross-check is clean, a second run changes nothing, and no other byte has moved", () =>
    holds(savings, fc.boolean(), async (text, save, prune) => {
      const bytes = save(text);
      const before = await grammarOf({ [path]: bytes });
      const edits = updateAppendix(before, { prune });
      const { after = before.document.file } = applyEdits(edits)[0] ?? {};
      const files = { [path]: Buffer.from(encode(after.stored, after.encoding, path)) };
      const grammar = await grammarOf(files);

      expect(
        await codesIn(files, /^(appendix-(mis|und)|syntax|nonstandard|malformed|conflicting)/),
      ).toEqual([]);
      expect([grammar.collections.length, updateAppendix(grammar, { prune })]).toEqual([1, []]);
      expect(grammar.ownRule("spare") !== undefined).toBe(!prune && text.includes("spare"));
      expect(after.text).not.toMatch(/ $/m);
      const sorted = edits.toSorted((a, b) => b.start - a.start || b.end - a.end);
      expect(files[path]).toEqual(
        save(
          sorted.reduce(
            (done, edit) => done.slice(0, edit.start) + edit.text + done.slice(edit.end),
            text,
          ),
        ),
      );
      expect(contentOf(grammar).slice(0, 4)).toEqual(contentOf(before).slice(0, 4));
    }));

  test("after `refresh` no copy differs, and the appendix is as it was", () =>
    holds(async (text) => {
      fc.pre(text.includes("Collected"));
      const files = await edited({ [path]: text }, (grammar) =>
        refreshBody(grammar, grammar.collections[0]),
      );
      expect(await codesIn(files, /^(appendix-(mism|und)|syntax|nonstandard|malformed)/)).toEqual(
        [],
      );
      expect(files[path].split("Collected")[1]).toBe(text.split("Collected")[1]);
    }));

  test("formatting twice is formatting once, and keeps the rules and the comments", () =>
    holds(
      fc.record({
        align: fc.boolean(),
        indent: fc.constantFrom("auto", 2, 8),
        width: fc.integer({ min: 20, max: 80 }),
      }),
      async (text, layout) => {
        const once = await edited({ [path]: text }, (grammar) => format(grammar, layout));
        const grammar = await grammarOf(once);
        expect(format(grammar, layout)).toEqual([]);
        expect(contentOf(grammar)).toEqual(contentOf(await grammarOf({ [path]: text })));
        expect(once[path].replace(/[\s>]/g, "")).toBe(text.replace(/[\s>]/g, ""));
        expect(await codesIn(once, /syntax/)).toEqual([]);
      },
    ));

  test("linking twice is linking once, and keeps the rules", () =>
    holds(async (text) => {
      const linking = (grammar) => link(grammar, { auto: true });
      const once = await edited({ [path]: text }, linking);
      expect(once[path]).toContain("abnf-top");
      expect(await edited(once, linking)).toEqual(once);
      expect(contentOf(await grammarOf(once))).toEqual(
        contentOf(await grammarOf({ [path]: text })),
      );
    }));

  test("collecting a collected file changes nothing", () =>
    holds(
      fc.record({ sort: fc.boolean(), lists: fc.constantFrom("keep", "sender", "recipient") }),
      async (text, options) => {
        const once = await collected({ [path]: text }, options);
        expect(await collected(once, options)).toBe(once);
        expect(await codesIn(once, /syntax/)).toEqual([]);
      },
    ));
});
