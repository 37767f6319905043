// The one entry of the command's bundle. A second would have the shared code in a file of its own.
import { checkCommand } from "../commands/check.js";
import { describeError, printMessage } from "../terminal.js";

export async function runCommand([name, ...paths]: readonly string[]): Promise<void> {
  try {
    // With no option to parse, the commonest run is spared the tenth of its time that Commander takes.
    if (name === "check" && !paths.some((path) => path.startsWith("-"))) {
      // All is written by now. Left to itself, Node would first finish collecting garbage.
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
