// Bundles the command into dist/cli. Each command and each reader is a chunk, loaded on demand.
import { build } from "esbuild";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const outdir = "dist/cli";
rmSync(outdir, { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: ["src/cli/main.ts", "src/cli/worker.ts"],
  outdir,
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  loader: { ".css": "text" },
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: { js: "const require = process.getBuiltinModule;" },
});

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
});
writeFileSync(`${outdir}/THIRD-PARTY-LICENSES.txt`, notices.join("\n----\n\n"));
