import { characterEntitiesHtml4 } from "character-entities-html4";
import { LimitError } from "../../source/error.js";
import type { Span } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import { REFERENCE } from "./markup.js";

const PREDEFINED_ENTITIES = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }),
);

/** The character entities that rfc2629.dtd adds to those of HTML 4, or redefines. */
const RFC2629_ENTITIES: Record<string, string> = {
  excl: "!",
  num: "#",
  dollar: "$",
  percnt: "%",
  lpar: "(",
  rpar: ")",
  ast: "*",
  plus: "+",
  comma: ",",
  hyphen: "-",
  period: ".",
  sol: "/",
  colon: ":",
  semi: ";",
  equals: "=",
  quest: "?",
  commat: "@",
  lsqb: "[",
  bsol: "\\",
  rsqb: "]",
  circ: "^",
  lowbar: "_",
  grave: "`",
  lcub: "{",
  verbar: "|",
  rcub: "}",
  Zcaron: "Ž",
  zcaron: "ž",
  dash: "\u2010",
  nbhy: "\u2011",
  wj: "\u2060",
  zwsp: "\u200b",
  br: "\u2028",
};

/** The general entities of one document. */
export class Entities {
  /** Replacement text, in which character references are already resolved. */
  readonly internal = new Map<string, string>();
  /** The system identifier (a file name or URL) of each external entity. */
  readonly external = new Map<string, string>();
  /** Why a file of declarations could not be read, if there was such a file. */
  unread: string | undefined;
  private expandedLength = 0;

  /**
   * `open` means that an external DTD may declare more entities. It is assumed to be rfc2629.dtd or
   * similar.
   */
  constructor(public open = false) {}

  /**
   * The character for a reference such as "#65" or "lt". Undefined if the name is unknown, or is an
   * entity that the document itself defines.
   */
  character(name: string): string | undefined {
    if (name.startsWith("#")) {
      const value = Number(`0${name.slice(1)}`);
      return value > 0 && value <= 0x10ffff ? String.fromCodePoint(value) : undefined;
    }
    const known = PREDEFINED_ENTITIES.get(name);
    if (known || !this.open || this.internal.has(name)) return known;
    return [RFC2629_ENTITIES, characterEntitiesHtml4].find((table) => Object.hasOwn(table, name))?.[
      name
    ];
  }

  isDeclared(name: string): boolean {
    if (this.internal.has(name) || this.external.has(name)) return true;
    return (this.open && !name.startsWith("#")) || this.character(name) !== undefined;
  }

  /** An internal entity's text, counted against the limit. */
  replacement(name: string, at: Span, depth: number): string | undefined {
    const text = this.internal.get(name);
    if (text === undefined) return undefined;
    if (depth >= limits.includeDepth) {
      throw new LimitError(
        `the entity "${name}" refers to itself, or nests past the limit of ${limits.includeDepth}`,
        at,
      );
    }
    this.expandedLength += text.length + name.length;
    if (this.expandedLength > limits.entityCharacters) {
      throw new LimitError("entities expand beyond the limit of 10 MiB", at);
    }
    return text;
  }

  /** Resolves the references in a text. Tags in the replacement text of an entity are removed. */
  decode(text: string, at: Span, depth = 0): string {
    if (!text.includes("&")) return text;
    return text.replace(REFERENCE, (whole, name: string) => {
      const character = this.character(name);
      if (character !== undefined) return character;
      const pieces = this.replacement(name, at, depth)?.split(/<!\[CDATA\[([^]*?)\]\]>/);
      const decoded = pieces?.map((piece, index) =>
        index % 2 ? piece : this.decode(piece.replace(/<[^<>]*>/g, ""), at, depth + 1),
      );
      return decoded?.join("") ?? whole;
    });
  }
}
