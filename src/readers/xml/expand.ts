import { dirname, extname, resolve } from "pathe";
import type { Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Includer, isRemote } from "../includes.js";
import { readDoctype } from "./doctype.js";
import type { Entities } from "./entities.js";
import { attributesOf, MARKUP, OPAQUE, REFERENCE } from "./markup.js";
import { fallbackIn, hrefFrom, XINCLUDE } from "./xinclude.js";
import { selectByXPointer } from "./xpointer.js";

/** Matches `<sourcecode type="abnf">` or `</references>`. The Expander tracks these elements. */
const TRACKED_TAG = String.raw`<(/?)(sourcecode|artwork|references)(?:[\s/][^<>]*)?>`;

/**
 * The groups are: the slash and name of a tracked tag, the start tag and fallback content of an
 * XInclude, and the name of an entity.
 */
const XML_TO_EXPAND = new RegExp([TRACKED_TAG, XINCLUDE, OPAQUE, REFERENCE.source].join("|"), "g");

/**
 * Matches entity text that may add structure, such as "<section" or a reference to another entity.
 * Only such internal entities are expanded here. `Entities.decode` resolves the others later.
 */
const STRUCTURAL_MARKUP =
  /<(section|sourcecode|artwork|figure|named|reference|\w+:include)\b|&[^#]/;

/** Expands included XML: `xi:include`, `<?rfc include?>` and external entities. */
export class Expander {
  /** The file names or URLs of included bibliography entries. These files are never read. */
  readonly citedNames: string[] = [];
  private inBlock = false;
  private inReferences = 0;

  constructor(
    private readonly entities: Entities,
    private readonly includer: Includer,
  ) {}

  expand(source: MappedText, chain: readonly string[] = [], depth = 0): MappedText {
    const { entities } = this;
    // Tested only at the top level: repeating it for each expanded entity would take quadratic
    // time.
    if (depth === 0 && !this.mayExpand(source)) return source;
    return source.replace(
      XML_TO_EXPAND,
      ({ 0: whole, 1: slash, 2: element, 3: xinclude, 4: fallbackText, 5: entity, index }) => {
        if (element) return this.trackNesting(element, whole.endsWith("/>") ? 0 : slash ? -1 : 1);
        if (this.inBlock) return undefined;
        const at = () => source.span(index, index + whole.length);
        if (entity && STRUCTURAL_MARKUP.test(entities.internal.get(entity) ?? "")) {
          const text = entities.replacement(entity, at(), depth)!;
          return this.expand(
            source.substitute(index, index + whole.length, text),
            chain,
            depth + 1,
          );
        }
        if (entity) return this.entity(entity, at(), chain);
        if (!xinclude && !whole.startsWith("<?rfc")) return undefined;
        const { include, href, parse, xpointer } = attributesOf(xinclude ?? whole, (text) =>
          entities.decode(text, at()),
        );
        if (include) {
          return this.include(
            extname(include) === ".xml" ? include : `${include}.xml`,
            at(),
            chain,
          );
        }
        if (!xinclude || parse === "text") return undefined;
        if (!href) {
          return void this.includer.warn(
            at(),
            "an include from the document itself is not followed",
          );
        }
        const fallback = fallbackIn(source, index, whole, fallbackText);
        const included = this.include(
          hrefFrom(at(), href),
          at(),
          chain,
          xpointer,
          fallback !== undefined,
        );
        // If the include has unrecognised content, only its start tag was matched. Keep that tag,
        // so that the end tag still has a partner.
        const isOpen = whole === xinclude && !xinclude.endsWith("/>");
        if (included) {
          return isOpen
            ? MappedText.join([included, source.slice(index, index + whole.length)])
            : included;
        }
        return fallback && this.expand(fallback, chain, depth + 1);
      },
    );
  }

  private mayExpand({ text }: MappedText): boolean {
    const { internal, external, unread } = this.entities;
    return (
      external.size > 0 ||
      Boolean(unread) ||
      [...internal.values()].some((value) => STRUCTURAL_MARKUP.test(value)) ||
      /[<:]include\s|<\?rfc\s[^>]*include/.test(text)
    );
  }

  private entity(name: string, at: Span, chain: readonly string[]): MappedText | undefined {
    const { entities } = this;
    const file = entities.external.get(name);
    if (file !== undefined) return this.include(file, at, chain);
    if (
      entities.unread &&
      this.inReferences === 0 &&
      !entities.internal.has(name) &&
      entities.character(name) === undefined
    ) {
      this.includer.warn(
        at,
        `"&${name};" may be declared in a file that is not available (${entities.unread})`,
      );
    }
    return undefined;
  }

  private trackNesting(element: string, change: number): undefined {
    if (element === "references") this.inReferences += change;
    else this.inBlock = change > 0;
  }

  private include(
    name: string,
    at: Span,
    chain: readonly string[],
    pointer?: string,
    hasFallback = false,
  ): MappedText | undefined {
    const bibliography = /(^|[/\\])_?reference\.|bibxml/.test(name);
    if (bibliography || (this.inReferences > 0 && isRemote(name))) {
      this.citedNames.push(name);
      return undefined;
    }
    const text = this.includer.read({ name, folder: dirname(at.file.path), at, chain });
    if (!(text instanceof MappedText)) {
      if (hasFallback) this.includer.warn(at, `${text.reason}, so its fallback is read`);
      else if (this.inReferences === 0) this.includer.report(text);
      return undefined;
    }
    const whole = this.withoutProlog(text);
    const part = pointer === undefined ? whole : selectByXPointer(whole, pointer, this.entities);
    if (!part) {
      return void this.includer.warn(
        at,
        `the xpointer "${pointer}" names nothing in ${name}, or is of a kind that is not read`,
      );
    }
    return this.expand(part, [...chain, text.span(0).file.path]);
  }

  /**
   * Removes the XML declaration and DOCTYPE of an included file, and adds its entities to those of
   * the document. If both define a name differently, the file's own definition is expanded here.
   */
  private withoutProlog(text: MappedText): MappedText {
    const { entities } = this;
    const { body, entities: own } = readDoctype(text, this.includer);
    entities.open ||= own.open;
    entities.unread ??= own.unread;
    for (const [name, file] of own.external) {
      if (!entities.external.has(name)) {
        entities.external.set(
          name,
          isRemote(file) ? file : resolve(dirname(text.span(0).file.path), file),
        );
      }
    }
    for (const [name, value] of own.internal) {
      if (!entities.internal.has(name)) entities.internal.set(name, value);
    }
    const isRedefined = (name: string) =>
      own.internal.has(name) && own.internal.get(name) !== entities.internal.get(name);
    return body
      .slice(/^\s*(<\?xml\s[^>]*>)?/.exec(body.text)![0].length)
      .replace(MARKUP, ({ 5: name = "", index }) =>
        isRedefined(name) ? own.replacement(name, body.span(index), 0) : undefined,
      );
  }
}

/**
 * The anchor of a bibliography entry, from its file name: "RFC5234" for "reference.RFC.5234.xml".
 */
export function labelOfEntry(name: string): string | undefined {
  const [, series, rest] = /reference\.([^./]+)\.([^/]+?)(?:\.xml)?$/.exec(name) ?? [];
  return (
    series &&
    rest &&
    (/^\d+$/.test(rest) ? series + rest : `${series}.${rest.replace(/^draft-/, "")}`)
  );
}
