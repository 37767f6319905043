// Builds drafts with the real xml2rfc before and after each writer, and compares the published text.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { mmark, project, root, sample, spawn, stepsIn } from "../support.ts";

const succeeds = (command) => spawn("sh", ["-c", command]).status === 0;
const hasXml2rfc = succeeds("command -v xml2rfc");
/** xml2rfc looks up hosts even with --no-network. */
const OFFLINE = succeeds("unshare -rn true") ? "unshare -rn" : "";

if (!hasXml2rfc) console.warn("SKIPPED: the tests that build drafts need xml2rfc on the PATH.");

const withoutBack = sample("parcel.xml").replace(/<back>[^]*<\/back>\n/, "");
const tutorial = stepsIn(readFileSync(`${root}/docs/tutorial.md`, "utf8"))
  .flatMap(([command]) => /<<'EOF'\n([^]*\n)EOF/.exec(command)?.[1] ?? [])[0]
  .replace("serail", "serial");
const MMARK_HEADER = `title = "Parcels"
ipr = "trust200902"
[seriesInfo]
name = "Internet-Draft"
value = "draft-example-parcels-00"
stream = "IETF"
status = "informational"
[[author]]
organization = "Example Depot"`;

const drafts = [
  ["RFC XML", "d.xml", withoutBack],
  [
    "RFC XML v2",
    "d.xml",
    withoutBack
      .replace(' version="3"', "")
      .replace(/(<section[^>]*)><name>(.*?)<\/name>/g, '$1 title="$2">')
      .replace(/<sourcecode([^]*?)<\/sourcecode>/g, "<figure><artwork$1</artwork></figure>"),
  ],
  [
    "kramdown-rfc",
    "d.md",
    sample("parcel.kramdown.md").replace(
      /--- back[^]*/,
      '--- back\n\n# Thanks\n{: numbered="no"}\n\nTo all.\n',
    ),
  ],
  [
    "mmark",
    "d.md",
    mmark(
      sample("parcel.github.md")
        .replace(/^# .*|## Collected[^]*/g, "")
        .replace(/^ {3}|^1\. /gm, ""),
    ).replace('title = "T"', MMARK_HEADER),
  ],
  ["the tutorial's draft", "d.md", tutorial],
];

/** Replaces the references that would be downloaded. */
const withLocalReferences = (xml) =>
  xml.replace(
    /&RFC(\d+);|<xi:include [^>]*reference\.RFC\.(\d+)\.xml"\s*\/>/g,
    (_, entity, included) =>
      `<reference anchor="RFC${entity ?? included}"><front><title>An RFC</title><author/><date year="2020"/></front></reference>`,
  );

/** Makes out.txt or out.html, and gives its text. */
function build({ folder, read, write }, name, form) {
  const run = (script) => {
    const env = { KRAMDOWN_OFFLINE: "1", LANG: "C.UTF-8" };
    const { status, stdout, stderr } = spawn("sh", ["-c", `${OFFLINE} ${script}`], {
      cwd: folder,
      env,
    });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const converter = name.endsWith(".xml")
    ? "cat"
    : read(name).startsWith("%%%")
      ? "mmark"
      : "kramdown-rfc --v3";
  write("out.xml", withLocalReferences(run(`${converter} ${name}`)));
  run(`xml2rfc --no-network --no-pagination --${form} out.xml`);
  return read(form === "text" ? "out.txt" : "out.html");
}

const withoutSpace = (text) => text.replace(/\s/g, "");
const emptyLines = (text) => text.match(/^$/gm).length;

describe.skipIf(!hasXml2rfc).each(drafts)("%s", (_, name, text) => {
  test("link, format and appendix change only what they should", () => {
    const place = project({ [name]: text });
    const after = (command) => {
      expect(place.run(`${command} --write ${name}`).status).toBe(0);
      return build(place, name, "text");
    };
    const before = build(place, name, "text");
    for (const result of [after("link --auto"), after("format")]) {
      expect(withoutSpace(result)).toBe(withoutSpace(before));
      expect(emptyLines(result)).toBe(emptyLines(before));
    }
    expect(place.read(name)).toContain("abnf-label");
    expect(after("appendix")).toMatch(/^Appendix A\. +Collected ABNF\s+This section[^]*label +=/m);
  });

  test("link marks up the HTML, and changes no text", () => {
    const place = project({ [name]: text });
    const before = build(place, name, "html");
    expect(place.run("link --write out.html").status).toBe(0);
    const after = place.read("out.html");
    expect(after).toMatch(/<span id="abnf-label">label<\/span> +=.*<a href="#abnf-/);
    const markup =
      /<(?:span id="abnf-|a href="(?:#abnf-|https:\/\/www\.rfc-editor\.org\/rfc\/))[^"]*">([^<]*)<\/\w+>/g;
    expect(after.replace(markup, "$1")).toBe(before.replace(markup, "$1"));
  });
});
