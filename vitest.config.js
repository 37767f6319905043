import { defineConfig } from "vitest/config";

const project = (name, rest) => ({ test: { name, setupFiles: ["test/setup.js"], ...rest } });

export default defineConfig({
  test: {
    projects: [
      project("unit", {
        include: ["test/**/*.test.js"],
        exclude: ["test/e2e/**"],
        testTimeout: 60_000,
        isolate: false,
      }),
      project("e2e", {
        include: ["test/e2e/*.test.js"],
        testTimeout: 300_000,
        hookTimeout: 300_000,
      }),
    ],
  },
});
