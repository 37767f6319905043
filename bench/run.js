// npm run bench [-- FOLDER]: prints the table of docs/performance.md.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Client } from "../test/lsp/client.ts";
import { generated, json, prepare, uris } from "./inputs.js";
import { here, median, memory, ours, race, run } from "./measure.js";

const scratch = mkdtempSync(join(tmpdir(), "rfc-abnf-bench-"));
const inputs = prepare(scratch, process.argv[2]);
const ms = (time) => `${time.toFixed(0)} ms`;
const mb = (size) => `${size.toFixed(0)} MB`;

function row(work, measured, baseline, ratio, target, met) {
  console.log(
    `| ${work} | ${measured} | ${baseline} | ${ratio.toFixed(2)} | ${target} | ${met ? "yes" : "**no**"} |`,
  );
}

const atMost = (work, value, baseline, limit, unit = ms) =>
  row(
    work,
    unit(value),
    unit(baseline),
    value / baseline,
    `at most ${limit}`,
    value / baseline <= limit,
  );

function oneDocument(path, limit) {
  const collected = inputs.write(
    "collected.abnf",
    run(ours("collect", "--lists", "sender", path)).stdout,
  );
  const [time, baseline] = race(21, ours("check", path), [
    here("../node_modules/abnf/bin/abnf_check.js"),
    collected,
  ]);
  atMost(`\`check\` ${basename(path)}, against \`abnf_check\``, time, baseline, limit);
  return time;
}

function series() {
  const [folder, small] = [inputs.series(2000), inputs.series(500)];
  const size =
    readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) / 1e6;
  const [one, two] = race(
    3,
    ours("check", "--jobs", "1", folder),
    ours("check", "--jobs", "2", folder),
  );
  row(
    `2,000 text RFCs (${mb(size)}): one thread, against two`,
    ms(one),
    ms(two),
    one / two,
    "at least 1.6",
    one / two >= 1.6,
  );
  const rate = (size / two) * 1000;
  row(
    "The same on two threads, against the guide",
    `${mb(rate)}/s`,
    "20 MB/s",
    rate / 20,
    "at least 1",
    rate >= 20,
  );
  atMost(
    "Memory for 2,000 files, against 500",
    memory(ours("check", folder)),
    memory(ours("check", small)),
    1.25,
    mb,
  );
}

/** Start-up is what the same command takes on the least input. */
function scaling(work, size, commandFor) {
  const commands = [1, size, size * 10].map(commandFor);
  const [idle, small, large] = race(5, ...commands);
  atMost(`Ten times ${work}: time`, large - idle, small - idle, 12);
  const [floor, less, more] = commands.map(memory);
  atMost(`Ten times ${work}: memory`, more - floor, less - floor, 12, mb);
}

function matching(work, document, rule, path, limit, ...flags) {
  const grammar = inputs.write(
    "standalone.abnf",
    run(ours("collect", "--standalone", document)).stdout,
  );
  const commands = [
    ours("match", grammar, rule, "--file", path, ...flags),
    [here("apg.cjs"), grammar, rule, path, ...flags],
  ];
  if (run(commands[0]).status !== 0) throw new Error(`${work}: the input should match`);
  const [time, baseline] = race(5, ...commands);
  atMost(`\`match\` ${work}, against apg-js`, time, baseline, limit);
}

async function editing(path, cold) {
  const text = readFileSync(path, "utf8");
  const client = await Client.start(scratch);
  await client.open(path, text);
  const line = text.slice(0, text.search(/type="abnf/)).split("\n").length;
  const times = [];
  for (let round = 0; round < 21; round++) {
    const start = performance.now();
    await client.type(path, { line, character: 0 }, " ");
    times.push(performance.now() - start);
  }
  await client.stop();
  atMost(
    `An edit in ${basename(path)} to diagnostics, against \`check\``,
    median(times),
    cold,
    0.5,
  );
}

try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}\n`);
  console.log("| Work | Measured | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|");
  oneDocument(inputs.markdown, 1);
  oneDocument(inputs.text, 1);
  const cold = oneDocument(inputs.xml, 1.25);
  atMost("Its memory, against the limit", memory(ours("check", inputs.xml)), 150, 1, mb);
  series();
  scaling("the document", 300, (count) =>
    ours("check", inputs.write(`d${count}.xml`, generated.xml(count))),
  );
  scaling("the rules", 3000, (count) =>
    ours("check", inputs.write(`g${count}.abnf`, generated.grammar(count))),
  );
  scaling("the input to `match`", 2e6, (size) =>
    ours(
      "match",
      inputs.jsonGrammar,
      "JSON-text",
      "--file",
      inputs.write(`j${size}.json`, json(size)),
    ),
  );
  matching(
    "10,000 URIs",
    inputs.uriGrammar,
    "URI",
    inputs.write("uris.txt", uris(10_000)),
    1,
    "--lines",
  );
  matching(
    "1 MB of JSON",
    inputs.jsonGrammar,
    "JSON-text",
    inputs.write("data.json", json(1e6)),
    3,
  );
  await editing(inputs.xml, cold);
} finally {
  rmSync(scratch, { recursive: true });
}
