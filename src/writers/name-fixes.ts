// Builds the fixes for findings about rule names. For example, they correct a typo in a name,
// change `my_rule` to `my-rule`, or add `host = <to be defined>` for an undefined name.

import type { Token } from "../abnf/tokens.js";
import { allFragments, type Grammar } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Use } from "../grammar/resolution.js";
import { type Fragment, type LocatedDefinition, spansBlocks } from "../readers/fragment.js";
import { isIllustrationOrVariant } from "../judge/variants.js";
import { isEditable } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached, groupBy } from "../source/collections.js";
import { lineEnd } from "../source/file.js";
import type { Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";

/** Never marked as safe: even a difference in letter case may mean that another rule was meant. */
export function renameFixes(uses: readonly Use[], text: string): Fix[] {
  const changes = uses.map(
    ({ definition, start, end }) => [definition.fragment.text, { start, end, text }] as const,
  );
  if (!changes.every((change) => canRewrite(...change))) return [];
  return [
    {
      title: `Change to "${text}"`,
      safe: false,
      edits: changes.map((change) => rewrite(...change)),
    },
  ];
}

/** Replaces the underscores in a rule's name with hyphens, in every definition and use. */
export function hyphenateFix(
  grammar: Grammar,
  definition: LocatedDefinition,
  name: string,
): Fix | undefined {
  const { document, scope } = grammar;
  const places = tokensByKey(grammar).get(definition.key)!;
  const changes = places.flatMap(({ fragment, token }) =>
    Array.from(token.text.matchAll(/_/g), ({ index }) => {
      const start = token.start + index;
      return [fragment.text, { start, end: start + 1, text: "-" }] as const;
    }),
  );
  const isTaken =
    scope.lookup(name) !== undefined || grammar.imports.resolved.has(name.toLowerCase());
  if (isTaken || !isEditable(document) || !changes.every((one) => canRewrite(...one))) {
    return undefined;
  }
  const isNamedOutside =
    document.directives.some(({ words }) => words.includes(definition.name)) ||
    [...document.mentions("named"), ...document.mentions("code")].some(
      (mention) => mention.name === definition.name,
    );
  const isInDefiniteGrammar = ({ fragment }: (typeof places)[number]) =>
    fragment.isCertain && !isIllustrationOrVariant(fragment);
  return {
    title: `Rename to "${name}"`,
    safe: !isNamedOutside && places.every(isInDefiniteGrammar),
    edits: changes.map((change) => rewrite(...change)),
  };
}

const nameTokensCache = new Cache<Grammar, Map<string, { fragment: Fragment; token: Token }[]>>();

function tokensByKey(grammar: Grammar) {
  return cached(nameTokensCache, grammar, () => {
    const tokens = allFragments(grammar).flatMap((fragment) =>
      fragment.definitions.flatMap(({ tokens }) => tokens.map((token) => ({ fragment, token }))),
    );
    return groupBy(tokens, ({ token }) => token.text.replace(/^<(.*)>$/, "$1").toLowerCase());
  });
}

/** Adds the undefined rule after the rule that uses it, as a stub or as an import from `rfc`. */
export function addRuleFixes({ name, definition }: Use, rfc?: string): Fix[] {
  const [prose, title] = rfc
    ? [`${name}, see [${rfc.toUpperCase()}]`, `Import "${name}" from ${rfcLabel(rfc)}`]
    : ["to be defined", `Create the rule "${name}"`];
  const { text } = definition.fragment;
  const end = lineEnd(text.text, definition.end);
  const change = {
    start: end,
    end,
    text: `\n${" ".repeat(definition.indent)}${name} = <${prose}>`,
  };
  if (
    !canRewrite(text, change) ||
    spansBlocks(definition) ||
    !isEditable(definition.fragment.document)
  ) {
    return [];
  }
  return [{ title, safe: false, edits: [rewrite(text, change)] }];
}
