// Loads the bundles that scripts/bundle.js builds. It uses V8's code cache, because compiling them
// would take most of the time of a check.

import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { tuneForShortRun } from "./engine.js";
import type * as Main from "./main.js";

interface Module {
  exports: unknown;
}

const modules = new Map<string, Module>();
const uncached: { filename: string; cache: string; content: Buffer; script: Script }[] = [];

export function start(args: readonly string[]): Promise<void> {
  if (args[0] === "check") tuneForShortRun();
  return main().runCommand(args);
}

export function startWorker(): Promise<void> {
  return main().runWorker();
}

function main(): typeof Main {
  return loadBundle("./main.cjs") as typeof Main;
}

/** The `require` of the bundles: Node's own modules, and other bundles. */
function loadBundle(id: string): unknown {
  const builtIn = process.getBuiltinModule(id);
  if (builtIn) return builtIn;
  let module = modules.get(id);
  if (!module) {
    modules.set(id, (module = { exports: {} }));
    const run = compile(`${__dirname}/${id}`).runInThisContext() as (
      require: unknown,
      module: Module,
      exports: unknown,
      folder: string,
    ) => void;
    run(loadBundle, module, module.exports, __dirname);
  }
  return module.exports;
}

/**
 * V8 validates a code cache only by the length of the source. To detect a stale cache, each cache
 * file ends with the source that it was made from. Comparing that is faster than loading a hash
 * function.
 */
function compile(filename: string): Script {
  const content = readFileSync(filename);
  const cache = cacheOf(filename);
  const stored = existsSync(cache) ? readFileSync(cache) : undefined;
  // The bundles contain only ASCII.
  const script = new Script(content.toString("latin1"), {
    filename,
    ...(stored?.subarray(-content.length).equals(content) && {
      cachedData: stored.subarray(0, -content.length),
    }),
  });
  if (
    script.cachedDataRejected !== false &&
    uncached.push({ filename, cache, content, script }) === 1
  ) {
    process.once("exit", saveCaches);
  }
  return script;
}

/** A cache is valid for one V8 version with one set of flags. The version tag covers both. */
function cacheOf(filename: string): string {
  return `${filename}.${cachedDataVersionTag().toString(16)}.cache`;
}

/**
 * The build creates the caches for `check`. Others are created by the first run that needs them.
 */
function saveCaches(): void {
  try {
    for (const { filename, cache, content, script } of uncached) {
      if (cache !== cacheOf(filename)) continue;
      writeFileSync(`${cache}.${process.pid}`, Buffer.concat([script.createCachedData(), content]));
      renameSync(`${cache}.${process.pid}`, cache);
    }
  } catch {
    // A read-only installation still works. It only starts a little slower.
  }
}
