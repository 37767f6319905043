// What the builds of the command, the page and the extension have in common.
import { build } from "esbuild";
import { readdirSync, readFileSync } from "node:fs";

/** `--readable` keeps the names of functions, for a profile or a stack. */
export function bundle(options) {
  return build({
    bundle: true,
    minify: !process.argv.includes("--readable"),
    target: options.platform === "node" ? "node20.19" : "es2023",
    mainFields: [...(options.platform === "node" ? [] : ["browser"]), "module", "main"],
    // In a worker there is no DOM, which some packages for browsers take for granted.
    conditions: options.platform === "node" ? [] : ["worker"],
    loader: { ".css": "text", ".xml": "text" },
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
    ...options,
  });
}

/** The licences of the packages that went into some bundles. */
export function noticesFor(results) {
  const packages = results
    .flatMap(({ metafile }) => Object.keys(metafile.inputs))
    .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(packages)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return notices.join("\n----\n\n");
}
