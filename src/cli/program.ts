import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { write } from "./terminal.js";
import { version } from "./version.js";

const program = new Command("rfc-abnf")
  .description(
    "Extract, check and collect the ABNF in RFC XML, Markdown, plain text and grammar files.",
  )
  .version(version)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => write("stdout", text),
    writeErr: (text) => write("stderr", text),
  })
  .showHelpAfterError("(add --help to see the usage)")
  .addHelpText(
    "after",
    '\nA FILE may be "-" for standard input.\nExit status 0 means success.\nExit status 1 means errors, no match, a difference, or that an edit is needed.\nExit status 2 means bad usage, an unreadable file, or an exceeded limit.',
  );

/** Each command's code is loaded when it runs. Its result is the exit status. */
function lazyAction(load: () => Promise<(...args: never[]) => number | Promise<number>>) {
  return async (...args: unknown[]) => {
    process.exitCode = await (await load())(...(args as never[]));
  };
}

const collectRepeated = (value: string, earlier: string[] = []) => [...earlier, value];
const collectCommaSeparated = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value.split(",").filter(Boolean),
];
const choice = (flags: string, description: string, choices: string[]) =>
  new Option(flags, description).choices(choices).default(choices[0]);
const textOrJson = () => choice("--format <format>", "output format", ["text", "json"]);
const grammarName = () => new Option("--name <name>", "the grammar whose blocks have this name");

