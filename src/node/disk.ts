import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "pathe";
import { checkSize, type Host } from "../source/host.js";

/** A file that fits into `room` is read into it. */
function read(path: string, room?: Buffer): Buffer {
  const stats = statSync(path);
  if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error("it is a device");
  checkSize(path, stats.size);
  if (!room || !stats.isFile() || stats.size >= room.length) return readFileSync(path);
  const descriptor = openSync(path, "r");
  try {
    const length = readSync(descriptor, room, 0, room.length, 0);
    return length === stats.size ? room.subarray(0, length) : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export const diskHost: Host = {
  read: (path) => read(path),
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

/** Quicker over many files, but what it has read is good only until it reads again. */
export function oneBufferHost(): Host {
  const room = Buffer.allocUnsafe(1024 * 1024);
  return { ...diskHost, read: (path) => read(path, room) };
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
