import { check } from "./commands/check.js";
import { explain, tell } from "./terminal.js";

async function main([name, ...paths]: readonly string[]): Promise<void> {
  // With no option to parse, the commonest run is spared the tenth of its time that Commander takes.
  if (name === "check" && !paths.some((path) => path.startsWith("-"))) {
    // All is written by now. Left to itself, Node would first finish collecting garbage.
    process.exit(await check(paths, { format: "text" }));
  } else await (await import("./program.js")).runProgram();
}

main(process.argv.slice(2)).catch((error: unknown) => {
  tell(explain(error));
  process.exitCode = 2;
});
