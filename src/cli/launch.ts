// Runs the bundles that scripts/bundle.js makes from V8's cached code, since compiling would be
// most of the time that a check takes.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

interface Module {
  exports: unknown;
}

const modules = new Map<string, Module>();

/** Commander asks for this at once, though it never uses it here, and it brings all of `net` along. */
const childProcess = new Proxy(
  {},
  { get: (_, key) => Reflect.get(process.getBuiltinModule("node:child_process"), key) as unknown },
);

/** The `require` of the bundles: Node's own modules, and other bundles. */
export function load(id: string): unknown {
  if (id === "node:child_process") return childProcess;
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

function compile(filename: string): Script {
  const cache = `${filename}.${process.version}-${process.arch}.cache`;
  const source = `(function (require, module, __dirname) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, {
    filename,
    ...(existsSync(cache) && { cachedData: readFileSync(cache) }),
  });
  // The build leaves caches. Under another version of Node, the first run makes them.
  if (script.cachedDataRejected === false) return script;
  process.once("exit", () => {
    try {
      writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
      renameSync(`${cache}.${process.pid}`, cache);
    } catch {
      // An installation that cannot be written to only starts a little slower.
    }
  });
  return script;
}
