import { CommanderError } from "commander";
import { program } from "./program.js";
import { explain, tell } from "./terminal.js";

program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof CommanderError)) tell(explain(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
});
