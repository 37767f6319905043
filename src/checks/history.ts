// Checks that compare a document with an earlier revision of it, to find what a change has broken.
// For example, this change is reported if a rule still uses "crate", or the prose still names it:
//
//     crate = 1*DIGIT   ; before
//     box = 1*DIGIT     ; after

import { type Grammar, ruleCount, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Resolution } from "../grammar/resolution.js";
import { formatDirective } from "../readers/directives.js";
import type { Mention } from "../readers/document.js";
import { plural } from "../source/words.js";
import type { Check } from "./check.js";

/**
 * Whether a name that is still used was defined in the earlier revision, and now has no source. An
 * RFC counts as its new source only if it really defines the name and the prose clearly cites it.
 */
export function wasDefinedEarlier(
  { name, source, cited }: Resolution,
  earlier: Grammar | undefined,
): boolean {
  const rule = cited ? undefined : earlier?.ownRule(name);
  if (!rule || rule.extension || !rule.definitions[0].fragment.isCertain) return false;
  return source.kind === "rfc" ? !source.isStatedSource() : source.kind === "none";
}

/**
 * Reports a document that had rules and now has none. A typo in a fence or a tag (`~~~ anbf`) can
 * hide the whole grammar, and then the other checks have nothing to report.
 */
export const lostGrammar: Check = function* ({ grammar, earlier, findings }) {
  const count = earlier ? ruleCount(earlier) : 0;
  if (count === 0 || grammar.rules.length > 0 || findings.length > 0) return;
  yield {
    code: "no-rules",
    severity: "warning",
    at: grammar.document.file.span(0),
    message: `this document had ${plural(count, "rule")}, and now has none; check its fences and tags`,
  };
};

/** Reports a rule that was deleted but is still used, such as "crate" in `pallet = 1*crate`. */
export const lostRule: Check = function* ({ grammar: { imports, document }, earlier }) {
  for (const resolution of imports.resolved.values()) {
    if (!wasDefinedEarlier(resolution, earlier)) continue;
    const { name, source, uses } = resolution;
    const [at, ...others] = uses.map((use) => spanIn(use.definition, use));
    const directive = formatDirective(document, `external ${name}`);
    yield {
      code: "undefined-rule",
      rule: name,
      at: at!,
      message: `"${name}" is not defined any more, but is still used; restore it, or change its uses`,
      related: others.slice(0, 3).map((other) => ({ message: "also used here", at: other })),
      remedy:
        source.kind === "rfc"
          ? `if the rule of ${rfcLabel(source.rfc)} is meant, add: ${name} = <${name}, see [${source.rfc.toUpperCase()}]>`
          : directive && `if it is now defined elsewhere, add: ${directive}`,
    };
  }
};

/** Reports prose that still names a removed rule, which is easy to forget after a rename. */
export const removedRule: Check = function* ({ grammar, earlier }) {
  const { document, scope, body, imports } = grammar;
  if (!earlier) return;
  const wasRemoved = (name: string, key = name.toLowerCase()) =>
    earlier.body.get(key)?.[0]!.name === name &&
    !body.has(key) &&
    !imports.resolved.has(key) &&
    (!scope.lookup(name) || grammar.ownRule(name) !== undefined);
  if (!earlier.rules.some(({ name }) => wasRemoved(name))) return;
  const { text } = document.source;
  const isInQuotesOrAngles = ({ at, end }: Mention) =>
    /(?:["“'‘<]|&lt;|&quot;)$/.test(text.slice(Math.max(0, at - 6), at)) &&
    /^(?:["”'’>]|\\>|&gt;|&quot;)/.test(text.slice(end, end + 6));
  const mentions = [
    ...document.mentions("code"),
    ...document.mentions("link"),
    ...document.mentions("word").filter(isInQuotesOrAngles),
    ...document.mentions("bracketed"),
  ];
  for (const { name, nameAt } of mentions) {
    if (!wasRemoved(name)) continue;
    yield {
      code: "removed-rule",
      rule: name,
      at: document.source.span(nameAt, nameAt + name.length),
      message: `the rule "${name}" was removed, but the text still names it`,
    };
  }
};
