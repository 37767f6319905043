import { NotRegular, regexOf } from "../../language/regex.js";
import { loadRules, type RuleOptions } from "../rules.js";
import { describeError, output, printMessage } from "../terminal.js";

export async function regexCommand(
  path: string,
  name: string,
  options: RuleOptions,
): Promise<number> {
  const rule = (await loadRules(path, options))(name);
  try {
    output(`${regexOf(rule)}\n`);
    return 0;
  } catch (error) {
    if (!(error instanceof NotRegular)) throw error;
    printMessage(describeError(error));
    return 1;
  }
}
