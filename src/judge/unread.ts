// The net under all readers: lines that are plainly ABNF, wherever they stand.

import { TooDeep } from "../abnf/elements.js";
import { parse } from "../abnf/parse.js";
import { lineEnd, lineStart } from "../source/file.js";
import { hasAbnfRepeat, traitsOf } from "./traits.js";

export interface PlainRule {
  readonly name: string;
  /** Of the name. */
  readonly at: number;
}

const MARKUP_AROUND_RULES =
  /<\/?(?:[a-z][\w:]*)(?:\s[\w:-]+=[^<>]*)?\/?>|<!\[CDATA\[|\]\]>|`|\*\*|\\(?=[*[\]<>_])/g;
const ENTITIES_IN_RULES: Record<string, string> = {
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&nbsp;": " ",
};

/** Each line that, less its markup, is a sound rule with notation that only ABNF has, or with a repeat and a coined name. */
function linesLikeRules(text: string, isRead: (rule: PlainRule) => boolean): PlainRule[] {
  const rules = [];
  for (let at = text.indexOf(" ="); at >= 0; at = text.indexOf(" =", lineEnd(text, at))) {
    const start = lineStart(text, at);
    const line = text.slice(start, Math.min(lineEnd(text, at), start + 1000));
    if (!/[%*#/]|[A-Z]{3}/.test(line)) continue;
    const bare = line
      .replace(MARKUP_AROUND_RULES, "")
      .replace(/&\w+;/g, (entity) => ENTITIES_IN_RULES[entity] ?? "&");
    const [, rule, name] = /^[\s>]*(?:[*-] +)?(([A-Za-z][\w-]*) +=\/? .*)/.exec(bare) ?? [];
    if (!rule || !name) continue;
    const found = { name, at: start + Math.max(line.indexOf(name), 0) };
    if (!isRead(found) && isPlain(rule)) rules.push(found);
  }
  return rules;
}

function isPlain(line: string): boolean {
  try {
    // The rule may go on below.
    const definition = parse(line.replace(/\/\s*$/, "")).definitions[0]!;
    const { marked, hinted, sound } = traitsOf(definition);
    return (
      sound && (marked || (hinted && definition.name.includes("-") && hasAbnfRepeat(definition)))
    );
  } catch (error) {
    if (error instanceof TooDeep) return false;
    throw error;
  }
}

/** One such line may be chance, unless the text speaks of ABNF. `isRead` leaves some out. */
export function plainRulesIn(
  text: string,
  isRead: (rule: PlainRule) => boolean = () => false,
): PlainRule[] {
  const rules = linesLikeRules(text, isRead);
  return rules.length > 1 || /ABNF|Augmented B/i.test(text) ? rules : [];
}
