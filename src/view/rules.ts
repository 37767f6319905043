import { type Grammar, isOwn } from "../grammar/grammar.js";
import { usersIn, usesOf } from "../grammar/graph.js";
import { highlightDefinition } from "../grammar/highlight.js";
import type { Rule } from "../grammar/rule.js";
import { agrees } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { generate } from "../language/generate.js";
import { groupBy } from "../source/collections.js";
import { InputError } from "../source/error.js";
import { type Finding, messageOf, type RatedFinding } from "../source/finding.js";
import { blockOfRule, originOf } from "../writers/anchors.js";
import { highlighted } from "./code.js";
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

export function rulesTab({ grammar, rules, findings, collected }: RulesTab, places: PageIds): Html {
  const users = usersIn(rules, usesOf);
  const byRule = groupBy(findings, (finding) => ruleOfFinding(grammar, finding));
  const drifted = groupBy(
    grammar.collections
      .flatMap((collection) => crossCheck(grammar, collection).pairings)
      .filter(({ agreement }) => agreement && !agrees(agreement)),
    ({ original }) => original,
  );
  const links = (label: string, others: readonly Rule[] = []) =>
    others.length > 0 &&
    markup`<dt>${label}</dt><dd>${joinParts(
      others.map((other) => markup`<a href="#${places.idOf(other)}">${other.name}</a>`),
      ", ",
    )}</dd>`;
  const troubleOf = (rule: Rule) =>
    (["error", "warning"] as const).find((severity) =>
      byRule.get(rule)?.some((finding) => finding.severity === severity),
    );

  const cards = rules.map((rule) => {
    const copies = drifted
      .get(rule)
      ?.map(({ copy }) => markup`<h4>In the collected grammar</h4>${ruleHtml(copy, places)}`);
    const samples = samplesOf(rule).map((text) => markup`<code>${text}</code>`);
    return markup`<section class="rule" id="${places.idOf(rule)}" data-name="${rule.key}">
<h3><a href="#${places.idOf(rule)}">${rule.name}</a> <small>${ruleSourceHtml(grammar, rule, places)}</small></h3>
${findingList(byRule.get(rule))}${copies && markup`<h4>In the body</h4>`}${ruleHtml(rule, places)}${copies}
<div class="scroll">${diagramOf(rule, places)}</div>
<dl>${links("Uses", usesOf(rule))}${links("Used by", users.get(rule))}${samples.length > 0 && markup`<dt>Matches</dt><dd class="samples">${samples}</dd>`}</dl>
</section>`;
  });
  const index = rules
    .toSorted((a, b) => (a.key < b.key ? -1 : 1))
    .map(
      (rule) =>
        markup`<li data-name="${rule.key}"><a href="#${places.idOf(rule)}">${rule.name}</a>${troubleOf(rule) && markup` <span class="${troubleOf(rule)}">${troubleOf(rule)}</span>`}</li>`,
    );
  const general = findingList(byRule.get(undefined));
  if (rules.length === 0) {
    return markup`<article><h2>ABNF</h2>${general}<p>No ABNF was found in this document.</p></article>`;
  }
  const troubled = links("Findings in", rules.filter(troubleOf));
  return markup`<nav class="side" aria-label="Rules"><details open><summary>Rules</summary><ul>${index}</ul></details></nav>
<article><h2>ABNF</h2>
<p class="tools"><input id="filter" type="search" placeholder="Filter rules" aria-label="Filter rules by name" hidden> <output id="filter-count" for="filter"></output>
<a class="button" download="${collected.name}" href="${dataUrl("text/plain;charset=utf-8", collected.text)}">Save ${collected.name}</a></p>
${troubled && markup`<dl class="troubled">${troubled}</dl>`}${general}${cards}</article>`;
}

/** The rule whose text a finding is in, or else the one that it names. */
function ruleOfFinding(grammar: Grammar, { at, rule, code }: Finding): Rule | undefined {
  if (rule !== undefined && code !== "case-mismatch" && grammar.own(rule)) return grammar.own(rule);
  for (const { text, definitions, block } of grammar.fragments) {
    const offset = text.offsetOf(at.file.path, at.start);
    const definition =
      offset === undefined
        ? undefined
        : definitions.find(({ start, end }) => start <= offset && offset <= end);
    if (definition) return grammar.own(definition.name, block.name ?? "");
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

function ruleHtml(rule: Rule, places: PageIds): Html {
  const texts = rule.definitions.map((definition) =>
    highlighted(
      definition.fragment.text.text,
      highlightDefinition(rule, definition),
      places,
      definition,
    ),
  );
  return markup`<pre class="abnf">${joinParts(texts, "\n")}</pre>`;
}

function ruleSourceHtml(grammar: Grammar, rule: Rule, places: PageIds): Part {
  if (!isOwn(grammar, rule)) return `from ${originOf(rule)}`;
  const block = blockOfRule(rule);
  const number = places.numberOf(block.section);
  const label = block.section
    ? `${number ? `${number}. ` : ""}${block.section.title}`
    : "in the document";
  const id = places.idOf(block) ?? places.idOf(block.section);
  return [
    id ? markup`<a href="#${id}">${label}</a>` : label,
    rule.grammarName && ` (${rule.grammarName})`,
  ];
}

/** Without a bound, each rule would take time in step with all that it reaches. */
const SAMPLE_REACH = { terms: 60, steps: 1500 };

/** The four that read best of a larger number. */
function samplesOf(rule: Rule): string[] {
  const oddity = (text: string) =>
    (4 * text.replace(/[ -~]/g, "").length + text.replace(/[\w.:/=-]/g, "").length / 2 + 3) /
      (Math.min(text.length, 12) + 3) +
    text.length / 60;
  try {
    const texts = generate(rule, 12, 1, SAMPLE_REACH)
      .map(({ text }) => text)
      .filter((text) => text.length <= 80 && text !== `<${rule.name}>`);
    const best = texts
      .sort((a, b) => oddity(a) - oddity(b))
      .slice(0, 4)
      .sort((a, b) => a.length - b.length);
    return best.map((text) => (/^$|^\s|\s$|\p{C}/u.test(text) ? JSON.stringify(text) : text));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
