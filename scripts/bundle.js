// Bundles the command into dist/cli. src/cli/launch.ts says how it is started.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const outdir = "dist/cli";
rmSync(outdir, { recursive: true, force: true });

/** Each of these is a bundle of its own, which is loaded only for the format that needs it. */
const libraries = ["fast-xml-parser", "js-yaml", "parse5", "remark-parse", "unified"];
const otherCommands = readdirSync("src/cli/commands")
  .filter((name) => name !== "check.ts")
  .map((name) => `./commands/${name.replace(".ts", ".js")}`);

/** So is the index of published rules, which is loaded only when a name is not the document's own. */
const indexApart = {
  name: "index apart",
  setup: (plugin) =>
    plugin.onResolve({ filter: /published\.json$/ }, () => ({ path: "published", external: true })),
};

const bundle = (entryPoints, external, footer = "") =>
  build({
    entryPoints,
    external,
    footer: { js: footer },
    outdir,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    minify: !process.argv.includes("--readable"),
    format: "cjs",
    platform: "node",
    target: "node20.19",
    supported: { "dynamic-import": false },
    loader: { ".css": "text" },
    mainFields: ["module", "main"],
    plugins: external.length > 0 ? [indexApart] : [],
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });

const results = await Promise.all([
  bundle({ launch: "src/cli/launch.ts", all: "src/cli/main.ts" }, libraries),
  bundle({ check: "src/cli/main.ts", worker: "src/cli/worker.ts" }, [
    ...libraries,
    ...otherCommands,
  ]),
  bundle(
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

const packages = results
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
writeFileSync(`${outdir}/THIRD-PARTY-LICENSES.txt`, notices.join("\n----\n\n"));
