// The one entry of the command's bundle. A second would have the shared code in a file of its own.
import { check } from "./commands/check.js";
import { explain, tell } from "./terminal.js";

export async function runCommand([name, ...paths]: readonly string[]): Promise<void> {
  try {
    // With no option to parse, the commonest run is spared the tenth of its time that Commander takes.
    if (name === "check" && !paths.some((path) => path.startsWith("-"))) {
      // All is written by now. Left to itself, Node would first finish collecting garbage.
      process.exit(await check(paths, { format: "text" }));
    } else await (await import("./program.js")).runProgram();
  } catch (error) {
    tell(explain(error));
    process.exitCode = 2;
  }
}

export async function runWorker(): Promise<void> {
  await import("./worker.js");
}
