import { type Grammar, ruleCount, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Resolution } from "../grammar/resolution.js";
import { isStated } from "../judge/claims.js";
import { spellDirective } from "../readers/directives.js";
import type { Mention } from "../readers/document.js";
import { plural } from "../source/words.js";
import type { Check } from "./check.js";

/**
 * Whether an earlier revision defined a name that is still used and now has no source. Prose can
 * give it a source only by naming an RFC that really defines it.
 */
export function isLost({ name, source, cited }: Resolution, earlier: Grammar | undefined): boolean {
  const rule = cited ? undefined : earlier?.own(name);
  if (!rule || rule.extension || !rule.definitions[0].fragment.sure) return false;
  if (source.kind !== "rfc") return source.kind === "none";
  const { claim, rfc } = source;
  if (!claim?.citation.document) return true;
  return !isStated(claim) && !(claim.isInOneSentence && claim.citation.document === rfc);
}

/** A typo in a fence or a tag can hide a whole grammar, and then no other check has anything to say. */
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

export const lostRule: Check = function* ({ grammar: { imports, document }, earlier }) {
  for (const need of imports.resolved.values()) {
    if (!isLost(need, earlier)) continue;
    const { name, source, uses } = need;
    const [at, ...others] = uses.map((use) => spanIn(use.definition, use));
    const directive = spellDirective(document, `external ${name}`);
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

/** A rename seldom reaches the prose by itself. */
export const removedRule: Check = function* ({ grammar, earlier }) {
  const { document, scope, body, imports } = grammar;
  if (!earlier) return;
  const isGone = (name: string, key = name.toLowerCase()) =>
    earlier.body.get(key)?.[0]!.name === name &&
    !body.has(key) &&
    !imports.resolved.has(key) &&
    (!scope.lookup(name) || grammar.own(name) !== undefined);
  if (!earlier.rules.some(({ name }) => isGone(name))) return;
  const { text } = document.source;
  const isDelimited = ({ at, end }: Mention) =>
    /(?:["“'‘<]|&lt;|&quot;)$/.test(text.slice(Math.max(0, at - 6), at)) &&
    /^(?:["”'’>]|\\>|&gt;|&quot;)/.test(text.slice(end, end + 6));
  const mentions = [
    ...document.mentions("code"),
    ...document.mentions("link"),
    ...document.mentions("word").filter(isDelimited),
    ...document.mentions("bracketed"),
  ];
  for (const { name, nameAt } of mentions) {
    if (!isGone(name)) continue;
    yield {
      code: "removed-rule",
      rule: name,
      at: document.source.span(nameAt, nameAt + name.length),
      message: `the rule "${name}" was removed, but the text still names it`,
    };
  }
};
