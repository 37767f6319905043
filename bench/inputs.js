// The documents and texts that the benchmark runs on: real ones from a folder, or generated ones.
import { linkSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const SENTENCE = "A depot keeps each crate on its shelf until a courier asks for it by number. ";
const LINE = `   ${SENTENCE.slice(0, 66)}\n`;

function rule(index, count) {
  const next = index + 1 < count ? `part-${index + 1}` : "ALPHA";
  return `part-${index} = "p${index}=" 1*( DIGIT / %x61-66 ) [ ";" ${next} ]\n    / "(" *SP ")"\n`;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const allRules = (count) => times(count, (index) => rule(index, count));

export const generated = {
  chain: (count) => `${times(count, (n) => `bay${n} = bay${n + 1} / "x"\n`)}bay${count} = DIGIT\n`,
  typos: (count) => times(count, (n) => `bay${n} = DIGIT+\n`),

  xml(count) {
    const paragraph = `<t indent="0">${SENTENCE.repeat(3)}See <xref target="s0" format="default"/>.</t>\n`;
    const section = (index) =>
      `<section anchor="s${index}"><name>Part ${index}</name>\n${paragraph.repeat(28)}<sourcecode type="abnf">\n${rule(index, count)}</sourcecode>\n</section>\n`;
    const appendix = `<section><name>Collected ABNF</name><sourcecode type="abnf">\n${allRules(count)}</sourcecode></section>`;
    return `<rfc version="3"><middle>\n${times(count, section)}</middle><back>${appendix}</back></rfc>\n`;
  },

  markdown(count) {
    const section = (index) =>
      `# Part ${index}\n\n${`${SENTENCE}\n${SENTENCE}\n\n`.repeat(7)}~~~ abnf\n${rule(index, count)}~~~\n\n`;
    return `---\ntitle: Depot\n\n--- middle\n\n${times(count, section)}--- back\n\n# Collected ABNF\n\n~~~ abnf\n${allRules(count)}~~~\n`;
  },

  text(count) {
    const page = (index) =>
      `${index + 1}.  Part\n\n${`${LINE.repeat(7)}\n`.repeat(8)}${rule(index, count).replace(/^(?=.)/gm, "      ")}\n\nExample    [Page ${index + 1}]\n\f\nRFC 0       Depot       June 2026\n\n`;
    return `Request for Comments: 0\n\n   This uses ABNF.\n\n${times(count, page)}`;
  },
};

const ADDRESS_GRAMMAR = `URI = label "://" [ label "@" ] label *( "." label ) [ ":" 1*DIGIT ] *( "/" *plain ) [ "?" *plain ] [ "#" *plain ]
label = 1*( ALPHA / DIGIT / "-" )
plain = ALPHA / DIGIT / "-" / "." / "=" / "&" / "%" 2HEXDIG
`;

const DATA_GRAMMAR = `JSON-text = gap item gap
item = map / row / words / amount / "true" / "false" / "null"
map = "{" gap [ pair *( gap "," gap pair ) ] gap "}"
pair = words gap ":" gap item
row = "[" gap [ item *( gap "," gap item ) ] gap "]"
words = DQUOTE *( %x20-21 / %x23-5B / %x5D-10FFFF / "\\" VCHAR ) DQUOTE
amount = [ "-" ] 1*DIGIT [ "." 1*DIGIT ]
gap = *( SP / LF )
`;

export function uris(count) {
  const uri = (n) =>
    `https://${n % 7 ? "" : "user@"}host-${n}.example.org${n % 3 ? "" : ":8443"}/crates/${n}/a%20b${n % 2 ? `?page=${n}&order=size` : ""}${n % 5 ? "" : "#top"}\n`;
  return times(count, uri);
}

export function json(bytes) {
  const record = (n) => ({
    id: n,
    name: `crate "${n}"`,
    weight: n / 8,
    tags: ["dry", "sealed"],
    shelf: { row: -n, open: n % 2 === 0, note: null },
  });
  return JSON.stringify(
    Array.from({ length: Math.ceil(bytes / 160) }, (_, n) => record(n)),
    null,
    1,
  );
}

/**
 * Real documents are found by name under the folders. One that is not there is generated at its
 * size.
 */
export function prepare(scratch, folders) {
  const found = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .sort()
      .map((name) => join(folder, name)),
  );
  const write = (name, text) => {
    writeFileSync(join(scratch, name), text);
    return join(scratch, name);
  };
  const pick = (name, make) =>
    found.findLast((path) => basename(path) === name) ?? write(`generated-${name}`, make());
  const text = pick("rfc3986.txt", () => generated.text(36));
  const whole = folders.find(
    (folder) => readdirSync(folder).filter((name) => /^rfc\d+\.txt$/.test(name)).length > 5000,
  );
  const copies = () => {
    const folder = join(scratch, "series");
    mkdirSync(folder);
    const original = write("original.txt", generated.text(12));
    for (let n = 1; n <= 1000; n++) linkSync(original, join(folder, `rfc${n}.txt`));
    return { name: "1,000 generated RFCs", folder };
  };
  return {
    write,
    text,
    markdown: pick("draft-ietf-jsonpath-base.md", () => generated.markdown(78)),
    xml: pick("rfc9110.xml", () => generated.xml(142)),
    uriGrammar: found.includes(text) ? text : write("address.abnf", ADDRESS_GRAMMAR),
    jsonGrammar: pick("rfc8259.txt", () => DATA_GRAMMAR),
    revisions: [
      pick("rfc2822.txt", () => generated.text(100)),
      pick("rfc5322.txt", () => generated.text(101)),
    ],
    series: whole ? { name: "the RFC series", folder: whole } : copies(),
  };
}
