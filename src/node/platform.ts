// Gives the language server access to the disk, git and file watching when it runs on Node.

import { watch } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { join } from "pathe";
import type { Platform } from "../lsp/platform.js";
import { diskHost, isFolder } from "./disk.js";
import { historyOf } from "./history.js";
import { filesIn } from "./walk.js";

export const nodePlatform: Platform = {
  host: diskHost,
  filesIn: (folder) => (isFolder(folder) ? filesIn(folder) : []),
  historyOf,
  pathOf: (uri) => (uri.startsWith("file:") ? diskHost.realPath(fileURLToPath(uri)) : undefined),
  uriOf: (path) => pathToFileURL(path).href,
  watch(folder, changed) {
    try {
      const watcher = watch(folder, { persistent: false }, (_, name) =>
        changed(join(folder, name ?? "")),
      );
      watcher.on("error", () => watcher.close());
      return () => watcher.close();
    } catch {
      // The folder of an include may not exist yet.
      return undefined;
    }
  },
};
