// Reports a set of characters that does not exclude what its comment or its name says it excludes.
// The code is "comment-mismatch".
//
//     text      = %x20-21 / %x23-7E   ; any character except "!"
//     non-comma = %x20-7E

import { characterNamed } from "../abnf/character-names.js";
import { hex } from "../abnf/characters.js";
import { commentOn } from "../abnf/remarks.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { charactersOf } from "../language/characters.js";
import { contains, termOfExpression, type Interval } from "../language/term.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

export const exceptedCharacters: Check = function* ({ grammar }) {
  for (const { rule, definition } of allDefinitions(grammar)) {
    if (definition.broken || definition.incremental) continue;
    const { characterName = "" } =
      phrases.negatedRuleName.pattern.exec(definition.name)?.groups ?? {};
    const exceptedByName = characterNamed(characterName);
    const [claimSource, { excepted, isComplete }] = exceptedByName
      ? ["name", { excepted: [exceptedByName], isComplete: false }]
      : ["comment", exceptedIn(commentOn(definition))];
    if (excepted.length === 0) continue;
    const node = setIn(definition.expression);
    const set = charactersOf(termOfExpression(rule, node));
    const stillMatched =
      set && excepted.find((character) => contains(set, character.charCodeAt(0)));
    // Only a numeric range is reported. After a rule name, as in `VCHAR ; except ","`, the comment
    // is the author's way to narrow the set.
    const matchingRange = stillMatched && rangeWith(node, stillMatched);
    const unlisted = set && !stillMatched && isComplete ? alsoLeftOut(set, excepted) : undefined;
    if (unlisted) {
      const message = `this leaves out ${describeCharacter(unlisted)} too, which the comment does not list`;
      yield {
        code: "comment-mismatch",
        rule: definition.name,
        at: spanIn(definition, node),
        message,
      };
    }
    if (!matchingRange) continue;
    // If the set omits a neighbouring character instead, a bound is probably off by one.
    const gaps = set.slice(1).flatMap(([low], at) => (low - set[at]![1] === 2 ? low - 1 : []));
    const instead = gaps.find(
      (value) =>
        Math.abs(value - stillMatched.charCodeAt(0)) === 1 &&
        !excepted.includes(characterOf(value)),
    );
    const hint = instead ? `; it leaves out ${describeCharacter(characterOf(instead))}` : "";
    const message = `the ${claimSource} leaves out ${describeCharacter(stillMatched)}, but this matches it${hint}`;
    const at = spanIn(definition, matchingRange);
    yield { code: "comment-mismatch", rule: definition.name, at, message };
  }
};

const characterOf = String.fromCharCode;

/**
 * Returns the visible ASCII character that is missing from the set without being listed as an
 * exception, if there is exactly one.
 */
function alsoLeftOut(set: readonly Interval[], excepted: readonly string[]): string | undefined {
  const visible = Array.from({ length: 0x7e - 0x20 }, (_, index) => 0x21 + index);
  const missing = visible.filter(
    (value) => !contains(set, value) && !excepted.includes(characterOf(value)),
  );
  return missing.length === 1 ? characterOf(missing[0]!) : undefined;
}

function describeCharacter(character: string): string {
  return `${JSON.stringify(character)} (%x${hex(character.charCodeAt(0))})`;
}

/** Removes the repetitions and brackets around a set, as in `1*( ... )`. */
function setIn(expression: Expression): Expression {
  return "item" in expression ? setIn(expression.item) : expression;
}

function rangeWith(set: Expression, character: string): Expression | undefined {
  const value = character.charCodeAt(0);
  const includesValue = (node: Expression) =>
    node.kind === "range" && node.min <= value && value <= node.max;
  return nodesOf(set).find(includesValue);
}

/** What comes before an item in a list of exceptions, such as `, and the `. */
const EXCEPTED_ITEM_LEAD = /[, ]*(?:(?:and|or|the|a) )*/;
/** The ways to write a character in such a list: `<">`, `"/"`, `'/'`, `double quote` or `/`. */
const EXCEPTED_ITEM_FORMS = [
  /<(?<inAngles>")>/,
  /"(?<inDoubleQuotes>.)"/,
  /'(?<inSingleQuotes>.)'/,
  /(?<word>[a-z]+(?:[ -]quote)?)/,
  /(?<symbol>[!#$%&*+/<=>?@[\\\]^_`{|}~])/,
].map(({ source }) => source);
/** One item, such as `, and "/"`. The pattern is sticky: set `lastIndex` before using it. */
const EXCEPTED_ITEM = new RegExp(
  `${EXCEPTED_ITEM_LEAD.source}(?:${EXCEPTED_ITEM_FORMS.join("|")})(?=$|[ ,.;)])`,
  "iy",
);

/**
 * Returns the characters that a comment lists after "except", up to the first item that is not
 * understood. Upper-case names such as "CTLs" are skipped. If a condition follows, the result is
 * empty. `isComplete` means that the comment starts with "any", "all" or "every" and ends with the
 * list, so that the set should have every other character.
 */
function exceptedIn(comment: string): { excepted: string[]; isComplete: boolean } {
  const lead = phrases.beforeExceptions.pattern.exec(comment);
  if (!lead) return { excepted: [], isComplete: false };
  const excepted: string[] = [];
  let end = 0;
  EXCEPTED_ITEM.lastIndex = lead.index + lead[0].length;
  for (let item; (item = EXCEPTED_ITEM.exec(comment)); end = EXCEPTED_ITEM.lastIndex) {
    const { word = "", inAngles, inDoubleQuotes, inSingleQuotes, symbol } = item.groups ?? {};
    const character = word
      ? characterNamed(word)
      : (inAngles ?? inDoubleQuotes ?? inSingleQuotes ?? symbol);
    if (character) excepted.push(character);
    else if (phrases.startsCondition.pattern.test(word)) {
      return { excepted: [], isComplete: false };
    } else if (!/^[A-Z]{2,}s?$/.test(word)) break;
  }
  return {
    excepted,
    isComplete: phrases.startsWithAll.pattern.test(comment) && /^\.?$/.test(comment.slice(end)),
  };
}
