// Builds the HTML page for `rfc-abnf view`. It has three tabs: the specification, its ABNF rules
// and its attachments.

import { sha256 } from "@noble/hashes/sha2.js";
import { basename, extname } from "pathe";
import { runChecks } from "../actions/check.js";
import { throwFirstFinding } from "../actions/results.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Draft } from "../grammar/load.js";
import { toBase64, utf8Of } from "../source/bytes.js";
import { reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { collect, collectFormats } from "../writers/collect.js";
import { attachmentsOf, safeName } from "../writers/extract.js";
import { attachmentsTab } from "./attachments.js";
import { client } from "./client.js";
import { articleOf } from "./content/article.js";
import type { Article } from "./content/content.js";
import { Html, markup } from "./html.js";
import { PageIds } from "./places.js";
import { type RulesTab, rulesTab } from "./rules.js";
import { specification } from "./specification.js";
import style from "./style.css";

/**
 * A draft with errors still gets a page, which shows them. Only malformed XML is refused, because
 * it has no text to show.
 */
export function renderPage(draft: Draft, host: Host): string {
  throwFirstFinding(draft.findings.filter(({ code }) => code === "malformed-document"));
  return page(draft.grammar, articleOf(draft.grammar.document, host), runChecks(draft));
}

/** A self-contained page. Its Content Security Policy allows only its own script and style. */
function page(grammar: Grammar, article: Article, findings: RulesTab["findings"]): string {
  const { document } = grammar;
  const name = basename(document.file.path);
  const stem = safeName(basename(name, extname(name)));
  const own = ownRules(grammar);
  const rules = [...reachable(own, usesOf)];
  const pageIds = new PageIds(rules, document.sections(), article.content);
  const attachments = attachmentsOf(document);
  const collected = {
    name: `${stem}.abnf`,
    text: collectFormats.abnf(collect(grammar, {}).entries),
  };
  const script = `(${client.toString()})()`;
  const hash = (text: string) => `'sha256-${toBase64(sha256(utf8Of(text)))}'`;
  const policy = `default-src 'none'; img-src data:; style-src ${hash(style)}; script-src ${hash(script)}; base-uri 'none'; form-action 'none'`;
  const title = article.title ?? name;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="rfc-abnf">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="x-dns-prefetch-control" content="off">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Html(style)}</style>
</head>
<body>
<header><h1>${title}</h1>
<nav aria-label="Parts of this page"><a href="#specification">Specification</a><a href="#abnf">ABNF <small>${own.length}</small></a><a href="#attachments">Attachments <small>${attachments.length}</small></a></nav>
</header>
<main>
<section id="specification" aria-label="Specification">${specification(grammar, article.content, pageIds)}</section>
<section id="abnf" aria-label="ABNF">${rulesTab({ grammar, rules, findings, collected }, pageIds)}</section>
<section id="attachments" aria-label="Attachments">${attachmentsTab(attachments, stem)}</section>
</main>
<script>${new Html(script)}</script>
</body>
</html>
`.markup;
}
