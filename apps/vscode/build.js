// npm run build:vscode: makes dist/rfc-abnf-VERSION.vsix.
import { createVSIX } from "@vscode/vsce";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { bundle, noticesFor } from "../../scripts/bundling.js";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const { version } = read("package.json");
const stage = mkdtempSync(join(tmpdir(), "rfc-abnf-vsix-"));
const part = (name, platform, extension, format = "cjs") =>
  bundle({
    input: `apps/vscode/src/${name}.ts`,
    output: { file: join(stage, `${name}.${extension}`), format },
    external: ["vscode"],
    platform,
  });

try {
  const results = await Promise.all([
    part("desktop", "node", "cjs"),
    part("desktop-server", "node", "cjs"),
    part("web", "browser", "js"),
    part("web-server", "browser", "js", "iife"),
  ]);
  const manifest = { ...read("apps/vscode/package.json"), version };
  for (const key of ["private", "type", "devDependencies"]) delete manifest[key];
  writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
  writeFileSync(join(stage, "THIRD-PARTY-LICENSES.txt"), noticesFor(results));
  writeFileSync(join(stage, ".vscodeignore"), "");
  for (const name of ["LICENSE", "rfc-abnf.schema.json"]) cpSync(name, join(stage, name));
  for (const name of ["README.md", "syntaxes"]) {
    cpSync(`apps/vscode/${name}`, join(stage, name), { recursive: true });
  }
  mkdirSync("dist", { recursive: true });
  await createVSIX({
    cwd: stage,
    packagePath: resolve(`dist/rfc-abnf-${version}.vsix`),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  rmSync(stage, { recursive: true });
}
