import {
  closeSync,
  existsSync,
  fstatSync,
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
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error("it is a device");
    const { size } = stats;
    checkSize(path, size);
    const fits = room && stats.isFile() && size < room.length;
    return fits && readSync(descriptor, room, 0, room.length, 0) === size
      ? room.subarray(0, size)
      : readFileSync(descriptor);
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
