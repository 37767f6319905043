import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The flow of docs/architecture.md: a folder may import only from those before it. */
const layers = [
  "source",
  "abnf",
  "readers",
  "grammar",
  "language",
  "writers",
  "checks",
  "editor",
  "lsp",
  "cli",
];

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ["error", "multi-line"] } },
  {
    files: ["src/**/*.ts"],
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
  layers.slice(0, -1).map((layer, index) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(${layers.slice(index + 1).join("|")})/`,
              message: "Data flows one way.",
            },
          ],
        },
      ],
    },
  })),
  { files: ["bin/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/e2e/view.test.ts"], languageOptions: { globals: globals.browser } },
);
