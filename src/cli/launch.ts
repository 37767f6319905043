// Runs the bundles that scripts/bundle.js makes from V8's cached code, since compiling would be
// most of the time that a check takes.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

interface Module {
  exports: unknown;
}

const modules = new Map<string, Module>();

/** The `require` of the bundles: Node's own modules, and other bundles. */
export function load(id: string): unknown {
  const builtIn = process.getBuiltinModule(id);
  if (builtIn) return builtIn;
  let module = modules.get(id);
  if (!module) {
    modules.set(id, (module = { exports: {} }));
    const run = compile(`${__dirname}/${id}.cjs`).runInThisContext() as (
      require: unknown,
      module: Module,
      folder: string,
    ) => void;
    run(load, module, __dirname);
  }
  return module.exports;
}

/**
 * V8 tells one source from another by its length alone. So a cache starts with the source that it
 * was made from, which takes less time to compare than a hash takes to load.
 */
function compile(filename: string): Script {
  const content = readFileSync(filename);
  const cache = `${filename}.${process.version}-${process.arch}.cache`;
  const kept = existsSync(cache) ? readFileSync(cache) : undefined;
  const isCurrent = kept?.subarray(0, content.length).equals(content);
  const script = new Script(`(function (require, module, __dirname) {${content.toString()}\n})`, {
    filename,
    ...(isCurrent && { cachedData: kept!.subarray(content.length) }),
  });
  // The build leaves caches. Under another version of Node, the first run makes them.
  if (script.cachedDataRejected === false) return script;
  process.once("exit", () => {
    try {
      writeFileSync(`${cache}.${process.pid}`, Buffer.concat([content, script.createCachedData()]));
      renameSync(`${cache}.${process.pid}`, cache);
    } catch {
      // An installation that cannot be written to only starts a little slower.
    }
  });
  return script;
}
