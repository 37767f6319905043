// The functions that the page calls in its web worker, such as `await service.analyse(files)`. All
// arguments and results are plain data, because they are copied between threads.
import { basename } from "pathe";
import { runChecks } from "../../../src/actions/check.js";
import { editsOfFix } from "../../../src/actions/fix.js";
import { reportOf } from "../../../src/actions/report.js";
import { collectedText } from "../../../src/actions/results.js";
import { writeAppendix } from "../../../src/actions/write-appendix.js";
import { editsOf } from "../../../src/actions/writer-result.js";
import { ownRules } from "../../../src/grammar/grammar.js";
import { highlightsOf } from "../../../src/grammar/highlight.js";
import { type Draft, Loader } from "../../../src/grammar/load.js";
import { ruleNamed } from "../../../src/grammar/rule-named.js";
import { match } from "../../../src/language/match.js";
import { showExpected } from "../../../src/language/wording.js";
import { roleOf } from "../../../src/readers/formats.js";
import type { Code } from "../../../src/source/codes.js";
import { distinctEdits, type Edit } from "../../../src/source/edit.js";
import { SourceFile, type Span } from "../../../src/source/file.js";
import { messageOf, type RatedFinding } from "../../../src/source/finding.js";
import { type Host, memoryHost } from "../../../src/source/host.js";
import { renderPage } from "../../../src/view/page.js";

export interface Files {
  readonly texts: ReadonlyMap<string, string>;
  /** The name of the file to check. */
  readonly main: string;
  readonly version: number;
}

export type Analysis = Awaited<ReturnType<Service["analyse"]>>;
export type Place = ReturnType<typeof placeOf>;
export type Change = ReturnType<typeof changesOf>[number];

const RFC_FILE_NAME = /^rfc\d+\./i;

/** These replace the remedies that mention the command line, which the page does not have. */
const REMEDIES: Partial<Record<Code, string>> = {
  "unresolved-import": "to have it checked, open that document here too",
  "example-untried": "to check it, also open the RFCs that the rule needs",
  include: "if the file is yours, open it here too",
};

export class Service {
  private last?: { version: number; host: Host; draft: Promise<Draft> };
  private findings: readonly RatedFinding[] = [];

  async analyse(files: Files) {
    const draft = await this.draftOf(files);
    const { grammar } = draft;
    this.findings = runChecks(draft);
    const { rules, fragments, collected } = reportOf(draft, []);
    return {
      counts: {
        rules,
        fragments,
        agrees: collected.length > 0 && collected.every((one) => one.agrees),
      },
      rules: [...new Set(ownRules(grammar).map(({ name }) => name))],
      findings: this.findings.map((finding) => ({
        ...placeOf(finding.at),
        code: finding.code,
        severity: finding.severity,
        message: messageOf(finding),
        detail: finding.detail,
        remedy: REMEDIES[finding.code] ?? finding.remedy,
        related: (finding.related ?? []).map(({ at, message }) => ({ ...placeOf(at), message })),
        fixes: (finding.fixes ?? []).map(({ title }) => title),
      })),
      highlights: grammar.fragments.flatMap((fragment) =>
        highlightsOf(grammar, fragment).map(({ token, kind }) => ({
          ...placeOf(fragment.text.span(token.start, token.end)),
          kind,
        })),
      ),
    };
  }

  /** Returns the changes of one fix. `finding` and `fix` are indexes into the last analysis. */
  async fix(files: Files, finding: number, fix: number): Promise<Change[]> {
    const chosen = this.findings[finding]!.fixes![fix]!;
    return changesOf(await editsOfFix(await this.draftOf(files), chosen));
  }

  async updateAppendix(files: Files): Promise<Change[]> {
    return changesOf(editsOf(await writeAppendix(await this.draftOf(files))));
  }

  async collect(files: Files): Promise<string> {
    return collectedText(await this.draftOf(files));
  }

  async view(files: Files): Promise<string> {
    return renderPage(await this.draftOf(files), this.last!.host);
  }

  async match(files: Files, rule: string, text: string) {
    const { grammar } = await this.draftOf(files);
    const result = match(ruleNamed(grammar, rule), text, { tree: true });
    return { ...result, why: showExpected(result, text.slice(result.offset)) };
  }

  /**
   * Chooses which file to check after files were added. A draft is preferred to an RFC or a grammar
   * file. `replaces` says that the previous main file should be closed. It is false for a grammar
   * file or an RFC, which the new draft may need.
   */
  async likeliestMain(files: Files, names: readonly string[]) {
    const { texts, main } = files;
    const included = (await this.draftOf(files).catch(() => undefined))?.included ?? [];
    const rank = (name: string): number =>
      roleOf(new SourceFile(name, texts.get(name)!)) === "document"
        ? Number(!RFC_FILE_NAME.test(name)) + 1
        : Number(name === main || /\.(md|rst|html)$/.test(name)) / 2;
    const others = names.filter((one) => !included.some((path) => basename(path) === one));
    const name = [...others, main].reduce((best, one) => (rank(one) > rank(best) ? one : best));
    return { name, replaces: !main.endsWith(".abnf") && rank(main) !== 1 };
  }

  private draftOf(files: Files): Promise<Draft> {
    if (this.last?.version !== files.version) {
      const host = hostFor(files);
      this.last = { version: files.version, host, draft: load(host, files) };
    }
    return this.last.draft;
  }
}

/** A browser gives files without their folders, so the host ignores the folder in every path. */
function hostFor({ texts }: Files): Host {
  const flat = memoryHost(new Map(Array.from(texts, ([name, text]) => [`/${name}`, text])));
  return {
    ...flat,
    read: (path) => flat.read(`/${basename(path)}`),
    exists: (path) => flat.exists(`/${basename(path)}`),
  };
}

/**
 * Loads the main file, with the opened RFCs as its library. Any other file that it does not include
 * is used as an import, unless that file is a draft too.
 */
async function load(host: Host, { texts, main }: Files): Promise<Draft> {
  const draft = await new Loader(host, { library: "/" }).load(main);
  const used = new Set([main, ...draft.included.map((path) => basename(path))]);
  const imports = [...texts.keys()].filter(
    (name) =>
      !used.has(name) &&
      !RFC_FILE_NAME.test(name) &&
      roleOf(new SourceFile(name, texts.get(name)!)) === "part",
  );
  return imports.length > 0 ? new Loader(host, { library: "/", imports }).load(main) : draft;
}

function placeOf({ file, start, end }: Span) {
  return { file: basename(file.path), from: start, to: end, line: file.position(start).line };
}

function changesOf(edits: readonly Edit[]) {
  return distinctEdits(edits).map((edit) => ({ ...placeOf(edit), insert: edit.text }));
}
