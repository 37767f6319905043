// npm run mutate [-- FILE...]: puts small faults into the core, one at a time and in a copy of the
// checkout, and prints those that the tests let through.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import ts from "typescript";

const GRAMMAR = ["grammar/grammar", "grammar/cross-check", "checks/gate", "writers/edits"];
const WRITERS = ["writers/edits", "writers/appendix", "writers/upkeep"];
const XML = ["readers/structure", "readers/xml", "readers/all"];
const KRAMDOWN = ["readers/structure", "readers/markdown", "readers/all"];
const EXAMPLES = ["examples/inferred", "examples/company"];

/** The tests that answer for each file. Others may catch more, so the share is a lower bound. */
const subjects: Record<string, readonly string[]> = {
  "src/readers/xml/read.ts": XML,
  "src/readers/markdown/kramdown.ts": KRAMDOWN,
  "src/readers/markdown/attributes.ts": KRAMDOWN,
  "src/writers/collect.ts": ["writers/collect", "writers/edits", "grammar/grammar"],
  "src/writers/link.ts": ["writers/anchors", "writers/edits"],
  "src/examples/bind.ts": EXAMPLES,
  "src/examples/groups.ts": EXAMPLES,
  "src/cli/commands/hook.ts": ["cli/git"],
  "src/grammar/fold.ts": GRAMMAR,
  "src/language/cross-check.ts": GRAMMAR,
  "src/writers/appendix.ts": WRITERS,
  "src/writers/missing.ts": WRITERS,
  "src/writers/stale.ts": WRITERS,
  "src/actions/revise.ts": ["writers/read-back"],
  "src/node/git.ts": ["cli/git", "cli/snapshots", "cli/folders"],
  "src/node/snapshots.ts": ["cli/git", "cli/snapshots"],
};

const SWAPS = new Map(
  [
    ["===", "!=="],
    ["&&", "||"],
    [">", "<="],
    ["<", ">="],
    ["true", "false"],
    ["some", "every"],
  ].flatMap(([a = "", b = ""]) => [[a, b] as const, [b, a] as const]),
);

interface Fault {
  readonly node: ts.Node;
  readonly text: string;
}

/** An operator turned round, a negation or a filter left out, or a branch that is never taken. */
function* faultsIn(node: ts.Node): Generator<Fault> {
  const swapped = ts.isToken(node) && SWAPS.get(node.getText());
  if (swapped) yield { node, text: swapped };
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    yield { node, text: node.operand.getText() };
  }
  if (ts.isIfStatement(node)) yield { node: node.expression, text: "false" };
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
    const { name, expression } = node.expression;
    if (name.text === "filter") yield { node, text: expression.getText() };
  }
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  for (const child of children) if (!ts.isTypeNode(child)) yield* faultsIn(child);
}

function passes(folder: string, tests: readonly string[]): boolean {
  const filters = tests.map((name) => `test/${name}.test.ts`);
  return [
    ["scripts/bundle.js"],
    ["node_modules/vitest/vitest.mjs", "run", "--project=unit", "--bail=1", ...filters],
  ].every(
    (args) => spawnSync(process.execPath, args, { cwd: folder, timeout: 120_000 }).status === 0,
  );
}

function mutate(folder: string, path: string, tests: readonly string[]): void {
  if (!passes(folder, tests)) throw new Error(`the tests of ${path} fail as it is`);
  const source = readFileSync(join(folder, path), "utf8");
  const tree = ts.createSourceFile(path, source, ts.ScriptTarget.Latest, true);
  const faults = [...faultsIn(tree)];
  const missed = faults.filter(({ node, text }) => {
    writeFileSync(
      join(folder, path),
      source.slice(0, node.getStart()) + text + source.slice(node.end),
    );
    if (!passes(folder, tests)) return false;
    const { line, character } = tree.getLineAndCharacterOfPosition(node.getStart());
    const change = `${node.getText()} -> ${text}`.replace(/\s+/g, " ");
    console.log(`${path}:${line + 1}:${character + 1}: not caught: ${change}`);
    return true;
  });
  writeFileSync(join(folder, path), source);
  console.log(`${path}: ${faults.length - missed.length} of ${faults.length} caught`);
}

const given = process.argv.slice(2);
const unknown = given.find((path) => !subjects[path]);
if (unknown) throw new Error(`list ${unknown} with its tests in scripts/mutate.ts first`);

const copy = mkdtempSync(join(tmpdir(), "rfc-abnf-mutate-"));
try {
  const files = execFileSync("git", [
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const name of files.toString().split("\0").filter(Boolean)) cpSync(name, join(copy, name));
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  for (const [path, tests] of Object.entries(subjects)) {
    if (given.length === 0 || given.includes(path)) mutate(copy, path, tests);
  }
} finally {
  rmSync(copy, { recursive: true });
}
