// A safety net for all readers: finds lines that are clearly ABNF anywhere in a file, so that rules
// which no reader extracted can be reported. An example is `id = 1*DIGIT` in a paragraph.

import { TooDeep } from "../abnf/elements.js";
import { parse } from "../abnf/parse.js";
import { lineEnd, lineStart } from "../source/file.js";
import { hasAbnfRepeat, POSSIBLE_ABNF_MARK, traitsOf } from "./traits.js";

export interface PlainRule {
  readonly name: string;
  /** The offset of the name. */
  readonly at: number;
}

/** What a reader has already dealt with. Asking about the offset first saves most of the work. */
interface AlreadyRead {
  hasOffset(at: number): boolean;
  hasRule(rule: PlainRule): boolean;
}

const NOTHING_READ: AlreadyRead = { hasOffset: () => false, hasRule: () => false };

/** Matches the markup that must be removed from a line such as `<t>id = 1\*DIGIT</t>`. */
const MARKUP_AROUND_RULES = new RegExp(
  [
    /<\/?(?:[a-z][\w:]*)(?:\s[\w:-]+=[^<>]*)?\/?>/, // An XML or HTML tag
    /<!\[CDATA\[|\]\]>/,
    /`|\*\*/, // Markdown code and bold
    /\\(?=[*[\]<>_])/, // The backslash of a Markdown escape
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** A definition, possibly in a Markdown quotation or list: `> - id = 1*DIGIT`. */
const DEFINITION_ON_LINE = /^[\s>]*(?:[*-] +)?(?<rule>(?<name>[A-Za-z][\w-]*) +=\/? .*)/;

const ENTITIES_IN_RULES: Record<string, string> = {
  "&lt;": "<",
  "&gt;": ">",
  "&quot;": '"',
  "&nbsp;": " ",
};

/** Finds each line that is clearly a rule once its markup is removed. */
function linesLikeRules(text: string, read: AlreadyRead): PlainRule[] {
  const rules = [];
  for (const { index: at } of text.matchAll(/ =[^\n]*/g)) {
    if (read.hasOffset(at)) continue;
    const start = lineStart(text, at);
    const line = text.slice(start, Math.min(lineEnd(text, at), start + 1000));
    const plainLine = line
      .replace(MARKUP_AROUND_RULES, "")
      .replace(/&\w+;/g, (entity) => ENTITIES_IN_RULES[entity] ?? "&");
    const { rule, name } = DEFINITION_ON_LINE.exec(plainLine)?.groups ?? {};
    if (!rule || !name) continue;
    const found = { name, at: start + Math.max(line.indexOf(name), 0) };
    if (!read.hasRule(found) && isClearlyRule(rule)) rules.push(found);
  }
  return rules;
}

/**
 * Whether a line parses, and has either notation that only ABNF has, or a repeat and a hyphenated
 * name.
 */
function isClearlyRule(line: string): boolean {
  if (!POSSIBLE_ABNF_MARK.test(line)) return false;
  try {
    // A trailing "/" is removed, because the rule may continue on the next line.
    const definition = parse(line.replace(/\/\s*$/, "")).definitions[0]!;
    const { hasAbnfOnlyNotation, looksLikeAbnf, parses } = traitsOf(definition);
    return (
      parses &&
      (hasAbnfOnlyNotation ||
        (looksLikeAbnf && definition.name.includes("-") && hasAbnfRepeat(definition)))
    );
  } catch (error) {
    if (error instanceof TooDeep) return false;
    throw error;
  }
}

/**
 * The lines that are clearly rules, except those that are already read. A single line may be a
 * coincidence, so it counts only if the text mentions ABNF.
 */
export function plainRulesIn(text: string, read = NOTHING_READ): PlainRule[] {
  const rules = linesLikeRules(text, read);
  return rules.length !== 1 || /ABNF|Augmented B/i.test(text) ? rules : [];
}
