import { nodesOf } from "../abnf/tree.js";
import type { Grammar } from "../grammar/grammar.js";
import { withoutMarkup } from "../judge/context.js";
import { citationsIn } from "../readers/citations.js";
import { onOneLine, type Mention } from "../readers/document.js";

const OPENS = /(["'“‘<]|&(lt|quot);)$/;
const CLOSES = /^(["'”’>]|&(gt|quot);|\\>)/;
const CALLED_A_RULE = /^\s+(ABNF|rule|production|non-?terminal|construct|grammar)s?\b/;
const CALLED_SO_BEFORE = /\b(ABNF|rule|production|non-?terminal)s?\s+$/;
/** What a protocol carries has the same names as the rules for it. */
const CALLED_OTHERWISE =
  /^\s+(\S+\s+)?(header|field|parameter|attribute|directive|tag|type|scheme|method|command)s?\b/i;

/** "the `tag` rule of [RFC1]", "RFC 1's `tag`" and "the [RFC1] rule `tag`" mean that document's rule. */
const FROM_SOURCE =
  /^\W{0,2}\s*(?:(?:ABNF|rule|production|as|originally|defined) )*(?:of|from|in) (?:Section \S+ of )?(\[[^\]]+\]|RFC ?\d+)/;
const SOURCES = /(\[[^\]]+\]|RFC ?\d+)(?:['’]s|\s+(?:ABNF|rule|production))+\s+\W?$/;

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
  const around = ({ at, end }: Mention) =>
    [text.slice(Math.max(at - 40, 0), at), text.slice(end, end + 60)] as const;
  const isQuotedAsRule = (mention: Mention) => {
    const [before, after] = around(mention);
    if (!OPENS.test(before) || !CLOSES.test(after)) return false;
    return (
      CALLED_A_RULE.test(after.replace(CLOSES, "")) ||
      CALLED_SO_BEFORE.test(before.replace(OPENS, ""))
    );
  };
  const words = document.mentions("word").filter(namesRule);
  const calledRules = new Set(words.filter(isQuotedAsRule).map(({ name }) => name));
  const isUnmistakable = (mention: Mention) => {
    const { name } = mention;
    const [before, after] = around(mention);
    const coined = /-|\d|.[A-Z]/.test(name);
    if (!OPENS.test(before) || !CLOSES.test(after)) return coined && CALLED_A_RULE.test(after);
    if (isQuotedAsRule(mention)) return true;
    if (/(<|&lt;)$/.test(before)) return coined;
    const likeField = /^[A-Z][a-z]+(-[A-Z]\w+)+$/.test(name);
    // An ordinary word in quotes counts only if the text calls it a rule somewhere.
    return (
      (coined || calledRules.has(name)) &&
      !likeField &&
      !literals.has(name.toLowerCase()) &&
      !CALLED_OTHERWISE.test(after.replace(CLOSES, ""))
    );
  };
  const isOfOtherDocument = ({ at, end }: Mention) => {
    const [before, after] = [text.slice(Math.max(at - 200, 0), at), text.slice(end, end + 300)];
    const source =
      FROM_SOURCE.exec(onOneLine(withoutMarkup(after))) ?? SOURCES.exec(withoutMarkup(before));
    return source !== null && citationsIn(source[1]!, document).length > 0;
  };
  return [...document.mentions("code").filter(namesRule), ...words.filter(isUnmistakable)].filter(
    (mention) => !isOfOtherDocument(mention),
  );
}
