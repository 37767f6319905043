import { nodesOf } from "../abnf/tree.js";
import type { Grammar } from "../grammar/grammar.js";
import { unmarked } from "../judge/context.js";
import { citationsIn } from "../readers/citations.js";
import { flowed, type Mention } from "../readers/document.js";

const OPENS = /(["'“‘<]|&(lt|quot);)$/;
const CLOSES = /^(["'”’>]|&(gt|quot);|\\>)/;
const CALLED_A_RULE = /^\s+(ABNF|rule|production|non-?terminal|construct|grammar)s?\b/;
const CALLED_SO_BEFORE = /\b(ABNF|rule|production|non-?terminal)s?\s+$/;
/** What a protocol carries has the same names as the rules for it. */
const CALLED_OTHERWISE =
  /^\s+(\S+\s+)?(header|field|parameter|attribute|directive|tag|type|scheme|method|command)s?\b/i;

/** "the `tag` rule of [RFC1]" and "RFC 1's `tag`" speak of that document's rule. */
const FROM_SOURCE =
  /^\W{0,2}\s*(?:(?:ABNF|rule|production|as|originally|defined) )*(?:of|from|in) (?:Section \S+ of )?(\[[^\]]+\]|RFC ?\d+)/;
const SOURCES = /(\[[^\]]+\]|RFC ?\d+)['’]s\s+\W?$/;

/** The code spans and the words in prose that cannot be meant as anything but a rule. */
export function unmarkedMentions(grammar: Grammar): Mention[] {
  const { document } = grammar;
  const { text } = document.source;
  // The name must be spelt exactly: `Date` in prose is seldom the rule "date".
  const namesRule = ({ name }: Mention) => grammar.own(name)?.name === name;
  const literals = new Set(
    grammar.rules
      .flatMap(({ expression }) => nodesOf(expression))
      .flatMap(
        (node) => (node.kind === "string" && node.value.toLowerCase().match(/[\w-]+/g)) || [],
      ),
  );
  const isUnmistakable = ({ name, at, end }: Mention) => {
    const [before, after] = [text.slice(Math.max(at - 40, 0), at), text.slice(end, end + 60)];
    const quoted = OPENS.test(before) && CLOSES.test(after);
    const coined = /-|\d|.[A-Z]/.test(name);
    if (!quoted) return coined && CALLED_A_RULE.test(after);
    const next = after.replace(CLOSES, "");
    if (CALLED_A_RULE.test(next) || CALLED_SO_BEFORE.test(before.replace(OPENS, ""))) return true;
    if (/(<|&lt;)$/.test(before)) return coined;
    const likeField = /^[A-Z][a-z]+(-[A-Z]\w+)+$/.test(name);
    return (
      coined && !likeField && !literals.has(name.toLowerCase()) && !CALLED_OTHERWISE.test(next)
    );
  };
  const isOfOtherDocument = ({ at, end }: Mention) => {
    const [before, after] = [text.slice(Math.max(at - 200, 0), at), text.slice(end, end + 300)];
    const source = FROM_SOURCE.exec(flowed(unmarked(after))) ?? SOURCES.exec(unmarked(before));
    return source !== null && citationsIn(source[1]!, document).length > 0;
  };
  return [
    ...document.mentions("code").filter(namesRule),
    ...document.mentions("word").filter(namesRule).filter(isUnmistakable),
  ].filter((mention) => !isOfOtherDocument(mention));
}
