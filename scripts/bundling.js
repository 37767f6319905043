// What the builds of the command, the page and the extension have in common.
import { readdirSync, readFileSync } from "node:fs";
import { build } from "rolldown";

/**
 * Gives the files of a bundle. `--readable` keeps the names of functions, for a profile or a stack.
 */
export async function bundle({ platform, define = {}, output, ...options }) {
  const inNode = platform === "node";
  const result = await build({
    platform,
    transform: { target: inNode ? "node20.19" : "es2023", define },
    resolve: {
      mainFields: [...(inNode ? [] : ["browser"]), "module", "main"],
      // In a worker there is no DOM, which some packages for browsers take for granted.
      conditionNames: [...(inNode ? ["node"] : ["worker", "browser"]), "module", "default"],
    },
    moduleTypes: { ".css": "text", ".md": "text", ".xml": "text" },
    checks: { ineffectiveDynamicImport: false },
    output: {
      minify: !process.argv.includes("--readable"),
      comments: false,
      codeSplitting: false,
      strict: true,
      ...output,
    },
    ...options,
  });
  return result.output;
}

/** The licences of the packages that went into some bundles. */
export function noticesFor(bundles) {
  const packages = bundles
    .flat()
    .flatMap(({ moduleIds }) => moduleIds)
    .flatMap(
      (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path.replaceAll("\\", "/")) ?? [],
    );
  const notices = [...new Set(packages)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
  });
  return notices.join("\n----\n\n");
}
