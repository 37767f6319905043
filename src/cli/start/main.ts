// The only entry point of the command's bundle. With a second entry point, the bundler would move
// the shared code into a separate file.

import { checkCommand } from "../commands/check.js";
import { describeError, printMessage } from "../terminal.js";

export async function runCommand([name, ...paths]: readonly string[]): Promise<void> {
  try {
    // `check` without options is the most common run. Skipping Commander saves a tenth of its time.
    if (name === "check" && !paths.some((path) => path.startsWith("-"))) {
      // All output is written when `checkCommand` returns. Exit at once, because Node would
      // otherwise finish garbage collection first.
      process.exit(await checkCommand(paths, { format: "text" }));
    } else await (await import("../program.js")).runProgram();
  } catch (error) {
    printMessage(describeError(error));
    process.exitCode = 2;
  }
}

export async function runWorker(): Promise<void> {
  await import("../worker.js");
}
