import { type Grammar, ruleSpan, spanIn } from "../grammar/grammar.js";
import { usersOf, usesOf } from "../grammar/graph.js";
import { rfcLabel } from "../grammar/published.js";
import type { Resolution, Use } from "../grammar/resolution.js";
import type { Rule } from "../grammar/rule.js";
import { nearest } from "../grammar/suggest.js";
import { isFirm } from "../judge/claims.js";
import { identityOf } from "../readers/citations.js";
import { ancestry } from "../readers/document.js";
import { sectionNumbers } from "../readers/sections.js";
import type { Finding } from "../source/finding.js";
import type { Check } from "./check.js";

/** Reports an import that resolves, but probably not to what the author meant. */
export const importMismatch: Check = function* ({ grammar }) {
  const imports = [...grammar.imports.resolved.values()];
  for (const one of imports) {
    const [use] = one.uses;
    if (!use || one.source.kind !== "rfc") continue;
    const isCopy = grammar.collections.some(({ fragments }) =>
      fragments.includes(use.definition.fragment),
    );
    if (one.cited && isCopy) continue;
    const problem = one.cited
      ? (copiedName(one, use, imports) ?? wrongSection(one, use, one.source.rfc))
      : bypassedRule(one, use, grammar);
    const rule = use.definition.name;
    if (problem) {
      yield { code: "import-mismatch", rule, at: spanIn(use.definition, use), ...problem };
    }
  }
};

type ImportProblem = Pick<Finding, "message" | "related">;

/** `port = <host, see [URI]>` beside `host = <host, see [URI]>`. */
function copiedName(
  { name }: Resolution,
  use: Use,
  imports: Resolution[],
): ImportProblem | undefined {
  const key = name.toLowerCase();
  const { definition } = use;
  const hasNeighbour = imports.some(
    (other) => other.cited && other.name === name && other.uses[0]?.definition.key === key,
  );
  // `uri-host = <host, ...>` is a deliberate alias.
  const isAlias = definition.key.includes(key) || definition.expression.kind !== "prose";
  if (!hasNeighbour || isAlias) return undefined;
  return {
    message: `"${definition.name}" imports "${name}", which has its own import; did you mean <${definition.name}, ...>?`,
  };
}

function wrongSection(
  { name, rule }: Resolution,
  use: Use,
  rfc: string,
): ImportProblem | undefined {
  const prose = use.definition.fragment.text.text.slice(use.start, use.end);
  const cited = /\b(?:Section|Appendix) ((?:\d+|[A-Z]\b)(?:\.\d+)*)/.exec(prose)?.[1];
  const definitions = rule ? [...rule.definitions, ...rule.restatements] : [];
  const document = definitions[0]?.fragment.document;
  if (!cited || !document || identityOf(document).self !== rfc) return undefined;
  const numbers = sectionNumbers(document.sections);
  const places = definitions.flatMap(({ fragment }) =>
    ancestry(fragment.block.section).flatMap((section) => numbers.get(section) ?? []),
  );
  // A section may also print a copy of the rule, or explain a rule that is defined elsewhere.
  const namesRule = document.sections.some(
    (section) =>
      ancestry(section).some((outer) => numbers.get(outer) === cited) &&
      new RegExp(`(?<![\\w-])${name}\\s+=|["<]${name}[">]`, "i").test(
        document.source.text.slice(section.at, section.end),
      ),
  );
  if (places.length === 0 || places.includes(cited) || namesRule) return undefined;
  return { message: `${rfcLabel(rfc)} defines "${name}" in section ${places[0]}, not in ${cited}` };
}

/** A typo for an own rule can be, by chance, a name in an RFC that is cited for another reason. */
function bypassedRule(
  { name, source }: Resolution,
  use: Use,
  grammar: Grammar,
): ImportProblem | undefined {
  if (source.kind !== "rfc" || (source.claim && isFirm(source.claim))) return undefined;
  const meant = unusedRuleLike(grammar, use);
  if (!meant || meant.name.length > name.length + 1 || !use.definition.fragment.tagged) {
    return undefined;
  }
  return {
    message: `"${name}" is taken from ${rfcLabel(source.rfc)}, and nothing uses "${meant.name}"; did you mean that?`,
    related: [{ message: "the unused rule", at: ruleSpan(meant) }],
  };
}

/** An unused rule whose name is one typo away from a use, or has it as its first or last part. */
export function unusedRuleLike(grammar: Grammar, { name, definition }: Use): Rule | undefined {
  const key = name.toLowerCase();
  const unused = grammar.rules.filter(
    (rule) =>
      !usersOf(grammar).has(rule) &&
      !rule.extension &&
      rule.key !== definition.key &&
      !usesOf(rule).some((used) => used.key === definition.key),
  );
  return (
    unused.find((rule) => nearest(rule.name, [{ name }])?.distance === 1) ??
    unused.find((rule) => rule.key.endsWith(`-${key}`) || rule.key.startsWith(`${key}-`))
  );
}
