import { NotRegular, regexOf } from "../../language/regex.js";
import { loadRules, type RuleOptions } from "../rules.js";
import { explain, output, tell } from "../terminal.js";

export async function regex(path: string, name: string, options: RuleOptions): Promise<number> {
  const rule = (await loadRules(path, options))(name);
  try {
    output(`${regexOf(rule)}\n`);
    return 0;
  } catch (error) {
    if (!(error instanceof NotRegular)) throw error;
    tell(explain(error));
    return 1;
  }
}
