// npm run bench [-- FOLDER...]: prints the tables of docs/performance.md.
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { generated, json, prepare, uris } from "./inputs.js";
import { buildCommit, here, memory, race, run } from "./measure.js";

const RELEASE = "8e41ae4";

const scratch = mkdtempSync(join(tmpdir(), "rfc-abnf-bench-"));
const inputs = prepare(scratch, process.argv.slice(2));
const ours = (...args) => [here("../bin/rfc-abnf.js"), ...args];
const time = (ms) => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(1)} s`);
const size = (mb) => `${mb.toFixed(0)} MB`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function table(...heads) {
  console.log();
  row(...heads);
  row(...heads.map(() => "---"));
}

function oneDocument(path, released) {
  const grammar = run(ours("collect", "--lists", "sender", path), true).stdout;
  const other = [here("../node_modules/abnf/bin/abnf_check.js"), inputs.write("g.abnf", grammar)];
  const [now, then, theirs] = race(101, ours("check", path), [released, "check", path], other);
  const ratios = [now, then].map((ms) => (ms / theirs).toFixed(2));
  row(basename(path), time(now), time(then), time(theirs), ...ratios);
}

function beside(released, work, rounds, ...args) {
  const [now, then] = race(rounds, ours(...args), [released, ...args]);
  row(work, time(now), time(then), (then / now).toFixed(2));
}

/** Start-up is what the same command takes on the least input. A new file is made for each run. */
function scaling(work, small, commandFor) {
  const [idle, less, more] = race(11, ...[2, small, small * 10].map((n) => () => commandFor(n)));
  row(
    work,
    small,
    time(less - idle),
    time(more - idle),
    ((more - idle) / (less - idle)).toFixed(1),
  );
}

function matching(work, document, rule, path, ...flags) {
  const text = run(ours("collect", "--standalone", document), true).stdout;
  const grammar = inputs.write("standalone.abnf", text);
  const [now, theirs] = race(5, ours("match", grammar, rule, "--file", path, ...flags), [
    here("apg.cjs"),
    ...[grammar, rule, path, ...flags],
  ]);
  row(work, time(now), time(theirs));
}

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}`);
  const released = buildCommit(RELEASE, join(scratch, "release"));
  const data = inputs.write("data.json", json(1e6));
  const tree = ["match", "--tree", inputs.jsonGrammar, "JSON-text", "--file", data];

  table(
    "`check`",
    "Now",
    RELEASE,
    "`abnf_check`",
    "Now, as a ratio to that",
    `${RELEASE}, likewise`,
  );
  for (const path of [inputs.markdown, inputs.text, inputs.xml]) oneDocument(path, released);

  table("Work", "Now", RELEASE, "Times as good");
  beside(released, `\`check\` of ${inputs.series.name}`, 3, "check", inputs.series.folder);
  beside(
    released,
    `\`diff\` of ${inputs.revisions.map((path) => basename(path)).join(" and ")}`,
    3,
    "diff",
    ...inputs.revisions,
  );
  beside(released, "`match --tree` on 1 MB of JSON", 3, ...tree);
  const [now, then] = [ours(...tree), [released, ...tree]].map(memory);
  row("Its memory", size(now), size(then), (then / now).toFixed(2));

  table("Work", "Size", "Time", "At ten times the size", "Ratio");
  const chain = (count) => inputs.write("chain.abnf", generated.chain(count));
  scaling("`check` of a draft's sections", 300, (n) =>
    ours("check", inputs.write("d.xml", generated.xml(n))),
  );
  scaling("`check` of a chain of rules", 3000, (n) => ours("check", chain(n)));
  scaling("`view` of a chain of rules", 1000, (n) => ours("view", chain(n)));
  scaling("`generate` from a chain of rules", 3000, (n) => ours("generate", chain(n), "bay0"));
  scaling("`check --fix` of slips", 3000, (n) =>
    ours("check", "--fix", inputs.write("slips.abnf", generated.slips(n))),
  );

  table("`match`", "Now", "apg-js");
  matching(
    "10,000 URIs",
    inputs.uriGrammar,
    "URI",
    inputs.write("uris.txt", uris(10_000)),
    "--lines",
  );
  matching("1 MB of JSON", inputs.jsonGrammar, "JSON-text", data);
} finally {
  rmSync(scratch, { recursive: true });
}
