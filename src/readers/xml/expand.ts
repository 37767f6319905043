import { dirname, extname } from "pathe";
import type { Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Includer, isRemote } from "../includes.js";
import type { Entities } from "./entities.js";
import { attributesOf, OPAQUE, REFERENCE } from "./markup.js";

const SOUGHT = new RegExp(
  String.raw`<(/?)(sourcecode|artwork|references)(?:[\s/][^<>]*)?>|(<(?:\w+:)?include\s[^<>]*>)|${OPAQUE}|${REFERENCE.source}`,
  "g",
);

/** An entity is put in place only if it may bring structure; `decode` resolves the others. */
const STRUCTURE = /<(section|sourcecode|artwork|figure|named|reference)\b|&[^#]/;

/** Puts included XML in place: `xi:include`, `<?rfc include?>` and external entities. */
export class Expander {
  /** The names of the bibliography entries that were included, which are never read. */
  readonly citedNames: string[] = [];
  private inBlock = false;
  private inReferences = 0;

  constructor(
    private readonly entities: Entities,
    private readonly includer: Includer,
  ) {}

  expand(source: MappedText, chain: readonly string[] = [], depth = 0): MappedText {
    const { entities } = this;
    if (!source.text.includes("include") && entities.internal.size + entities.external.size === 0) {
      return source;
    }
    return source.replace(
      SOUGHT,
      ({ 0: whole, 1: slash, 2: element, 3: xinclude, 4: entity, index }) => {
        if (element) return this.track(element, whole.endsWith("/>") ? 0 : slash ? -1 : 1);
        if (this.inBlock) return undefined;
        const at = () => source.span(index, index + whole.length);
        if (entity && STRUCTURE.test(entities.internal.get(entity) ?? "")) {
          const text = entities.replacement(entity, at(), depth)!;
          return this.expand(
            source.substitute(index, index + whole.length, text),
            chain,
            depth + 1,
          );
        }
        const name = entity
          ? entities.external.get(entity)
          : xinclude || whole.startsWith("<?rfc")
            ? this.nameIn(whole, at())
            : undefined;
        const included = name === undefined ? undefined : this.include(name, at(), chain);
        // The start tag stays in front of any fallback, so that its end tag still has a partner.
        const open = xinclude && !xinclude.endsWith("/>");
        return included && open
          ? MappedText.join([included, source.slice(index, index + whole.length)])
          : included;
      },
    );
  }

  private track(element: string, change: number): undefined {
    if (element === "references") this.inReferences += change;
    else this.inBlock = change > 0;
  }

  private nameIn(tag: string, at: Span): string | undefined {
    const { include, href, parse } = attributesOf(tag, (text) => this.entities.decode(text, at));
    if (include) return extname(include) === ".xml" ? include : `${include}.xml`;
    return parse === "text" || !href ? undefined : fileNameOf(href);
  }

  private include(name: string, at: Span, chain: readonly string[]): MappedText | undefined {
    const bibliography = /(^|[/\\])_?reference\.|bibxml/.test(name);
    if (bibliography || (this.inReferences > 0 && isRemote(name))) {
      this.citedNames.push(name);
      return undefined;
    }
    const text = this.includer.read({ name, folder: dirname(at.file.path), at, chain });
    if (text instanceof MappedText) {
      const prolog = /^\s*(<\?xml\s[^>]*>)?\s*(<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>)?/.exec(
        text.text,
      )![0];
      return this.expand(text.slice(prolog.length), [...chain, text.span(0).file.path]);
    }
    if (this.inReferences === 0) this.includer.report(text);
    return undefined;
  }
}

/** `href` and `src` are URI references. */
export function fileNameOf(uri: string): string {
  if (isRemote(uri) && !uri.startsWith("file:")) return uri;
  const path = uri.replace(/^file:(\/\/)?/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The anchor of a bibliography entry: "reference.RFC.5234.xml" has "RFC5234". */
export function labelOfEntry(name: string): string | undefined {
  const [, series, rest] = /reference\.([^./]+)\.([^/]+?)(?:\.xml)?$/.exec(name) ?? [];
  return (
    series &&
    rest &&
    (/^\d+$/.test(rest) ? series + rest : `${series}.${rest.replace(/^draft-/, "")}`)
  );
}
