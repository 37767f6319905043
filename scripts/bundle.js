// Bundles the command into dist/cli. src/cli/start/launch.ts says how it is started.

import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { bundle, noticesFor } from "./bundling.js";

const dir = "dist/cli";
rmSync(dir, { recursive: true, force: true });

/** One character beyond ASCII would make V8 decode the whole file slowly, into twice the memory. */
const asciiOnly = {
  name: "ASCII only",
  generateBundle(_, files) {
    const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files)) file.code = file.code.replace(/[^\0-\x7f]/g, escape);
  },
};

const part = (input, output) =>
  bundle({
    input,
    platform: "node",
    preserveEntrySignatures: "allow-extension",
    plugins: [asciiOnly],
    output: { dir, format: "cjs", entryFileNames: "[name].cjs", ...output },
  });

const bundles = [
  await part("src/cli/start/launch.ts"),
  // What the source imports with `import()` gets a file of its own, so a run loads only what it
  // uses.
  await part("src/cli/start/main.ts", {
    codeSplitting: true,
    dynamicImportInCjs: false,
    chunkFileNames: "[name].cjs",
    // `loadBundle` in launch.ts calls this function. Wrapping the text there would copy it on
    // every run.
    postBanner: "(function (require, module, exports, __dirname) {",
    postFooter: "})",
  }),
];

writeFileSync(`${dir}/THIRD-PARTY-LICENSES.txt`, noticesFor(bundles));

// V8 caches the functions that have run, and a bundle keeps the cache of the first run that loads
// it. The samples are simple, so the drafts in scripts/warm-up add what real drafts have: imports,
// lists, comments and examples.
for (const args of [
  ["check", "samples", "scripts/warm-up"],
  ["check", "--verbose", "samples", "scripts/warm-up"],
  ["collect", "samples/parcel.xml"],
]) {
  spawnSync(process.execPath, ["bin/rfc-abnf.js", ...args]);
}
