// Renders the "ABNF" tab of the page: one card for each rule, with its findings, its definition, a
// railroad diagram, links to related rules and sample matches.

import { type Grammar, isOwn } from "../grammar/grammar.js";
import { reverseEdges, usesOf } from "../grammar/graph.js";
import { highlightDefinition } from "../grammar/highlight.js";
import type { Rule } from "../grammar/rule.js";
import { agrees } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { generateIfPossible } from "../language/generate.js";
import { groupBy } from "../source/collections.js";
import { type Finding, messageOf, type RatedFinding } from "../source/finding.js";
import { blockOfRule, originOf } from "../writers/anchors.js";
import { showString } from "../source/words.js";
import { highlightedAbnf } from "./code.js";
import { dataUrl, type Html, joinParts, markup, type Part } from "./html.js";
import type { PageIds } from "./places.js";
import { diagramOf } from "./railroad.js";

export interface RulesTab {
  readonly grammar: Grammar;
  /** The document's rules, then the imported and core rules that they use. */
  readonly rules: readonly Rule[];
  readonly findings: readonly RatedFinding[];
  readonly collected: { readonly name: string; readonly text: string };
}

export function rulesTab(
  { grammar, rules, findings, collected }: RulesTab,
  pageIds: PageIds,
): Html {
  const users = reverseEdges(rules, usesOf);
  const byRule = groupBy(findings, (finding) => ruleOfFinding(grammar, finding));
  const differingCopies = groupBy(
    grammar.collections
      .flatMap((collection) => crossCheck(grammar, collection).pairings)
      .filter(({ agreement }) => agreement && !agrees(agreement)),
    ({ original }) => original,
  );
  const links = (label: string, others: readonly Rule[] = []) =>
    others.length > 0 &&
    markup`<dt>${label}</dt><dd>${joinParts(
      others.map((other) => markup`<a href="#${pageIds.idOf(other)}">${other.name}</a>`),
      ", ",
    )}</dd>`;
  const worstSeverityOf = (rule: Rule) =>
    (["error", "warning"] as const).find((severity) =>
      byRule.get(rule)?.some((finding) => finding.severity === severity),
    );

  const cards = rules.map((rule) => {
    const copies = differingCopies
      .get(rule)
      ?.map(({ copy }) => markup`<h4>In the collected grammar</h4>${ruleHtml(copy, pageIds)}`);
    const samples = samplesOf(rule).map((text) => markup`<code>${text}</code>`);
    return markup`<section class="rule" id="${pageIds.idOf(rule)}" data-name="${rule.key}">
<h3><a href="#${pageIds.idOf(rule)}">${rule.name}</a> <small>${ruleSourceHtml(grammar, rule, pageIds)}</small></h3>
${findingList(byRule.get(rule))}${copies && markup`<h4>In the body</h4>`}${ruleHtml(rule, pageIds)}${copies}
<div class="scroll">${diagramOf(rule, pageIds)}</div>
<dl>${links("Uses", usesOf(rule))}${links("Used by", users.get(rule))}${samples.length > 0 && markup`<dt>Matches</dt><dd class="samples">${samples}</dd>`}</dl>
</section>`;
  });
  const index = rules
    .toSorted((a, b) => (a.key < b.key ? -1 : 1))
    .map(
      (rule) =>
        markup`<li data-name="${rule.key}"><a href="#${pageIds.idOf(rule)}">${rule.name}</a>${worstSeverityOf(rule) && markup` <span class="${worstSeverityOf(rule)}">${worstSeverityOf(rule)}</span>`}</li>`,
    );
  const general = findingList(byRule.get(undefined));
  if (rules.length === 0) {
    return markup`<article><h2>ABNF</h2>${general}<p>No ABNF was found in this document.</p></article>`;
  }
  const rulesWithFindings = links("Findings in", rules.filter(worstSeverityOf));
  return markup`<nav class="side" aria-label="Rules"><details open><summary>Rules</summary><ul>${index}</ul></details></nav>
<article><h2>ABNF</h2>
<p class="tools"><input id="filter" type="search" placeholder="Filter rules" aria-label="Filter rules by name" hidden> <output id="filter-count" for="filter"></output>
<a class="button" download="${collected.name}" href="${dataUrl("text/plain;charset=utf-8", collected.text)}">Save ${collected.name}</a></p>
${rulesWithFindings && markup`<dl class="troubled">${rulesWithFindings}</dl>`}${general}${cards}</article>`;
}

