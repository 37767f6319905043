// Classifies tokens for syntax highlighting. In `id = 1*DIGIT`, `id` is a "definition" and `DIGIT`
// is "core".

import type { Token } from "../abnf/tokens.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { isBuiltIn } from "./core.js";
import { allDefinitions, type Grammar } from "./grammar.js";
import type { Rule } from "./rule.js";

export interface Highlight {
  readonly token: Token;
  readonly kind:
    | "definition"
    | "use"
    | "core"
    | "unresolved"
    | "comment"
    | "string"
    | "number"
    | "prose"
    | "operator";
  /** For a name, the rule that it refers to. */
  readonly rule?: Rule;
  readonly definition?: LocatedDefinition;
}

const ruleByDefinitionCache = new Cache<Grammar, ReadonlyMap<LocatedDefinition, Rule>>();

/** Classifies each token of a fragment, in source order. */
export function highlightsOf(grammar: Grammar, fragment: Fragment): Highlight[] {
  const rules = cached(
    ruleByDefinitionCache,
    grammar,
    () => new Map(allDefinitions(grammar).map(({ rule, definition }) => [definition, rule])),
  );
  const inRules = fragment.definitions.flatMap((definition) =>
    highlightDefinition(rules.get(definition)!, definition),
  );
  const comments = fragment.comments.map((token): Highlight => ({ token, kind: "comment" }));
  return [...inRules, ...comments].sort((a, b) => a.token.start - b.token.start);
}

export function highlightDefinition(owner: Rule, definition: LocatedDefinition): Highlight[] {
  return definition.tokens.map((token, index): Highlight => {
    // The name is looked up, so that in a collected copy it refers to the rule in the body.
    const rule =
      index === 0 || token.kind === "name"
        ? owner.scope.lookup(index === 0 ? definition.name : token.text)
        : undefined;
    if (index === 0) return { token, kind: "definition", rule: rule ?? owner, definition };
    if (token.kind === "name") {
      return rule
        ? { token, kind: isBuiltIn(rule) ? "core" : "use", rule, definition }
        : { token, kind: "unresolved", definition };
    }
    const { kind } = token;
    return {
      token,
      definition,
      kind:
        kind === "comment" || kind === "string" || kind === "number" || kind === "prose"
          ? kind
          : "operator",
    };
  });
}
