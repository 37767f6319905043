import { characterEntitiesHtml4 } from "character-entities-html4";
import { LimitError } from "../../source/error.js";
import type { Span } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import { REFERENCE } from "./markup.js";

const predefined = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** What the entity files of rfc2629.dtd add to the names of HTML 4, or change. */
const rfc2629: Record<string, string> = {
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
  /** System identifiers. */
  readonly external = new Map<string, string>();
  /** Why a file of declarations is not at hand. */
  unread: string | undefined;
  private spent = 0;

  /** `open` says that a DTD which is not at hand, taken to be rfc2629.dtd or its like, may declare more. */
  constructor(public open = false) {}

  /** The one character that a reference stands for, where it is not a declared entity. */
  character(name: string): string | undefined {
    if (name.startsWith("#")) {
      const value = Number(`0${name.slice(1)}`);
      return value > 0 && value <= 0x10ffff ? String.fromCodePoint(value) : undefined;
    }
    const known = predefined.get(name);
    if (known || !this.open || this.internal.has(name)) return known;
    return [rfc2629, characterEntitiesHtml4].find((table) => Object.hasOwn(table, name))?.[name];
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
    this.spent += text.length + name.length;
    if (this.spent > limits.entityCharacters) {
      throw new LimitError("entities expand past the limit of 10 MiB", at);
    }
    return text;
  }

  /** Text with its references resolved, and the tags that entities bring left out. */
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