/**
 * The rule whose card shows a finding: the rule that the finding names, or else the rule whose text
 * contains it. A "case-mismatch" finding always uses the second.
 */
function ruleOfFinding(grammar: Grammar, { at, rule, code }: Finding): Rule | undefined {
  if (rule !== undefined && code !== "case-mismatch" && grammar.ownRule(rule)) {
    return grammar.ownRule(rule);
  }
  for (const { text, definitions, block } of grammar.fragments) {
    const offset = text.offsetOf(at.file.path, at.start);
    const definition =
      offset === undefined
        ? undefined
        : definitions.find(({ start, end }) => start <= offset && offset <= end);
    if (definition) return grammar.ownRule(definition.name, block.name ?? "");
  }
  return undefined;
}

function findingList(findings: readonly RatedFinding[] | undefined): Part {
  const items = findings?.map((finding) => {
    const { severity, code, at, detail } = finding;
    return markup`<li><span class="${severity}">${severity}</span> ${messageOf(finding)}${detail && markup`: <strong>${detail}</strong>`} <small>${code}, line ${at.file.position(at.start).line}</small></li>`;
  });
  return items && markup`<ul class="findings">${items}</ul>`;
}

function ruleHtml(rule: Rule, pageIds: PageIds): Html {
  const texts = rule.definitions.map((definition) =>
    highlightedAbnf(
      definition.fragment.text.text,
      highlightDefinition(rule, definition),
      pageIds,
      definition,
    ),
  );
  return markup`<pre class="abnf">${joinParts(texts, "\n")}</pre>`;
}

function ruleSourceHtml(grammar: Grammar, rule: Rule, pageIds: PageIds): Part {
  if (!isOwn(grammar, rule)) return `from ${originOf(rule)}`;
  const block = blockOfRule(rule);
  const number = pageIds.numberOf(block.section);
  const label = block.section
    ? `${number ? `${number}. ` : ""}${block.section.title}`
    : "in the document";
  const id = pageIds.idOf(block) ?? pageIds.idOf(block.section);
  return [
    id ? markup`<a href="#${id}">${label}</a>` : label,
    rule.grammarName && ` (${rule.grammarName})`,
  ];
}

/**
 * Without limits, sampling a rule would take time proportional to all the rules that it reaches.
 */
const CARD_SAMPLING_LIMITS = { terms: 60, steps: 1500 };

/** Generates up to twelve matches of a rule, and returns the four most readable. */
function samplesOf(rule: Rule): string[] {
  // Lower is better. It penalizes non-ASCII and control characters, unusual punctuation, and texts
  // that are very short or long.
  const penalty = (text: string) =>
    (4 * text.replace(/[ -~]/g, "").length + text.replace(/[\w.:/=-]/g, "").length / 2 + 3) /
      (Math.min(text.length, 12) + 3) +
    text.length / 60;
  const texts = generateIfPossible(rule, 12, CARD_SAMPLING_LIMITS)
    .map(({ text }) => text)
    .filter((text) => text.length <= 80 && text !== `<${rule.name}>`);
  const best = texts
    .sort((a, b) => penalty(a) - penalty(b))
    .slice(0, 4)
    .sort((a, b) => a.length - b.length);
  return best.map((text) => (/^$|^\s|\s$|\p{C}/u.test(text) ? showString(text) : text));
}
