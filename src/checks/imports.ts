import { proseOf } from "../abnf/tree.js";
import { type Grammar, spanIn } from "../grammar/grammar.js";
import { type Origin, originsOf, proseOrigin } from "../grammar/origins.js";
import type { Finding } from "../source/finding.js";
import type { Check } from "./check.js";
import { didYouMean } from "./suggest.js";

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
  // A document that we could not read in full, or that borrows the name in its turn, does not lack it.
  const key = name.toLowerCase();
  const lacks = (grammar: Grammar) =>
    grammar.rules.length > 0 &&
    !originsOf(grammar).has(key) &&
    !grammar.passedOver.some(
      ({ fragment, why }) =>
        why === "older-notation" || fragment.definitions.some((one) => one.key === key),
    );
  if (
    origin.certainty !== "stated" ||
    atHand.length < origin.citations.length ||
    !atHand.every(lacks)
  ) {
    const source =
      origin.certainty === "stated" ? `comes from ${labels}` : `seems to come from ${labels}`;
    const advice =
      atHand.length > 0
        ? "but was not found there"
        : "and was not checked; give that with --import or --library";
    return { code: "unresolved-import", message: `"${name}" ${source}, ${advice}` };
  }
  return {
    code: "import-missing",
    message: `${labels} has no rule "${name}"${didYouMean(
      name,
      atHand.flatMap(({ rules }) => rules),
    )}`,
  };
}
