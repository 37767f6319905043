// Finds the code blocks that are written as XML or HTML elements inside Markdown, such as
// `<sourcecode type="abnf">` or `<pre class="abnf">`.

import { lazy } from "../../source/collections.js";
import type { MappedText } from "../../source/mapped.js";
import { type Block, type Section, widthFor } from "../document.js";
import type { Includer } from "../includes.js";
import { Entities } from "../xml/entities.js";
import { attributesOf } from "../xml/markup.js";
import { blockContent } from "../xml/text.js";
import type { Node } from "./nodes.js";

/** Matches `<pre>a = b</pre>` or `<artwork src="a"/>`. Comments are matched to skip them. */
const CODE_ELEMENT =
  /<!--[^]*?(?:-->|$)|(?<tag><(?<element>sourcecode|artwork|pre)\b[^<>]*>)(?:(?<=\/>)|(?<inner>[^]*?)(?:<\/\k<element>\s*>|$))/g;

/**
 * An inline HTML start tag with attributes, such as `<a href=#crate>`, that is closed on the same
 * line. These are removed before the content is read as XML, because HTML attributes need neither
 * quotes nor a value.
 */
const INLINE_HTML_START_TAG =
  /<(a|dfn|code|span|b|i|em|strong|var|ins|del|mark)\s[^<>]*>(?=[^\n]{0,200}?<\/\1>)/g;

/** Matches `<pre lang="abnf` or `<pre><code class="language-abnf`. */
const PRE_LANGUAGE =
  /^<pre\b[^>]*?(?:>\s*<code\b[^>]*?)?\s(?:class|lang)=["']?(?:language-)?(?<language>[\w-]+)/;

/** The blocks in a node of raw RFC XML or HTML. */
export function elementsIn(
  source: MappedText,
  node: Node,
  section: Section | undefined,
  includer: Includer,
): Block[] {
  return [...source.text.slice(node.at, node.end).matchAll(CODE_ELEMENT)].flatMap(
    ({ 0: whole, groups, index }) => {
      const { tag, element = "", inner = "" } = groups ?? {};
      if (!tag) return [];
      const at = node.at + index;
      const contentAt = at + tag.length;
      const span = source.span(at, contentAt);
      const entities = new Entities(true);
      const attributes = attributesOf(tag, (value) => entities.decode(value, span));
      const language = PRE_LANGUAGE.exec(whole)?.groups?.language;
      const { type = language ?? "", name, anchor } = attributes;
      const content = lazy(() =>
        blockContent(
          source
            .slice(contentAt, contentAt + inner.length)
            .replace(INLINE_HTML_START_TAG, () => ""),
          attributes,
          span,
          entities,
          includer,
        ),
      );
      const addAnchor = (anchor: string) => ({
        ...source.after(at + element.length + 1),
        text: ` anchor="${anchor}"`,
      });
      return {
        type,
        name,
        anchor,
        section,
        at,
        end: at + whole.length,
        anchorAt: node.outerAt,
        addAnchor: element === "pre" ? undefined : addAnchor,
        width: widthFor(element === "artwork" ? "artwork" : "sourcecode", node.depth ?? 0),
        content,
      };
    },
  );
}
