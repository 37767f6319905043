// npm run index -- FOLDER: makes src/grammar/published.json from a folder of rfcNNNN.txt files
// and the RFC Editor's rfc-index.txt. It keeps names and numbers, and no rule's text.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Draft, Loader } from "../src/grammar/load.js";
import { Published } from "../src/grammar/published.js";
import { proseImport } from "../src/judge/claims.js";
import { isIllustration } from "../src/judge/variants.js";
import { diskHost } from "../src/node/disk.js";
import { numbersIn } from "./series.js";

const [folder, target = "src/grammar/published.json"] = process.argv.slice(2);
if (!folder) throw new Error("usage: npm run index -- FOLDER [FILE]");

const numbers = numbersIn(folder);
const last = Number(numbers.at(-1));

const present = new Set(numbers.map(Number));
const skipped = Array.from({ length: last }, (_, index) => index + 1).filter(
  (one) => !present.has(one),
);

const obsoletedBy = new Map(
  readFileSync(join(folder, "rfc-index.txt"), "utf8")
    .split(/\n\s*\n/)
    .map((entry) => /^(\d+) .*\(Obsoleted by ([^)]*)\)/.exec(entry.replace(/\s+/g, " ")))
    .flatMap((match) =>
      match
        ? [[String(Number(match[1])), match[2]!.match(/\d+/g)!.map(Number).join(" ")] as const]
        : [],
    ),
);

/** A rule that only passes on another document's under the same name is that document's. */
function namesOf({ grammar }: Draft): string[] {
  const own = grammar.rules.filter(({ key, extension, expression, definitions: [first] }) => {
    const passedOn = expression.kind === "prose" && proseImport(expression, first);
    return (
      !extension &&
      !(
        passedOn &&
        passedOn.name.toLowerCase() === key &&
        grammar.imports.resolved.get(expression)?.source.kind === "rfc"
      ) &&
      (first.fragment.isCertain || !isIllustration(first.fragment))
    );
  });
  const unread = grammar.passedOver.flatMap(({ why, fragment }) =>
    why === "other-bnf" ? fragment.definitions : [],
  );
  return [...new Set([...own, ...unread].map(({ name }) => name))].sort();
}

function buildsOn({ grammar }: Draft): string[] {
  const rfcs = [...grammar.imports.resolved.values()].flatMap(({ source }) =>
    source.kind === "rfc" ? source.rfc.slice(3) : [],
  );
  return [...new Set(rfcs)].sort((a, b) => Number(a) - Number(b));
}

/** The first round finds the names, and the second, which knows them, what each RFC builds on. */
let rfcs: Record<string, string> = {};
for (const round of [1, 2]) {
  const loader = new Loader(diskHost, { index: new Published({ last, skipped, rfcs }) });
  const found: typeof rfcs = {};
  for (const number of round === 1 ? numbers : Object.keys(rfcs)) {
    const draft = await loader.load(join(folder, `rfc${number}.txt`));
    const names = namesOf(draft);
    if (names.length + draft.grammar.rules.length === 0) continue;
    found[Number(number)] = [
      names.join(" "),
      buildsOn(draft).join(" "),
      obsoletedBy.get(String(Number(number))) ?? "",
    ].join("|");
  }
  rfcs = found;
}

const lines = Object.entries(rfcs).map(([number, row]) => `"${number}":${JSON.stringify(row)}`);
writeFileSync(
  target,
  `{"last":${last},"skipped":[${skipped.join()}],"rfcs":{\n${lines.join(",\n")}\n}}\n`,
);
console.log(`${target}: ${lines.length} RFCs with a grammar, up to RFC ${last}`);
