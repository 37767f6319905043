import { proseOf } from "../abnf/tree.js";
import { type Grammar, type PassedOver, spanIn } from "../grammar/grammar.js";
import { type Origin, originsOf, proseOrigin } from "../grammar/origins.js";
import { didYouMean } from "../grammar/suggest.js";
import type { Finding } from "../source/finding.js";
import type { Check } from "./check.js";

/** A prose value that cites a rule in another document. */
export const citedRules: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    for (const definition of rule.definitions) {
      for (const prose of proseOf(definition.expression)) {
        const origin = rule.scope.cited(prose) ? undefined : proseOrigin(prose, definition);
        if (!origin) continue;
        const finding = importFinding(
          origin.name,
          origin,
          grammar.imports.cited.get(prose)?.grammars,
          origin.name.toLowerCase() !== rule.key && !/Section/.test(prose.value),
        );
        yield { ...finding, at: spanIn(definition, prose), rule: rule.name };
      }
    }
  }
};

/** For a name from another document that did not resolve. `atHand` are the cited ones in the library. */
export function importFinding(
  name: string,
  origin: Origin | undefined,
  atHand: readonly Grammar[] = [],
  mayBeWord = false,
): Omit<Finding, "at"> {
  if (!origin) {
    return {
      code: "unresolved-import",
      message: `"=/" adds to "${name}", which must come from another document; give that with --import`,
    };
  }
  const labels = origin.citations
    .slice(0, 3)
    .map(({ label }) => label)
    .join(" or ");
  // In `<date, see RFC 1>` the first word may be plain English.
  const suggestion = didYouMean(
    name,
    atHand.flatMap(({ rules }) => rules),
  );
  if (
    origin.certainty !== "stated" ||
    !allLack(origin, atHand) ||
    (mayBeWord && !suggestion && /^[a-z]+$/.test(name))
  ) {
    const source =
      origin.certainty === "stated" ? `comes from ${labels}` : `seems to come from ${labels}`;
    const advice =
      atHand.length > 0
        ? "but was not found there"
        : "and was not checked; give that with --import or --library";
    return { code: "unresolved-import", message: `"${name}" ${source}, ${advice}` };
  }
  return { code: "import-missing", message: `${labels} has no rule "${name}"${suggestion}` };
}

/** A document that was not read in full, or that borrows the name in its turn, does not lack it. */
export function allLack({ name, citations }: Origin, atHand: readonly Grammar[]): boolean {
  const key = name.toLowerCase();
  const mayHide = ({ fragment, why }: PassedOver) =>
    why === "older-notation" || fragment.definitions.some((one) => one.key === key);
  const lacks = (grammar: Grammar) =>
    grammar.rules.length > 0 && !originsOf(grammar).has(key) && !grammar.passedOver.some(mayHide);
  return atHand.length >= citations.length && atHand.every(lacks);
}
