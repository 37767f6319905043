// The panel in which the user tries a string against a rule. For "kg=12", it shows the parse tree.
// For "kg=1.5", it shows where the match fails.

import type { ParseNode } from "../../../src/language/parse-tree.js";
import { byId, fillSelect, guarded, make } from "./dom.js";
import type { Service } from "./service.js";

type Result = Awaited<ReturnType<Service["match"]>>;

/** A larger parse tree is cut short, because it would be unreadable and would slow the page. */
const MAX_TREE_NODES = 1000;

/** Sets up the panel. Returns a function that updates its list of rules. */
export function startTrial(
  match: (rule: string, text: string) => Promise<Result>,
): (rules: readonly string[]) => void {
  const rule = byId<HTMLSelectElement>("rule");
  const string = byId<HTMLTextAreaElement>("string");
  const crlf = byId<HTMLInputElement>("crlf");
  let [latestRun, touched] = [0, false];

  const run = guarded(async () => {
    const thisRun = ++latestRun;
    const text = crlf.checked ? string.value.replaceAll("\n", "\r\n") : string.value;
    const result = touched && rule.value ? await match(rule.value, text) : undefined;
    if (thisRun !== latestRun) return;
    byId("verdict").replaceChildren(...(result ? verdictOf(result, text) : []));
    byId("tree").replaceChildren(
      ...(result?.tree ? [listOf([result.tree], { left: MAX_TREE_NODES })] : []),
    );
  });
  for (const control of [rule, string, crlf]) {
    control.addEventListener("input", () => {
      touched = true;
      run();
    });
  }
  return (rules) => {
    fillSelect(rule, rules, rule.value);
    run();
  };
}

function verdictOf(
  { matched, offset = 0, why, dependsOn }: Result,
  text: string,
): (Node | string)[] {
  const lead = (className: string, words: string) => make("strong", { className }, words);
  if (matched) return [lead("good", "It matches.")];
  if (matched === null) return [lead("warning", "It depends"), ` on ${dependsOn!.join(", ")}.`];
  const before = text.slice(Math.max(offset - 60, 0), offset);
  const rest = make("mark", {}, text.slice(offset, offset + 20) || "␣");
  return [
    lead("error", "It does not match"),
    ` at character ${offset + 1}: ${why}.`,
    make("br", {}),
    make("code", {}, before, rest),
  ];
}

function listOf(nodes: readonly ParseNode[], budget: { left: number }): HTMLElement {
  const list = make("ul", {});
  for (const { rule, text, children } of nodes) {
    if (budget.left-- <= 0) {
      list.append(make("li", {}, "…"));
      break;
    }
    const quoted = make("span", { className: "good" }, JSON.stringify(text.slice(0, 60)));
    const below = children.length > 0 ? [listOf(children, budget)] : [];
    list.append(make("li", {}, `${rule} `, quoted, ...below));
  }
  return list;
}
