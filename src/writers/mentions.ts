// Finds the rule names in prose that `link --auto` can safely turn into links. For example,
// `the "host" rule` mentions a rule, but `the "host" header` does not.

import { nodesOf } from "../abnf/tree.js";
import type { Grammar } from "../grammar/grammar.js";
import { withoutMarkup } from "../judge/context.js";
import { citationsIn } from "../readers/citations.js";
import { blockAfter } from "../readers/directives.js";
import { onOneLine, type Mention } from "../readers/document.js";
import { phrases } from "../source/english.js";

// Each pattern is tested against the text directly before or directly after a name.

const OPENING_QUOTE_BEFORE = /(["'“‘<]|&(lt|quot);)$/;
const CLOSING_QUOTE_AFTER = /^(["'”’>]|&(gt|quot);|\\>)/;

/** The code spans and the words in the prose that can only refer to a rule. */
export function unmarkedMentions(grammar: Grammar): Mention[] {
  const { document } = grammar;
  const { text } = document.source;
  // The letter case must match too: `Date` in prose seldom means the rule "date".
  const namesRule = ({ name }: Mention) => grammar.ownRule(name)?.name === name;
  const literals = new Set(
    grammar.rules
      .flatMap(({ expression }) => nodesOf(expression))
      .flatMap(
        (node) => (node.kind === "string" && node.value.toLowerCase().match(/[\w-]+/g)) || [],
      ),
  );
  // The text after a name stops at the next block, whose markup changes when it gets an anchor.
  const textAfter = (end: number, length: number) => {
    const next = blockAfter(document, { at: end });
    return text.slice(end, Math.min(end + length, next?.at ?? Infinity));
  };
  const around = ({ at, end }: Mention) =>
    [text.slice(Math.max(at - 40, 0), at), textAfter(end, 60)] as const;
  const isQuotedAsRule = (mention: Mention) => {
    const [before, after] = around(mention);
    if (!OPENING_QUOTE_BEFORE.test(before) || !CLOSING_QUOTE_AFTER.test(after)) return false;
    return (
      phrases.callsItRuleAfter.pattern.test(after.replace(CLOSING_QUOTE_AFTER, "")) ||
      phrases.callsItRuleBefore.pattern.test(before.replace(OPENING_QUOTE_BEFORE, ""))
    );
  };
  const words = document.mentions("word").filter(namesRule);
  const calledRules = new Set(words.filter(isQuotedAsRule).map(({ name }) => name));
  const isUnmistakable = (mention: Mention) => {
    const { name } = mention;
    const [before, after] = around(mention);
    const looksLikeIdentifier = /-|\d|.[A-Z]/.test(name);
    if (!OPENING_QUOTE_BEFORE.test(before) || !CLOSING_QUOTE_AFTER.test(after)) {
      return looksLikeIdentifier && phrases.callsItRuleAfter.pattern.test(after);
    }
    if (isQuotedAsRule(mention)) return true;
    if (/(<|&lt;)$/.test(before)) return looksLikeIdentifier;
    const looksLikeHeaderField = /^[A-Z][a-z]+(-[A-Z]\w+)+$/.test(name);
    // An ordinary word in quotes counts only if the text calls it a rule somewhere.
    return (
      (looksLikeIdentifier || calledRules.has(name)) &&
      !looksLikeHeaderField &&
      !literals.has(name.toLowerCase()) &&
      !phrases.callsItProtocolElement.pattern.test(after.replace(CLOSING_QUOTE_AFTER, ""))
    );
  };
  const isOfOtherDocument = ({ at, end }: Mention) => {
    const [before, after] = [text.slice(Math.max(at - 200, 0), at), textAfter(end, 300)];
    const source =
      phrases.sourceAfterName.pattern.exec(onOneLine(withoutMarkup(after))) ??
      phrases.sourceBeforeName.pattern.exec(withoutMarkup(before));
    const citation = source?.groups?.citation;
    return citation !== undefined && citationsIn(citation, document).length > 0;
  };
  return [...document.mentions("code").filter(namesRule), ...words.filter(isUnmistakable)].filter(
    (mention) => !mention.isInRawXml && !isOfOtherDocument(mention),
  );
}
