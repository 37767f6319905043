import { lazy } from "../../source/collections.js";
import type { MappedText } from "../../source/mapped.js";
import { type Block, type Section, widthFor } from "../document.js";
import type { Includer } from "../includes.js";
import { Entities } from "../xml/entities.js";
import { attributesOf } from "../xml/markup.js";
import { blockContent } from "../xml/text.js";
import type { Node } from "./nodes.js";

const CODE_ELEMENT =
  /<!--[^]*?(?:-->|$)|(<(sourcecode|artwork|pre)\b[^<>]*>)(?:(?<=\/>)|([^]*?)(?:<\/\2\s*>|$))/g;

/** An attribute in HTML needs neither quotes nor a value. */
const HTML_INLINE =
  /<(a|dfn|code|span|b|i|em|strong|var|ins|del|mark)\s[^<>]*>(?=[^\n]{0,200}?<\/\1>)/g;

/** The blocks in RFC XML or HTML that is written raw inside Markdown. */
export function elementsIn(
  source: MappedText,
  node: Node,
  section: Section | undefined,
  includer: Includer,
): Block[] {
  return [...source.text.slice(node.at, node.end).matchAll(CODE_ELEMENT)].flatMap(
    ({ 0: whole, 1: tag, 2: element = "", 3: inner = "", index }) => {
      if (!tag) return [];
      const at = node.at + index;
      const contentAt = at + tag.length;
      const span = source.span(at, contentAt);
      const entities = new Entities(true);
      const attributes = attributesOf(tag, (value) => entities.decode(value, span));
      const language =
        /^<pre\b[^>]*?(?:>\s*<code\b[^>]*?)?\s(?:class|lang)=["']?(?:language-)?([\w-]+)/.exec(
          whole,
        )?.[1];
      const { type = language ?? "", name, anchor } = attributes;
      const content = lazy(() =>
        blockContent(
          source.slice(contentAt, contentAt + inner.length).replace(HTML_INLINE, () => ""),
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
