#!/usr/bin/env node
// This folder is CommonJS: Node's loader for ES modules would add a tenth to the time of a check.
const launcher = `${__dirname}/../dist/cli/launch.cjs`;

if (require("node:fs").existsSync(launcher)) {
  require(launcher).start(process.argv.slice(2));
} else {
  console.error('rfc-abnf is not built; run "npm install" in its folder');
  process.exitCode = 2;
}
