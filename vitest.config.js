import { defineConfig } from "vitest/config";

const project = (name, rest) => ({ test: { name, setupFiles: ["test/setup.ts"], ...rest } });

export default defineConfig({
  test: {
    // The tests of the command run its bundle in a process of its own, which this cannot see into.
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/{cli,lsp,node}/**"],
      reporter: ["text-summary", "html"],
      reportsDirectory: "dist/coverage",
    },
    projects: [
      project("unit", {
        include: ["test/**/*.test.ts"],
        exclude: ["test/e2e/**"],
        testTimeout: 60_000,
        isolate: false,
      }),
      project("e2e", {
        include: ["test/e2e/*.test.ts"],
        testTimeout: 300_000,
        hookTimeout: 300_000,
      }),
    ],
  },
});
