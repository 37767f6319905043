import { generateInvalid, generate as generateSamples } from "../../language/generate.js";
import { plural } from "../../source/words.js";
import { loadRules, type RuleOptions } from "../rules.js";
import { output, printMessage } from "../terminal.js";

export interface GenerateFlags extends RuleOptions {
  readonly count: number;
  readonly seed: number;
  readonly invalid?: boolean;
  readonly format: "text" | "json";
}

export async function generateCommand(
  path: string,
  name: string,
  options: GenerateFlags,
): Promise<number> {
  const { count, seed } = options;
  const rule = (await loadRules(path, options))(name);
  const samples = (options.invalid ? generateInvalid : generateSamples)(rule, count, seed);
  const strings = samples.map(({ text }) => text);
  const unresolved = [...new Set(samples.flatMap(({ through }) => through))];
  if (options.format === "json") {
    output(`${JSON.stringify({ rule: rule.name, seed, strings, unresolved }, null, 2)}\n`);
  } else {
    output(
      strings.map((text) => `${text.replaceAll("\r", "\\r").replaceAll("\n", "\\n")}\n`).join(""),
    );
    if (strings.some((text) => /[\r\n]/.test(text))) {
      printMessage("line ends are shown as \\r and \\n; --format json gives the exact strings");
    }
  }
  if (unresolved.length > 0) {
    printMessage(
      `prose and unresolved rules are shown as ${unresolved.map((one) => `<${one}>`).join(", ")}`,
    );
  }
  if (samples.length < count) {
    const what = options.invalid ? "invalid string" : "different string";
    printMessage(
      `"${rule.name}" gave ${samples.length > 0 ? `only ${plural(samples.length, what)}` : `no ${what}`}`,
    );
  }
  return 0;
}
