// What the hook needs to know about every file in a repository. Reading them all takes too long for
// each commit, so the summaries are cached in the git folder, by blob id. The cache can be deleted
// at any time.

import { readFileSync } from "node:fs";
import { extname } from "pathe";
import manifest from "../../package.json" with { type: "json" };
import { isSettings } from "../project/find-settings.js";
import type { Role } from "../readers/format.js";
import { isGeneratedText, roleInFolder } from "../readers/formats.js";
import { referencesIn } from "../readers/references.js";
import { InputError } from "../source/error.js";
import { type Host, readIfPossible } from "../source/host.js";
import type { Repository } from "./git.js";
import { writeFiles } from "./write.js";

export interface FileSummary {
  readonly role: Role;
  /** The parts of its text that refer to other files. */
  readonly references: string;
}

/** The first line of the cache. Another version may summarize a file differently. */
const CACHE_HEADER = `rfc-abnf ${manifest.version}\n`;

/** `files` maps each path to its blob id, or to undefined if git does not have its content. */
export function summariesOf(
  repository: Repository,
  host: Host,
  files: ReadonlyMap<string, string | undefined>,
): Map<string, FileSummary> {
  const cachePath = repository.gitPath("rfc-abnf-cache");
  const stored = readCache(cachePath);
  const summaries = new Map<string, FileSummary>();
  const toStore = new Map<string, FileSummary>();
  for (const [path, id] of files) {
    const key = `${id} ${path}`;
    const summary = stored.get(key) ?? summaryOf(host, path);
    if (!summary) continue;
    summaries.set(path, summary);
    if (id) toStore.set(key, summary);
  }
  if ([...toStore.keys()].some((key) => !stored.has(key))) writeCache(cachePath, toStore);
  return summaries;
}

/** Matches names such as "slides.pdf". These files are not text, so they are never read. */
const BINARY_FILE_NAME = /\.(pdf|png|jpe?g|gif|zip|gz|jar|pptx?|docx?|key)$/i;

/** Undefined if the file cannot be read as text. */
export function summaryOf(host: Host, path: string): FileSummary | undefined {
  if (BINARY_FILE_NAME.test(path)) return undefined;
  const file = readIfPossible(host, path);
  if (!file) return undefined;
  if (isSettings(path)) return { role: "other", references: file.text };
  const role = roleInFolder(file);
  const isBuiltPage = role === "other" && extname(path) === ".html" && isGeneratedText(file.text);
  return { role, references: isBuiltPage ? "" : referencesIn(file.text) };
}

function readCache(path: string): Map<string, FileSummary> {
  try {
    const text = readFileSync(path, "utf8");
    if (!text.startsWith(CACHE_HEADER)) return new Map();
    return new Map(JSON.parse(text.slice(CACHE_HEADER.length)) as [string, FileSummary][]);
  } catch {
    // A missing or damaged cache is rebuilt.
    return new Map();
  }
}

function writeCache(path: string, summaries: ReadonlyMap<string, FileSummary>): void {
  try {
    writeFiles([{ path, content: CACHE_HEADER + JSON.stringify([...summaries]) }]);
  } catch (error) {
    // If the repository is read-only, the hook still works without the cache, only more slowly.
    if (!(error instanceof InputError)) throw error;
  }
}