function wholeNumber(least: number, most: number) {
  return (value: string) => {
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) {
      return Number(value);
    }
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function readingCommand(usage: string, description: string): Command {
  return program
    .command(usage)
    .description(description)
    .option(
      "--import <file>",
      "take undefined rules from this document (repeatable)",
      collectRepeated,
    )
    .option(
      "--library <dir>",
      "look for cited RFCs in this folder of rfcNNNN files (repeatable)",
      collectRepeated,
    );
}

function editingCommand(usage: string, description: string): Command {
  return readingCommand(usage, description)
    .option("--write", "edit in place, instead of printing the new document")
    .addOption(
      new Option("--check", "print a diff, and exit 1 if an edit is needed").conflicts("write"),
    );
}

/** Each is a whole phrase, and the arguments that do what it says. */
function examples(...pairs: [string, string][]): string {
  return `\nExamples:${pairs.map(([aim, args]) => `\n  ${aim}:\n    rfc-abnf ${args}`).join("")}`;
}

readingCommand("check [path...]", "run all checks on files or folders")
  .addHelpText(
    "after",
    examples(
      ["Check a draft before you submit it", "check draft.md"],
      [
        "Check every document here, and fail only on errors that are new since main",
        "check --since main",
      ],
    ),
  )
  .addOption(choice("--format <format>", "output format", ["text", "json", "github", "sarif"]))
  .option("--strict", "fail on warnings too")
  .option("--verbose", "show each note")
  .option(
    "--start <rule>",
    "a rule from which all others should be reachable (repeatable)",
    collectCommaSeparated,
  )
  .option("--against <file>", "treat this file as the collected grammar")
  .option("--hazards", "also report ambiguity, and what a first-match parser would reject")
  .option("--fix", "apply the safe fixes in place")
  .option("--staged", "check the changes that are staged in git")
  .option("--changed", "treat the paths as changed files, and check the documents that they affect")
  .option("--since <revision>", "compare with this git revision, and fail only on new errors")
  .option(
    "--exclude <pattern>",
    "skip files that match this .gitignore pattern (repeatable)",
    collectRepeated,
  )
  .option("--jobs <n>", "threads to use (default: all cores, from 100 files)", wholeNumber(1, 256))
  .action(lazyAction(async () => (await import("./commands/check.js")).checkCommand));

readingCommand("collect <file>", "print the grammar, each rule once")
  .addHelpText(
    "after",
    examples(
      ["Save the grammar as one file", "collect draft.md -o grammar.abnf"],
      ["Print it with all the imported rules that it needs", "collect draft.md --standalone"],
    ),
  )
  .option("-o, --output <file>", "write to this file")
  .option("--anchors <file>", "also write each rule's anchor, position and uses, as JSON")
  .addOption(grammarName())
  .option("--sort", "sort the rules by name")
  .addOption(
    choice("--lists <style>", 'how to write "#" lists', ["keep", "sender", "recipient", "rfc7230"]),
  )
  .option("--standalone", "add the imported and core rules that are needed")
  .option("--force", "write even if there are errors, using the first of conflicting definitions")
  .addOption(choice("--format <format>", "output format", ["abnf", "markdown", "xml", "json"]))
  .action(lazyAction(async () => (await import("./commands/collect.js")).collectCommand));

readingCommand("extract <file>", "print the blocks as written, with their positions")
  .option("--type <type>", "the language of the blocks", "abnf")
  .option("--out-dir <dir>", "write one file for each block name")
  .addOption(
    new Option("--passed-over", "show the blocks that were skipped, and why").conflicts("outDir"),
  )
  .addOption(textOrJson())
  .action(lazyAction(async () => (await import("./commands/extract.js")).extractCommand));

editingCommand("appendix [file...]", "add the collected appendix, or update it from the body")
  .addHelpText(
    "after",
    examples(
      ["Add the appendix to a draft, or update it", "appendix draft.md --write"],
      ["Update each document here that has an appendix", "appendix --write"],
    ),
  )
  .option("--prune", "delete rules that are only in the appendix, unless the body needs them")
  .action(lazyAction(async () => (await import("./commands/appendix.js")).appendixCommand));

editingCommand("refresh <file>", "update the body from the appendix")
  .option("--against <file>", "take the rules from this file instead")
  .action(lazyAction(async () => (await import("./commands/refresh.js")).refreshCommand));

editingCommand("link <file>", "add anchors, and turn mentions of rules into links")
  .addHelpText(
    "after",
    examples(
      ["Link the names of rules in the prose", "link draft.md --auto --write"],
      ["Link the rules inside the grammar, in xml2rfc's HTML", "link draft.html --write"],
    ),
  )
  .option("--auto", "also link the code spans and quoted words that name a rule")
  .option("--only-linked", "write only the anchors that something links to")
  .option("--per-block", "in kramdown-rfc and mmark, convert to one anchor for each block")
  .addOption(
    new Option(
      "--per-rule",
      "in kramdown-rfc and mmark, write one anchor for each rule (this adds empty lines)",
    ).conflicts("perBlock"),
  )
  .action(lazyAction(async () => (await import("./commands/link.js")).linkCommand));

editingCommand("format <file...>", "format ABNF, in grammar files and inside documents")
  .addHelpText("after", examples(["See what a new layout would change", "format draft.md --check"]))
  .option("--width <n>", "columns to wrap at (default: 69)", wholeNumber(20, 1000))
  .option(
    "--indent <n>",
    'columns to indent continuation lines by (default: "auto", under the first element)',
    (value) => (value === "auto" ? value : wholeNumber(1, 40)(value)),
  )
  .option("--align", 'line up the "=" of neighbouring rules (default)')
  .option("--no-align", 'put one space before "="')
  .action(lazyAction(async () => (await import("./commands/format.js")).formatCommand));

readingCommand("view <file>", "write one HTML page: Specification, ABNF, Attachments")
  .option("-o, --output <file>", "write to this file")
  .action(lazyAction(async () => (await import("./commands/view.js")).viewCommand));

readingCommand("match <file> [rule] [text...]", "test whether strings match a rule")
  .addHelpText(
    "after",
    examples(
      ["See how a rule reads a string", "match draft.md label NW/1234 --tree"],
      ["Try each line of a file", "match draft.md label --file labels.txt --lines"],
    ),
  )
  .option("--file <file>", "match the content of this file")
  .option("--lines", "match each line by itself")
  .addOption(
    new Option("--cases <file>", 'a JSON list of { "rule", "input", "match" }').conflicts([
      "file",
      "lines",
    ]),
  )
  .option("--bytes", "match octets, not code points")
  .option("--tree", "print the parse tree")
  .option("--trace", "print the rules that were being tried where a match failed")
  .option(
    "--only <rules>",
    "keep only these rules in the tree (comma-separated)",
    collectCommaSeparated,
  )
  .addOption(grammarName())
  .addOption(textOrJson())
  .action(lazyAction(async () => (await import("./commands/match.js")).matchCommand));

readingCommand("generate <file> <rule>", "print strings that match a rule")
  .addHelpText(
    "after",
    examples(["Make twenty strings to test with", "generate draft.md label -n 20"]),
  )
  .option("-n, --count <n>", "how many strings to print", wholeNumber(1, 1_000_000), 10)
  .option("--invalid", "print strings that almost match")
  .option("--seed <n>", "the same seed gives the same strings", wholeNumber(0, 2 ** 32 - 1), 1)
  .addOption(grammarName())
  .addOption(textOrJson())
  .action(lazyAction(async () => (await import("./commands/generate.js")).generateCommand));

readingCommand("diff [path...]", "show how the meaning of each rule has changed")
  .usage("[options] <old> <new>\n       rfc-abnf diff [options] --since <revision> [path...]")
  .addHelpText(
    "after",
    examples(
      ["Compare two versions of a draft", "diff old.md draft.md"],
      ["Review what a branch changes", "diff --since main"],
    ),
  )
  .option("--since <revision>", "compare each document with its version in this git revision")
  .option("--verbose", "show each rule separately, including those that are the same")
  .addOption(
    new Option("--format <format>", "the output format")
      .choices(["text", "json", "markdown"])
      .default("text"),
  )
  .action(lazyAction(async () => (await import("./commands/diff.js")).diffCommand));

readingCommand("regex <file> <rule>", "print a rule as an ECMAScript pattern, for the flag u")
  .addOption(grammarName())
  .action(lazyAction(async () => (await import("./commands/regex.js")).regexCommand));

readingCommand("fetch [path...]", "download the RFCs that the grammars take rules from")
  .option(
    "--mirror <url>",
    "the URL of the folder that has rfcNNNN.txt",
    "https://www.rfc-editor.org/rfc/",
  )
  .option(
    "--timeout <seconds>",
    "stop an attempt if no data arrives for this long",
    wholeNumber(1, 3600),
    30,
  )
  .option("--dry-run", "only list the missing RFCs")
  .action(lazyAction(async () => (await import("./commands/fetch.js")).fetchCommand));

const hook = program.command("hook").description("install or uninstall the git hooks");
hook
  .command("install")
  .description('run "check --staged" before each commit, beside any existing hook')
  .addHelpText(
    "after",
    examples(["Install the hook for a draft that already has errors", "hook install --only-new"]),
  )
  .option("--only-new", "refuse a commit only if it adds errors")
  .action(lazyAction(async () => (await import("./commands/hook.js")).installCommand));
hook
  .command("uninstall")
  .description("remove the hooks")
  .action(lazyAction(async () => (await import("./commands/hook.js")).uninstallCommand));

readingCommand("lsp", "run the language server on standard input and output")
  .option("--stdio", "ignored; some editors pass it")
  .addOption(new Option("--clientProcessId <id>").hideHelp())
  .action(lazyAction(async () => (await import("./commands/lsp.js")).lspCommand));

export async function runProgram(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}
