// The platform for a server that has no disk, as in VS Code for the web. For example, when a draft
// includes "rules.abnf", the first read fails and sends a request to the client. `Workspace` waits
// for the answer, and then analyses the draft again.

import { basename, dirname, join, resolve } from "pathe";
import { foldersUp, isWithin } from "../project/boundary.js";
import { hasDocumentExtension } from "../readers/formats.js";
import type { Host } from "../source/host.js";
import type { Platform } from "./platform.js";

/** Reads the client's files by URI. Each method returns null if the file or folder is missing. */
export interface RemoteFiles {
  read(uri: string): Promise<Uint8Array | null>;
  /** Lists the entries of a folder. The name of a subfolder ends in "/". */
  list(uri: string): Promise<string[] | null>;
}

/**
 * A platform that requests each file and folder from the client when it is first needed. It
 * requests nothing outside the workspace. Until the answer arrives, the file counts as missing.
 */
export function remotePlatform(remote: RemoteFiles, folderUris: readonly string[]): Platform {
  const roots = folderUris.map(pathOf);
  const files = new Map<string, Uint8Array | null>();
  const folders = new Map<string, string[] | null>();
  const pending = new Set<Promise<unknown>>();

  function cachedOrRequest<T>(
    cache: Map<string, T | null>,
    path: string,
    get: (uri: string) => Promise<T | null>,
  ) {
    if (!cache.has(path) && roots.some((root) => isWithin(root, path))) {
      const answer = get(uriOf(path)).then(
        (value) => cache.set(path, value),
        () => undefined,
      );
      cache.set(path, null);
      pending.add(answer);
      void answer.then(() => pending.delete(answer));
    }
    return cache.get(path) ?? undefined;
  }
  const entriesOf = (folder: string) =>
    cachedOrRequest(folders, resolve(folder), (uri) => remote.list(uri));
  const throwMissing = () => {
    throw new Error("no such file");
  };
  const filesIn = (folder: string): string[] =>
    (entriesOf(folder) ?? []).flatMap((name) => {
      if (name.startsWith(".") || name === "node_modules/") return [];
      const path = resolve(folder, name);
      return name.endsWith("/") ? filesIn(path) : hasDocumentExtension(name) ? path : [];
    });

  const host: Host = {
    read: (path) =>
      cachedOrRequest(files, resolve(path), (uri) => remote.read(uri)) ?? throwMissing(),
    list: (folder) => entriesOf(folder)?.map((name) => name.replace(/\/$/, "")) ?? throwMissing(),
    // Pretend that each workspace folder has a ".git", so that it is treated as a work tree.
    exists: (path) =>
      roots.some((root) => [root, join(root, ".git")].includes(resolve(path))) ||
      (entriesOf(dirname(path))?.some((name) => name.replace(/\/$/, "") === basename(path)) ??
        false),
    realPath: (path) => resolve(path),
  };
  return {
    host,
    filesIn,
    pathOf: (uri) => (uri.startsWith("untitled:") ? undefined : pathOf(uri)),
    uriOf,
    waitForPendingFiles: async () => (await Promise.all(pending)).length > 0,
    forget(path) {
      files.delete(path);
      for (const folder of foldersUp(path)) folders.delete(folder);
    },
  };
}

/** Converts "scheme://authority/a/b" to the path "/scheme/@authority/a/b". */
function pathOf(uri: string): string {
  const [, scheme, authority = "", path = ""] = /^([^:]*):(?:\/\/([^/]*))?([^?#]*)/.exec(uri) ?? [];
  return resolve(`/${scheme}/@${authority}/${decodeURIComponent(path)}`);
}

function uriOf(path: string): string {
  const [, scheme, authority = "@", ...names] = resolve(path).split("/");
  return `${scheme}://${authority.slice(1)}/${names.map(encodeURIComponent).join("/")}`;
}
