import { basename, dirname, join, resolve } from "pathe";
import { foldersUp, isWithin } from "../project/boundary.js";
import { hasDocumentExtension } from "../readers/formats.js";
import type { Host } from "../source/host.js";
import type { Platform } from "./platform.js";

/** The files of an editor that has no disk, by URI. Each gives null for what is not there. */
export interface RemoteFiles {
  read(uri: string): Promise<Uint8Array | null>;
  /** A folder's name ends in "/". */
  list(uri: string): Promise<string[] | null>;
}

/**
 * A platform that asks its client for each file and folder when it is first needed, and for
 * nothing outside the workspace. Until the answer comes, the file is absent.
 */
export function remotePlatform(remote: RemoteFiles, folderUris: readonly string[]): Platform {
  const roots = folderUris.map(pathOf);
  const files = new Map<string, Uint8Array | null>();
  const folders = new Map<string, string[] | null>();
  const pending = new Set<Promise<unknown>>();

  function ask<T>(
    known: Map<string, T | null>,
    path: string,
    get: (uri: string) => Promise<T | null>,
  ) {
    if (!known.has(path) && roots.some((root) => isWithin(root, path))) {
      const answer = get(uriOf(path)).then(
        (value) => known.set(path, value),
        () => undefined,
      );
      known.set(path, null);
      pending.add(answer);
      void answer.then(() => pending.delete(answer));
    }
    return known.get(path) ?? undefined;
  }
  const entriesOf = (folder: string) => ask(folders, resolve(folder), (uri) => remote.list(uri));
  const absent = () => {
    throw new Error("no such file");
  };
  const filesIn = (folder: string): string[] =>
    (entriesOf(folder) ?? []).flatMap((name) => {
      if (name.startsWith(".") || name === "node_modules/") return [];
      const path = resolve(folder, name);
      return name.endsWith("/") ? filesIn(path) : hasDocumentExtension(name) ? path : [];
    });

  const host: Host = {
    read: (path) => ask(files, resolve(path), (uri) => remote.read(uri)) ?? absent(),
    list: (folder) => entriesOf(folder)?.map((name) => name.replace(/\/$/, "")) ?? absent(),
    // A folder of the workspace stands for a git work tree.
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
    arrivals: async () => (await Promise.all(pending)).length > 0,
    forget(path) {
      files.delete(path);
      for (const folder of foldersUp(path)) folders.delete(folder);
    },
  };
}

/** "scheme://authority/a/b" is kept as "/scheme/@authority/a/b". */
function pathOf(uri: string): string {
  const [, scheme, authority = "", path = ""] = /^([^:]*):(?:\/\/([^/]*))?([^?#]*)/.exec(uri) ?? [];
  return resolve(`/${scheme}/@${authority}/${decodeURIComponent(path)}`);
}

function uriOf(path: string): string {
  const [, scheme, authority = "@", ...names] = resolve(path).split("/");
  return `${scheme}://${authority.slice(1)}/${names.map(encodeURIComponent).join("/")}`;
}
