// Adds anchors and links inside the ABNF blocks of a page that xml2rfc made. xml2rfc cannot mark up
// the inside of a block, so this is done afterwards, by wrapping names in <span> and <a>.

import { proseValuesOf, type Range } from "../abnf/tree.js";
import type { Grammar } from "../grammar/grammar.js";
import { type Highlight, highlightsOf } from "../grammar/highlight.js";
import type { NeedKey } from "../grammar/resolution.js";
import { proseImport } from "../judge/claims.js";
import type { Fragment } from "../readers/fragment.js";
import type { Edit } from "../source/edit.js";
import { linkTargetsOf } from "./anchors.js";

const RFC_ADDRESS = "https://www.rfc-editor.org/rfc/";
const CORE_RULES = `${RFC_ADDRESS}rfc5234#appendix-B.1`;

export function linkHtml(grammar: Grammar): Edit[] {
  const targets = linkTargetsOf(grammar);
  const ids = new Set(grammar.document.source.text.match(/(?<= id=")abnf-[\w-]+/g));

  const tagFor = (highlight: Highlight): string | undefined => {
    const { kind, rule, definition } = highlight;
    const target = rule && targets.get(rule);
    if (target && kind === "definition" && definition === rule.definitions[0]) {
      return ids.has(target) ? undefined : `<span id="${target}">`;
    }
    const address = target ? `#${target}` : addressInRfc(grammar, highlight);
    return address && `<a href="${address}">`;
  };
  return grammar.fragments.flatMap((fragment) =>
    highlightsOf(grammar, fragment).flatMap((highlight) => {
      const tag = tagFor(highlight);
      return tag ? wrapInTag(fragment, highlight.token, tag) : [];
    }),
  );
}

/** The URL of the RFC that an imported name or a prose value like `<host, see [URI]>` refers to. */
function addressInRfc(grammar: Grammar, { kind, token, definition }: Highlight) {
  const addressOf = (key: NeedKey) => {
    const source = grammar.imports.resolved.get(key)?.source;
    return source?.kind === "rfc" ? RFC_ADDRESS + source.rfc : undefined;
  };
  if (kind === "core") return CORE_RULES;
  if (kind === "use" || kind === "unresolved") return addressOf(token.text.toLowerCase());
  if (kind !== "prose") return undefined;
  const prose = proseValuesOf(definition!.expression).find(({ start }) => start === token.start);
  if (!prose) return undefined;
  const cited = proseImport(prose, definition!)?.citations.find(({ document }) => document);
  return addressOf(prose) ?? (cited && RFC_ADDRESS + cited.document);
}

/** Wraps a token in `tag`, unless the token is already the whole content of an element. */
function wrapInTag({ text }: Fragment, token: Range, tag: string): Edit[] {
  const { file, start, end } = text.span(token.start, token.end);
  const isWrapped =
    file.text[start - 1] === ">" && /^<\/(a|span)>/.test(file.text.slice(end, end + 7));
  if (isWrapped || file.text.slice(start, end).includes("<")) return [];
  const closingTag = tag.startsWith("<a") ? "</a>" : "</span>";
  return [{ file, start, end, text: tag + file.text.slice(start, end) + closingTag }];
}
