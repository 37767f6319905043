import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { builtinModules } from "node:module";
import { existsSync } from "node:fs";
import ts from "typescript-eslint";

/** The flow of docs/architecture.md: a folder may import only from those before it. */
const core = [
  "source",
  "abnf",
  "project",
  "readers",
  "judge",
  "grammar",
  "language",
  "examples",
  "writers",
  "checks",
  "actions",
  "view",
  "editor",
  "lsp",
];
const layers = [...core, "node", "cli"];

const ANYWHERE = "This must run in a browser too. Only src/node and src/cli may use Node.";
const noNode = { regex: `^(node:|(${builtinModules.join("|")})$)|/node$`, message: ANYWHERE };
const noNodeGlobals = ["process", "Buffer", "__dirname"].map((name) => ({
  name,
  message: ANYWHERE,
}));

/** The types of an app's packages are there once it has been built, as .ci/run sees to. */
const builtApps = ["web", "vscode"].filter((app) => existsSync(`apps/${app}/node_modules`));

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ["error", "multi-line"] } },
  { files: ["**/*.ts"], extends: [ts.configs.recommended] },
  {
    files: ["src/**/*.ts", "scripts/*.ts", ...builtApps.map((app) => `apps/${app}/src/*.ts`)],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/only-throw-error": ["error", { allow: ["Unreadable"] }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layers.slice(0, -1).map((layer, index) => {
    const later = {
      regex: `^(\\.\\./)+(${layers.slice(index + 1).join("|")})/`,
      message: "Data flows one way.",
    };
    const isCore = core.includes(layer);
    return {
      files: [`src/${layer}/**/*.ts`],
      rules: {
        "no-restricted-imports": ["error", { patterns: isCore ? [later, noNode] : [later] }],
        "no-restricted-globals": ["error", ...(isCore ? noNodeGlobals : [])],
      },
    };
  }),
  { files: ["bin/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/e2e/*.ts"], languageOptions: { globals: globals.browser } },
);
