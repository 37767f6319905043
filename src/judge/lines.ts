// Decides what to do with the lines of an accepted untagged block that are not clearly rules. For
// example, `id = the name of the sender` is kept as a prose value, and `n = n + 1` is dropped.

import { coreNames } from "../abnf/core.js";
import { isFunctionWord } from "../abnf/sentences.js";
import { syntaxError, asGuess, replacementRepair, layoutProblem } from "../abnf/problems.js";
import { isCode, type Token } from "../abnf/tokens.js";
import { Definition } from "../abnf/tree.js";
import { isAbnfType } from "../readers/document.js";
import type { ParsedBlock } from "../readers/fragment.js";
import { signal } from "../source/signal.js";
import { type Traits, traitsOf } from "./traits.js";

interface LineInBlock {
  readonly traits: Traits;
  /** The keys that the grammar defines. */
  readonly defined: ReadonlySet<string>;
  /** The keys that the grammar uses. */
  readonly used: ReadonlySet<string>;
}

export const lineSignals = {
  inWords: signal(
    "defined-in-words",
    "the rule is defined by a phrase",
    ({ traits, defined }: LineInBlock) => {
      const code = traits.definition.tokens.filter(isCode).slice(2);
      const isWord = (token?: Token) =>
        token?.kind === "name" &&
        !defined.has(token.text.toLowerCase()) &&
        !coreNames.has(token.text);
      if (!code.some((token) => isWord(token) && isFunctionWord(token.text))) return false;
      const hasThreeWordsInRow = code.some((_, at) =>
        [0, 1, 2].every((next) => isWord(code[at + next])),
      );
      // Words after a comment are more likely the rest of that comment, with the ";" missing.
      const hasCodeAfterComment = traits.definition.tokens.some(
        (token) => !isCode(token) && token.start < (code.at(-1)?.start ?? 0),
      );
      return hasThreeWordsInRow && !hasCodeAfterComment;
    },
  ),
  needed: signal(
    "needed-line",
    "the grammar uses the name that it defines",
    ({ traits: { definition, vetoed }, used, defined }: LineInBlock) =>
      !vetoed && used.has(definition.key) && !defined.has(definition.key),
  ),
  broken: signal(
    "broken-line",
    "it has a rule-like name or a string, like the rules around it",
    ({ traits: { definition, objection } }: LineInBlock) =>
      (objection!.instead === "formula" || objection!.instead === "words") &&
      definition.tokens[0]!.end < definition.tokens[1]!.start &&
      (/[a-z]-[a-z]/i.test(definition.name) ||
        definition.tokens.some(
          ({ kind, text }) =>
            (kind === "string" && text.startsWith('"')) || text === "<" || text === '"',
        )) &&
      !definition.tokens.some(({ text }) => text === "{" || text === "'" || text === "&"),
  ),
};

/**
 * Cleans up the untagged blocks: a definition in words becomes a prose value, and a definition that
 * is not a rule is moved to `strays`.
 */
export function withOnlyRules(all: readonly ParsedBlock[]): ParsedBlock[] {
  if (all.every(({ block }) => isAbnfType(block.type))) return [...all];
  const traits = all.map(({ definitions }) => definitions.map(traitsOf));
  const rules = traits.flat().filter(({ objection }) => !objection);
  const defined = new Set(rules.map(({ definition }) => definition.key));
  const used = new Set(rules.flatMap(({ uses }) => uses));
  return all.map((parsed, index) => {
    if (isAbnfType(parsed.block.type)) return parsed;
    const strays = [...parsed.strays];
    const definitions = traits[index]!.flatMap((one) => {
      const { definition, objection } = one;
      const subject = { traits: one, defined, used };
      if (objection && !lineSignals.needed.holds(subject) && !lineSignals.broken.holds(subject)) {
        strays.push({
          ...syntaxError(definition.tokens[0]!, `"${definition.name}" was not treated as a rule`),
          skipped: objection.reason,
        });
        return [];
      }
      return objection?.instead === "words" || lineSignals.inWords.holds(subject)
        ? withProseBody(definition, parsed)
        : definition;
    });
    return { ...parsed, definitions, strays };
  });
}

function withProseBody(definition: Definition, { text, notation }: ParsedBlock): Definition {
  const code = definition.tokens.filter(isCode).slice(2);
  const range = { start: code[0]!.start, end: code.at(-1)!.end };
  const value = text.text.slice(range.start, range.end).replace(/\s+/g, " ").replace(/[<>]/g, "");
  const message = `"${definition.name}" is defined in words; a prose value needs angle brackets`;
  const problem = layoutProblem(
    range,
    message,
    asGuess(replacementRepair(range, `<${value}>`, "Make it a prose value")),
  );
  const problemsBeforeBody = definition.problems.filter(({ start }) => start < range.start);
  return new Definition(definition.tokens, () => ({
    expression: { kind: "prose", value, ...range },
    problems: [
      ...problemsBeforeBody,
      notation === "older" ? { ...problem, kind: "allowed" } : problem,
    ],
    broken: problemsBeforeBody.some(({ kind }) => kind === "error"),
  }));
}
