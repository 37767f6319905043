// Bundles the command into dist/cli. src/cli/launch.ts says how it is started.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle, noticesFor } from "./bundling.js";

const outdir = "dist/cli";
rmSync(outdir, { recursive: true, force: true });

/** Each of these is a bundle of its own, which is loaded only for the format that needs it. */
const libraries = ["commander", "fast-xml-parser", "js-yaml", "parse5", "remark-parse", "unified"];
const otherCommands = readdirSync("src/cli/commands")
  .filter((name) => name !== "check.ts")
  .map((name) => `./commands/${name.replace(".ts", ".js")}`);

/** So is the index of published rules, which is loaded only when a name is not the document's own. */
const indexApart = {
  name: "index apart",
  setup: (plugin) =>
    plugin.onResolve({ filter: /published\.json$/ }, () => ({ path: "published", external: true })),
};

const part = (entryPoints, external, footer = "") =>
  bundle({
    entryPoints,
    external,
    footer: { js: footer },
    outdir,
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    platform: "node",
    supported: { "dynamic-import": false },
    plugins: external.length > 0 ? [indexApart] : [],
  });

const results = await Promise.all([
  part({ launch: "src/cli/launch.ts", all: "src/cli/main.ts" }, libraries),
  part({ check: "src/cli/main.ts", worker: "src/cli/worker.ts" }, [...libraries, ...otherCommands]),
  part(
    Object.fromEntries(libraries.map((name) => [name, fileURLToPath(import.meta.resolve(name))])),
    [],
    // A default import of CommonJS gives all of `module.exports`.
    "module.exports = module.exports.default ?? module.exports;",
  ),
]);

const index = JSON.stringify(readFileSync("src/grammar/published.json", "utf8"));
writeFileSync(`${outdir}/published.cjs`, `module.exports = JSON.parse(${index});`);

// V8 caches the functions that have run, so each bundle is run on every format.
const samples = readdirSync("samples").map((name) => `samples/${name}`);
for (const args of [
  ["check", "--verbose", ...samples],
  ["collect", samples[0]],
]) {
  spawnSync(process.execPath, ["bin/rfc-abnf.js", ...args]);
}

writeFileSync(`${outdir}/THIRD-PARTY-LICENSES.txt`, noticesFor(results));
