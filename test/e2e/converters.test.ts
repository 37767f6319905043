import { describe, expect, test } from "vitest";
import { mmark, project, sample, spawn } from "../support.ts";

const schema = process.env.RFC_XML_SCHEMA;

function written(name, text, others = {}) {
  const place = project({ [name]: text, ...others });
  for (const command of ["appendix", "link --auto", "format --width 40"]) {
    expect(place.run(`${command} --write ${name}`)).toMatchObject({ status: 0 });
  }
  expect(place.run(`check --strict ${name}`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("appendix agrees"),
  });
  return place;
}

/** The schema of RFC XML is not ours to ship. Without it, a test that has got this far shows as skipped. */
function validate({ exec }, name, skip) {
  expect(exec("xmllint", "--noout", "--nonet", name)).toMatchObject({ status: 0, stderr: "" });
  skip(!schema, "well-formed, but not validated: set RFC_XML_SCHEMA to xml2rfc's v3.rnc");
  const { status, stdout } = exec("jing", "-c", schema, name);
  expect([status, stdout]).toEqual([0, ""]);
}

function expectAnchors(converted) {
  const anchors = converted.matchAll(/<(?:sourcecode|artwork)[^<>]* anchor="abnf-([^"]+)"/g);
  expect(Array.from(anchors, (match) => match[1])).toEqual(["label", "route", "remark"]);
}

describe("written XML validates with jing", () => {
  const bare = sample("parcel.xml").replace(/<back>[^]*<\/back>\n/, "");
  const version2 = bare
    .replace(' version="3"', "")
    .replace(/(<section[^>]*)><name>(.*?)<\/name>/g, '$1 title="$2">')
    .replace(/<sourcecode([^]*?)<\/sourcecode>/g, "<figure><artwork$1</artwork></figure>");

  test.for([
    ["a drifted appendix", sample("drifted.xml")],
    ["no back matter", bare],
    ["an empty back", bare.replace("</rfc>", "<back/></rfc>")],
    ["version 2", version2],
  ])("with %s", ([, text], { skip }) => {
    const place = written(
      "d.xml",
      text.replace("<tt>label</tt>", '<named type="abnf">label</named>'),
    );
    expect(place.read("d.xml")).toMatch(
      /target="abnf-label"[^]*anchor="abnf-label"[^]*Collected ABNF/,
    );
    validate(place, "d.xml", skip);
  });
});

test("kramdown-rfc converts a written draft, and the anchors arrive", () => {
  const text = sample("parcel.kramdown.md")
    .replace(/--- back[^]*/, "")
    .replace(/~~~ abnf\nroute[^]*?\{:grammar\}/, (block) => block.replace(/^/gm, "  "));
  const place = written("d.md", text);
  const { status, stdout } = spawn("kramdown-rfc", ["--v3", "d.md"], {
    cwd: place.folder,
    env: { KRAMDOWN_OFFLINE: "1", LANG: "C.UTF-8" },
  });
  expect(status).toBe(0);
  expectAnchors(stdout);
  place.write("d.xml", stdout);
  expect(place.run("check d.xml").stdout).toContain("6 rules in 4 fragments, appendix agrees");
  expect(stdout).toContain('<xref format="none" target="abnf-route">');
  expect(stdout.match(/<list /g)).toHaveLength(1);
});

test("mmark converts a written draft, and the anchors arrive", () => {
  const body = sample("parcel.github.md")
    .replace(/^# .*|## Collected[^]*/g, "")
    .replace(/^ {3}|^1\. /gm, "");
  const place = written("d.md", mmark(body));
  const { status, stdout } = place.exec("mmark", "d.md");
  expect(status).toBe(0);
  expectAnchors(stdout);
  place.write("d.xml", stdout);
  expect(place.run("check d.xml").stdout).toContain("6 rules in 4 fragments, appendix agrees");
});
