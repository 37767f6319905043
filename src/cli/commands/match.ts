import { type MatchResult, match as matchRule, textBeforeFailure } from "../../language/match.js";
import { showExpected } from "../../language/wording.js";
import { SourceFile } from "../../source/file.js";
import { plural } from "../../source/words.js";
import { type Case, type CaseOptions, casesOf } from "../cases.js";
import { printTree, printTreeAsJson, traceAsText } from "../reporters/parse-tree.js";
import { excerpt } from "../reporters/render.js";
import { loadRules, type RuleOptions } from "../rules.js";
import { outputInPieces, quote } from "../terminal.js";

export interface MatchFlags extends RuleOptions, CaseOptions {
  readonly tree?: boolean;
  readonly trace?: boolean;
  readonly only?: readonly string[];
  readonly format: "text" | "json";
}

export async function matchCommand(
  path: string,
  name: string | undefined,
  texts: readonly string[],
  options: MatchFlags,
): Promise<number> {
  const ruleOf = await loadRules(path, options);
  for (const known of [name ?? [], options.only ?? []].flat()) ruleOf(known);
  const cases = await casesOf(name, texts, options);
  const settings = {
    tree: options.tree === true || options.only !== undefined,
    ...(options.only && { only: options.only }),
    bytes: options.bytes === true,
    trace: options.trace === true,
  };
  const results = cases.map((one) =>
    matchRule(
      ruleOf(one.rule),
      one.octets ? Buffer.from(one.input, "latin1") : one.input,
      settings,
    ),
  );
  const isRight = (index: number) => results[index]!.matched === (cases[index]!.match ?? true);
  const right = cases.filter((_, index) => isRight(index)).length;

  outputInPieces((print) => {
    if (options.format === "json") return printJson(cases, results, print);
    const many = options.lines === true || options.cases !== undefined;
    for (const [index, result] of results.entries()) {
      if (many && isRight(index) && !result.tree) continue;
      for (const line of showMatchResult(cases[index]!, result, settings.bytes)) print(`${line}\n`);
      if (result.tree) printTree(result.tree, print);
    }
    const all = options.cases
      ? `${plural(cases.length, "verdict")} as listed`
      : `${plural(cases.length, "line")} match`;
    if (many) print(`${right} of ${all}\n`);
  });
  return right === cases.length ? 0 : 1;
}

function printJson(
  cases: readonly Case[],
  results: readonly MatchResult[],
  print: (text: string) => void,
): void {
  print('{"results":[\n');
  for (const [index, { rule, input }] of cases.entries()) {
    const { tree, ...result } = results[index]!;
    print(`${index > 0 ? ",\n" : ""}${JSON.stringify({ rule, input, ...result }).slice(0, -1)}`);
    if (tree) {
      print(',"tree":');
      printTreeAsJson(tree, print);
    }
    print("}");
  }
  print("\n]}\n");
}

function showMatchResult(
  { rule, input, octets, match: wanted, from }: Case,
  result: MatchResult,
  bytes: boolean,
): string[] {
  const place = from ? `${from.path}:${from.line}: ` : "";
  if (result.matched === null) {
    return [
      `${place}whether ${quote(input)} matches ${rule} depends on prose or an unresolved import: ${result.dependsOn!.join(", ")}`,
    ];
  }
  if (result.matched) {
    return [`${place}${quote(input)} matches ${rule}${wanted === false ? ", but should not" : ""}`];
  }
  const before = textBeforeFailure(input, result, bytes && !octets);
  const rest = input.slice(before.length);
  const file = new SourceFile(from?.path ?? "", input);
  const at = file.span(before.replace(/\r\n?/g, "\n").length);
  const { line, column } = file.position(at.start);
  const firstLine = from?.line ?? 1;
  const where = from ? `${from.path}:${firstLine + line - 1}:${column}: ` : "";
  const hint =
    from && /^\r?\n$/.test(rest) ? "; the final line end counts, unless you use --lines" : "";
  return [
    `${where}${quote(input)} does not match ${rule}: ${showExpected(result, rest)}${hint}`,
    ...excerpt(at, undefined, firstLine),
    ...traceAsText(result.trace ?? [], (offset) =>
      before.slice(textBeforeFailure(input, { ...result, offset }, bytes && !octets).length),
    ),
  ];
}
