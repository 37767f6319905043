import { parse } from "./parse.js";

const MAX_SYNTAX_FAULTS = 20;

/**
 * The text of each syntax error in one rule. The parser stops at some errors and reports repeated
 * ones once, so each error is replaced by something valid and the rule is parsed again.
 * For `a = $x22 "P" %2D` the result has both `$x22` and `%2D`.
 */
export function syntaxFaultsIn(ruleText: string): string[] {
  const faults: string[] = [];
  for (let text = ruleText; faults.length < MAX_SYNTAX_FAULTS;) {
    const [definition] = parse(text).definitions;
    const problem = definition?.problems.find(({ kind }) => kind === "error");
    if (!definition || !problem) break;
    faults.push(text.slice(problem.start, problem.end).replace(/\s+/g, " "));
    const isOperator = problem.start === definition.tokens[1]?.start;
    text = text.slice(0, problem.start) + (isOperator ? "=" : " x ") + text.slice(problem.end);
  }
  return faults;
}
