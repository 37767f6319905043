// npm run corpus -- FOLDER [--renew]: checks the rfcNNNN.txt files of a folder, and prints what
// has changed against scripts/baseline.tsv. That file has numbers, codes and hashes, and no text.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { print } from "../src/abnf/print.js";
import { runChecks } from "../src/actions/check.js";
import { ruleSpan } from "../src/grammar/grammar.js";
import { Loader } from "../src/grammar/load.js";
import { diskHost } from "../src/node/disk.js";
import type { Span } from "../src/source/file.js";
import { numbersIn } from "./series.js";

const {
  values,
  positionals: [folder],
} = parseArgs({
  allowPositionals: true,
  options: {
    renew: { type: "boolean" },
    baseline: { type: "string", default: "scripts/baseline.tsv" },
  },
});
if (!folder) throw new Error("usage: npm run corpus -- FOLDER [--renew] [--baseline FILE]");

const loader = new Loader(diskHost);
const lineOf = ({ file, start }: Span) => file.position(start).line;

/** Each fact is a word: "LINE:HASH" for a rule, and "LINE:SEVERITY:CODE" for a finding. */
async function factsOf(path: string): Promise<Map<string, string>> {
  const draft = await loader.load(path);
  const rules = draft.grammar.rules.map((rule): [string, string] => {
    const hash = createHash("sha256")
      .update(`${rule.key}=${print(rule.expression)}`)
      .digest("hex");
    return [`${lineOf(ruleSpan(rule))}:${hash.slice(0, 4)}`, `rule ${rule.name}`];
  });
  const findings = runChecks(draft)
    .filter(({ severity }) => severity !== "note")
    .map(({ at, severity, code, message }): [string, string] => [
      `${lineOf(at)}:${severity}:${code}`,
      `${severity} ${code}: ${message}`,
    ]);
  return new Map([...rules, ...findings]);
}

const rows = existsSync(values.baseline)
  ? readFileSync(values.baseline, "utf8").split("\n").filter(Boolean)
  : [];
const baseline = new Map(
  rows
    .map((row) => row.split("\t") as [string, string])
    .map(([rfc, facts]) => [Number(rfc), facts.split(" ")]),
);
const numbers = numbersIn(folder);
const totals = new Map<string, { more: number; fewer: number }>();
let changed = 0;

for (const number of numbers) {
  const path = join(folder, `rfc${number}.txt`);
  const facts = await factsOf(path);
  const before = baseline.get(Number(number)) ?? [];
  const changes = [
    ...before.filter((fact) => !facts.has(fact)).map((fact) => ({ fact, sign: "-" })),
    ...[...facts.keys()]
      .filter((fact) => !before.includes(fact))
      .map((fact) => ({ fact, sign: "+" })),
  ].sort((a, b) => parseInt(a.fact) - parseInt(b.fact));
  baseline.set(Number(number), [...facts.keys()]);
  if (changes.length === 0) continue;
  changed++;
  const lines = values.renew ? [] : readFileSync(path, "utf8").split(/\r\n?|\n/);
  for (const { fact, sign } of changes) {
    const [line, severity, code] = fact.split(":");
    const kind = code ? `${severity} ${code}` : "rule";
    const total = totals.get(kind) ?? { more: 0, fewer: 0 };
    total[sign === "+" ? "more" : "fewer"]++;
    totals.set(kind, total);
    if (!values.renew) {
      console.log(
        `${sign} ${path}:${line}: ${facts.get(fact) ?? kind}\n    ${lines[Number(line) - 1]?.trim()}`,
      );
    }
  }
}

for (const [kind, { more, fewer }] of [...totals].sort()) {
  console.log(`${kind}: +${more} -${fewer}`);
}
console.log(`${changed} of ${numbers.length} RFCs have changed`);
if (values.renew) {
  const kept = [...baseline].filter(([, facts]) => facts.length > 0).sort(([a], [b]) => a - b);
  writeFileSync(
    values.baseline,
    kept.map(([rfc, facts]) => `${rfc}\t${facts.join(" ")}\n`).join(""),
  );
} else process.exitCode = Number(changed > 0);
