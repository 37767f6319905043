// npm run bench [-- FOLDER...]: prints the tables of docs/performance.md.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { generated, json, prepare, uris } from "./inputs.js";
import { here, isInstalled, memory, node, race, run } from "./measure.js";
import { repositoriesIn } from "./repository.js";

const scratch = mkdtempSync(join(tmpdir(), "rfc-abnf-bench-"));
const folders = process.argv.slice(2).map((folder) => resolve(folder));
const inputs = prepare(scratch, folders);
const ours = (...args) => node(here("../bin/rfc-abnf.js"), ...args);
const time = (ms) => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(1)} s`);
const size = (mb) => `${mb.toFixed(0)} MB`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function table(...heads) {
  console.log();
  row(...heads);
  row(...heads.map(() => "---"));
}

function oneDocument(path) {
  const grammar = run(ours("collect", "--lists", "sender", path), true).stdout;
  const other = node(
    here("../node_modules/abnf/bin/abnf_check.js"),
    inputs.write("g.abnf", grammar),
  );
  const [own, theirs] = race(101, ours("check", path), other);
  // It runs in a copy, since it writes a cache of references.
  const [converted] =
    path.endsWith(".md") && isInstalled("kramdown-rfc")
      ? race(5, { program: "kramdown-rfc", args: ["--v3", basename(path)], cwd: copyOf(path) })
      : [];
  row(basename(path), time(own), time(theirs), converted ? time(converted) : "");
}

function copyOf(path) {
  const folder = join(scratch, "conversion");
  if (dirname(path) === scratch) cpSync(path, join(folder, basename(path)));
  else cpSync(dirname(path), folder, { recursive: true });
  return folder;
}

function hook() {
  table("Repository", "Files", "`check` of the draft", "The hook", "Ratio", "With no cache");
  for (const { cwd, name, files, draft } of repositoriesIn(scratch, folders)) {
    const staged = { ...ours("check", "--staged"), cwd };
    const cold = () => (rmSync(join(cwd, ".git/rfc-abnf-cache"), { force: true }), staged);
    const [plain, uncached, cached] = race(21, { ...ours("check", draft), cwd }, cold, staged);
    row(name, files, time(plain), time(cached), (cached / plain).toFixed(1), time(uncached));
  }
}

function larger(work, ...args) {
  row(work, time(race(3, ours(...args))[0]), size(memory(ours(...args))));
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
  const [own, theirs] = race(
    5,
    ours("match", grammar, rule, "--file", path, ...flags),
    node(here("apg.cjs"), grammar, rule, path, ...flags),
  );
  row(work, time(own), time(theirs));
}

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}`);

  const data = inputs.write("data.json", json(1e6));
  const tree = ["match", "--tree", inputs.jsonGrammar, "JSON-text", "--file", data];

  table("Document", "`check`", "`abnf_check`", "kramdown-rfc");
  for (const path of [inputs.markdown, inputs.text, inputs.xml]) oneDocument(path);

  hook();

  table("Work", "Time", "Memory");
  const revisions = inputs.revisions.map((path) => basename(path)).join(" and ");
  larger(`\`check\` of ${inputs.series.name}`, "check", inputs.series.folder);
  larger(`\`diff\` of ${revisions}`, "diff", ...inputs.revisions);
  larger("`match --tree` on 1 MB of JSON", ...tree);

  table("Work", "Size", "Time", "At ten times the size", "Ratio");
  const chain = (count) => inputs.write("chain.abnf", generated.chain(count));
  scaling("`check` of a draft's sections", 300, (n) =>
    ours("check", inputs.write("d.xml", generated.xml(n))),
  );
  scaling("`check` of a chain of rules", 3000, (n) => ours("check", chain(n)));
  scaling("`view` of a chain of rules", 1000, (n) => ours("view", chain(n)));
  scaling("`generate` from a chain of rules", 3000, (n) => ours("generate", chain(n), "bay0"));
  scaling("`check --fix` of typos", 3000, (n) =>
    ours("check", "--fix", inputs.write("typos.abnf", generated.typos(n))),
  );

  table("Input", "`match`", "apg-js");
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
