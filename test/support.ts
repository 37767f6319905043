import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { diagnosticOf } from "../src/actions/report.ts";
import { runChecks } from "../src/actions/check.ts";
import { editsOf } from "../src/actions/writer-result.ts";
import { Loader } from "../src/grammar/load.ts";
import { applyEdits } from "../src/source/edit.ts";
import { memoryHost } from "../src/source/host.ts";
import { collect, collectFormats } from "../src/writers/collect.ts";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const command = join(root, "bin/rfc-abnf.js");
export const samplePath = (name) => join(root, "samples", name);
export const sample = (name) => readFileSync(samplePath(name), "utf8");

/** A host with just these files, whose paths are relative to the current folder. */
export const hostOf = (files) =>
  memoryHost(new Map(Object.entries(files).map(([name, content]) => [resolve(name), content])));

/** The first of the files, loaded. A string is a grammar file. */
export function draftOf(given, options) {
  const files = typeof given === "string" ? { "g.abnf": given } : given;
  return new Loader(hostOf(files), options).load(Object.keys(files)[0]);
}

export const grammarOf = async (files, options) => (await draftOf(files, options)).grammar;
export const namesOf = async (files, options) =>
  (await grammarOf(files, options)).rules.map(({ name }) => name);
export const diagnosticsOf = async (files, options) =>
  runChecks(await draftOf(files, options), options).map(diagnosticOf);

/** Errors and warnings, as "severity code rule". */
export async function faultsOf(files, options) {
  const faults = (await diagnosticsOf(files, options)).filter(
    ({ severity }) => severity !== "note",
  );
  return faults.map(({ severity, code, rule }) => [severity, code, rule].join(" ").trim());
}

export async function collected(files, options = {}) {
  return collectFormats.abnf(collect(await grammarOf(files, options), options).entries);
}

/** The files after the edits that a writer makes to the first. */
export async function edited(files, writer, options) {
  const revisions = applyEdits(writer(await grammarOf(files, options)));
  return {
    ...files,
    ...Object.fromEntries(revisions.map(({ after }) => [after.path, after.stored])),
  };
}

/** The text after a writer's action has run, with every guard that the command has. */
export async function written(path, text, action) {
  const [revision] = applyEdits(editsOf(await action(await draftOf({ [path]: text }))));
  return revision?.after.text ?? text;
}

export const xml = (middle, back = "") =>
  `<rfc version="3"><middle>\n<section anchor="one"><name>One</name>\n${middle}\n</section>\n</middle><back>\n${back}</back></rfc>\n`;
export const sourcecode = (text, attributes = "") =>
  `<sourcecode type="abnf"${attributes}>\n${text}\n</sourcecode>`;
export const fence = (text, info = "abnf") => `\`\`\`${info}\n${text}\n\`\`\`\n`;
export const tildeFence = (text, info = "abnf") => `~~~ ${info}\n${text}\n~~~\n`;
export const kramdown = (middle, back = "") =>
  `---\ntitle: T\n\n--- middle\n\n# One\n\n${middle}\n${back && `\n--- back\n\n${back}\n`}`;
export const mmark = (middle) => `%%%\ntitle = "T"\n%%%\n\n{mainmatter}\n\n# One\n\n${middle}\n`;
export const withAppendix = (body, copy) =>
  `# T\n\n${fence(body)}\n## Collected ABNF\n\n${fence(copy)}`;

const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(GIT_|FORCE_COLOR|NO_COLOR)/.test(name)),
  ),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

export function spawn(program, args, { env, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: { ...environment, ...env },
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** A folder on disk that lasts as long as the test. */
export function project(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "rfc-abnf-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    read: (name, encoding = "utf8") => readFileSync(path(name), encoding),
    run: (args, options) =>
      spawn(process.execPath, [command, ...(Array.isArray(args) ? args : args.split(" "))], {
        cwd: folder,
        ...options,
      }),
    exec: (program, ...args) => spawn(program, args, { cwd: folder }),
  };
}

/** Each command in the console blocks of a page, with any here-document, and what it prints. */
export function stepsIn(page) {
  return [...page.matchAll(/```console\n([^]*?)```/g)].flatMap(([, transcript]) =>
    [...transcript.matchAll(/^\$ (.*<<'EOF'\n[^]*?\nEOF|.*)\n((?:(?!\$ ).*\n)*)/gm)].map((match) =>
      match.slice(1),
    ),
  );
}
