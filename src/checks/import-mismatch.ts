// Reports an import that resolves, but probably not to what the author meant:
//
//     host = <host, see RFC 3986>
//     port = <host, see RFC 3986>   ; copied from the line above, and not fully edited

import { type Grammar, ruleSpan, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Resolution, Use } from "../grammar/resolution.js";
import { similarUnusedRule } from "../grammar/suggest.js";
import { isStated } from "../judge/claims.js";
import { identityOf } from "../readers/citations.js";
import { ancestry } from "../readers/document.js";
import { sectionNumbers } from "../readers/sections.js";
import { phrases } from "../source/english.js";
import type { Finding } from "../source/finding.js";
import type { Check } from "./check.js";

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
      : accidentalImport(one, use, grammar);
    const rule = use.definition.name;
    if (problem) {
      yield { code: "import-mismatch", rule, at: spanIn(use.definition, use), ...problem };
    }
  }
};

type ImportProblem = Pick<Finding, "message" | "related">;

/** Finds a copy-and-paste mistake: `port = <host, see [URI]>` beside `host = <host, see [URI]>`. */
function copiedName(
  { name, rule }: Resolution,
  use: Use,
  imports: Resolution[],
): ImportProblem | undefined {
  const key = name.toLowerCase();
  const { definition } = use;
  const neighbours = imports
    .filter((other) => other.cited && other.name === name)
    .map((other) => other.uses[0]?.definition.key)
    .filter((other) => other !== definition.key);
  // `uri-host = <host, ...>` is a deliberate alias, and so is a name that the RFC does not have.
  const isAlias =
    definition.key.includes(key) ||
    (rule ? !rule.scope.lookup(definition.name) : !neighbours.includes(key));
  if (neighbours.length === 0 || isAlias || definition.expression.kind !== "prose") {
    return undefined;
  }
  return {
    message: `"${definition.name}" imports "${name}", which has its own import; did you mean <${definition.name}, ...>?`,
  };
}

/** Finds a prose value that cites the right RFC, but a section that does not have the rule. */
function wrongSection(
  { name, rule, cited: proseImport }: Resolution,
  use: Use,
  rfc: string,
): ImportProblem | undefined {
  // If the cited document imports the rule from this RFC, the section is one of the cited document.
  if (proseImport?.citations.some(({ document }) => document !== rfc)) return undefined;
  const prose = use.definition.fragment.text.text.slice(use.start, use.end);
  const cited = phrases.citesSection.pattern.exec(prose)?.groups?.number;
  const definitions = rule ? [...rule.definitions, ...rule.restatements] : [];
  const document = definitions[0]?.fragment.document;
  if (!cited || !document || identityOf(document).self !== rfc) return undefined;
  const sections = document.sections();
  const numbers = sectionNumbers(sections);
  const definingSections = definitions.flatMap(({ fragment }) =>
    ancestry(fragment.block.section).flatMap((section) => numbers.get(section) ?? []),
  );
  // It is also correct to cite a section that repeats the rule, or that explains it by name.
  const namesRule = sections.some(
    (section) =>
      ancestry(section).some((outer) => numbers.get(outer) === cited) &&
      new RegExp(`(?<![\\w-])${name}\\s+=|["<]${name}[">]`, "i").test(
        document.source.text.slice(section.at, section.end),
      ),
  );
  if (definingSections.length === 0 || definingSections.includes(cited) || namesRule) {
    return undefined;
  }
  return {
    message: `${rfcLabel(rfc)} defines "${name}" in section ${definingSections[0]}, not in ${cited}`,
  };
}

/**
 * Finds a typo that resolves by accident: the author meant a rule of this document, but the
 * mistyped name exists in an RFC that is cited for another reason.
 */
function accidentalImport(
  { name, source }: Resolution,
  use: Use,
  grammar: Grammar,
): ImportProblem | undefined {
  if (source.kind !== "rfc" || (source.claim && isStated(source.claim))) return undefined;
  const meant = similarUnusedRule(grammar, use);
  if (!meant || meant.name.length > name.length + 1 || !use.definition.fragment.tagged) {
    return undefined;
  }
  return {
    message: `"${name}" is taken from ${rfcLabel(source.rfc)}, and nothing uses "${meant.name}"; did you mean that?`,
    related: [{ message: "the unused rule", at: ruleSpan(meant) }],
  };
}
