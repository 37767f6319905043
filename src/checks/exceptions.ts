import { characterNamed } from "../abnf/character-names.js";
import { hex } from "../abnf/characters.js";
import { commentOn } from "../abnf/remarks.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { charactersOf } from "../language/characters.js";
import { contains, termOfExpression, type Interval } from "../language/term.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

/** A set of characters must leave out what its comment or its name says that it does. */
export const exceptions: Check = function* ({ grammar }) {
  for (const { rule, definition } of allDefinitions(grammar)) {
    if (definition.broken || definition.incremental) continue;
    const named = /(?:^|-)(?:not?|non)-?([a-z]+)(?:-char)?$/i.exec(definition.name)?.[1];
    const [claimant, { excepted, isWhole }] = characterNamed(named ?? "")
      ? ["name", { excepted: [characterNamed(named!)!], isWhole: false }]
      : ["comment", exceptedIn(commentOn(definition))];
    if (excepted.length === 0) continue;
    const node = setIn(definition.expression);
    const set = charactersOf(termOfExpression(rule, node, new Map()));
    const kept = set && excepted.find((character) => contains(set, character.charCodeAt(0)));
    // Beside the name of a set, "except" is how the author narrows it.
    const holder = kept && rangeWith(node, kept);
    const lost = set && !kept && isWhole ? alsoLeftOut(set, excepted) : undefined;
    if (lost) {
      const message = `this leaves out ${describeCharacter(lost)} too, which the comment does not list`;
      yield {
        code: "comment-mismatch",
        rule: definition.name,
        at: spanIn(definition, node),
        message,
      };
    }
    if (!holder) continue;
    const gaps = set.slice(1).flatMap(([low], at) => (low - set[at]![1] === 2 ? low - 1 : []));
    const instead = gaps.find(
      (value) =>
        Math.abs(value - kept.charCodeAt(0)) === 1 && !excepted.includes(characterOf(value)),
    );
    const hint = instead ? `; it leaves out ${describeCharacter(characterOf(instead))}` : "";
    const message = `the ${claimant} leaves out ${describeCharacter(kept)}, but this matches it${hint}`;
    const at = spanIn(definition, holder);
    yield { code: "comment-mismatch", rule: definition.name, at, message };
  }
};

const characterOf = String.fromCharCode;

/** The one visible character that a set of nearly all of them lacks, beside those that it should. */
function alsoLeftOut(set: readonly Interval[], excepted: readonly string[]): string | undefined {
  const visible = Array.from({ length: 0x7e - 0x20 }, (_, index) => 0x21 + index);
  const lacking = visible.filter(
    (value) => !contains(set, value) && !excepted.includes(characterOf(value)),
  );
  return lacking.length === 1 ? characterOf(lacking[0]!) : undefined;
}

function describeCharacter(character: string): string {
  return `${JSON.stringify(character)} (%x${hex(character.charCodeAt(0))})`;
}

/** The set of a rule such as `1*( ... )`. */
function setIn(expression: Expression): Expression {
  return "item" in expression ? setIn(expression.item) : expression;
}

function rangeWith(set: Expression, character: string): Expression | undefined {
  const value = character.charCodeAt(0);
  const holds = (node: Expression) =>
    node.kind === "range" && node.min <= value && value <= node.max;
  return nodesOf(set).find(holds);
}

const EXCEPTED_ITEM =
  /[, ]*(?:(?:and|or|the|a) )*(?:<(")>|"(.)"|'(.)'|([a-z]+(?:[ -]quote)?)|([!#$%&*+/<=>?@[\\\]^_`{|}~]))(?=$|[ ,.;)])/iy;

/**
 * The characters listed after "except", as far as the list can be read, and if nothing qualifies it.
 * It `isWhole` if the comment speaks of all characters, and has no more after the list.
 */
function exceptedIn(comment: string): { excepted: string[]; isWhole: boolean } {
  const lead = phrases.beforeExceptions.pattern.exec(comment);
  const excepted: string[] = [];
  let end = 0;
  EXCEPTED_ITEM.lastIndex = lead ? lead.index + lead[0].length : Infinity;
  for (let item; (item = EXCEPTED_ITEM.exec(comment)); end = EXCEPTED_ITEM.lastIndex) {
    const word = item[4];
    const character = word ? characterNamed(word) : (item[1] ?? item[2] ?? item[3] ?? item[5]);
    if (character) excepted.push(character);
    else if (/^(when|unless|if|as|at|in|followed|preceded|where)$/i.test(word!)) {
      return { excepted: [], isWhole: false };
    } else if (!/^[A-Z]{2,}s?$/.test(word!)) break;
  }
  return {
    excepted,
    isWhole: /^(any|all|every)/i.test(comment) && /^\.?$/.test(comment.slice(end)),
  };
}
