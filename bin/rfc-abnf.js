#!/usr/bin/env node
import module from "node:module";

module.enableCompileCache?.();
await import("../dist/cli/main.js").catch((error) => {
  if (error.code !== "ERR_MODULE_NOT_FOUND") throw error;
  console.error('rfc-abnf is not built; run "npm install" in its folder');
  process.exitCode = 2;
});
