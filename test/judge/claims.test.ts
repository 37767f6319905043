import { expect, test } from "vitest";
import { claimsOn } from "../../src/judge/claims.ts";
import { grammarOf } from "../support.ts";

/** The claims about each name in a printed page, where other prose separates `prose` from the rule. */
async function claimsIn(prose, ...names) {
  const page = `${prose}\n\n   Ships sail at noon.\n\n   load = 1*DIGIT ${names.join(" ")}\n`;
  const { document, fragments } = await grammarOf({ "d.txt": page });
  const claimsFor = claimsOn(document, fragments, names);
  return names.map((name) =>
    claimsFor(name).map(({ kind, citation }) => `${kind} ${citation.label}`),
  );
}

test.each([
  ["is specified in [SHIP]", "[SHIP]"],
  ["is specified in RFC 9999", "RFC 9999"],
  ["is specified in rfc9999", "rfc9999"],
  ["is defined\n   in the Shipping Code", "Shipping Code"],
  ["is imported from Shipping", "Shipping"],
  ["is taken unchanged\n   from Shipping", "Shipping"],
  ["is borrowed from Shipping", "Shipping"],
])("a paragraph far from the rules may say that a name %j", async (words, label) => {
  expect(await claimsIn(`   The hold-id rule ${words}.`, "hold-id")).toEqual([[`named ${label}`]]);
});

test("a name is found where a line is wrapped at its hyphen", async () => {
  expect(await claimsIn("   A hold-\n   id is defined in [SHIP].", "hold-id")).toEqual([
    ["named [SHIP]"],
  ]);
});

test("a list item is read with the paragraph before it, and either may have the citation", async () => {
  const strongest = async (lead, item) =>
    (await claimsIn(`   ${lead}:\n\n   o  ${item}`, "Hold"))[0][0];
  expect(await strongest("These rules are imported", "Hold, [SHIP]")).toBe("named [SHIP]");
  expect(await strongest("These rules are defined in [SHIP]", "Hold")).toBe("named [SHIP]");
});

test("each name gets its own claims, the strongest first", async () => {
  const prose = "   Rules not defined here come from [DOCK].  The hold-id is defined in [SHIP].";
  expect(await claimsIn(prose, "hold-id", "seal-id")).toEqual([
    ["named [SHIP]", "rest [DOCK]", "near [DOCK]"],
    ["rest [DOCK]"],
  ]);
});
