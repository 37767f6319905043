import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "pathe";
import { checkSize, type Host } from "../source/host.js";

export const diskHost: Host = {
  read(path) {
    const stats = statSync(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error("it is a device");
    checkSize(path, stats.size);
    return readFileSync(path);
  },
  exists: existsSync,
  list: (folder) => readdirSync(folder),
  realPath(path) {
    const missing: string[] = [];
    for (let known = resolve(path); ; known = dirname(known)) {
      try {
        return join(realpathSync.native(known), ...missing);
      } catch {
        if (known === dirname(known)) return resolve(path);
        missing.unshift(basename(known));
      }
    }
  },
};

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
