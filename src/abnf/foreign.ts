// Recognizes notation that authors borrow from regular expressions and from C, and translates it to
// ABNF for the error message. For example, `0x20` becomes `%x20`, and `[a-z]+` becomes `1*%x61-7A`.

import { hex } from "./characters.js";

/** The ABNF translation of text in another notation. `end` is the offset where that text ends. */
export interface Translation {
  readonly end: number;
  readonly abnf: string;
}

/** Matches "0x", "U+", "\", "^", "(?" or "[a", but not "[ a", which is an option in ABNF. */
const FOREIGN_ELEMENT_START = /0x|U\+|[\\^]|\([([?\\]|\[[^ ]/iy;

/** A quick test: whether `foreignNumberAt` or `regexAt` could find something at `start`. */
export function mayStartForeignElement(text: string, start: number): boolean {
  FOREIGN_ELEMENT_START.lastIndex = start;
  return FOREIGN_ELEMENT_START.test(text);
}

const HEX_PREFIX = String.raw`(?:0x|U\+|\\x|\\u)`;
/** Matches a hexadecimal number or range, such as `0x20` or `U+0020..007E`. */
const FOREIGN_NUMBER = new RegExp(
  String.raw`${HEX_PREFIX}(?<low>[\da-f]{1,6})` +
    String.raw`(?:(?:-|\.\.)${HEX_PREFIX}?(?<high>[\da-f]{1,6}))?(?![\w-])`,
  "iy",
);

/** Translates a number or range such as `0x20`, `U+0020-U+007E` or `\x41`. */
export function foreignNumberAt(text: string, start: number): Translation | undefined {
  FOREIGN_NUMBER.lastIndex = start;
  const { low, high } = FOREIGN_NUMBER.exec(text)?.groups ?? {};
  return low
    ? { end: FOREIGN_NUMBER.lastIndex, abnf: `%x${low}${high ? `-${high}` : ""}` }
    : undefined;
}

/** Matches `*`, `+`, `?`, `{2}` or `{2,5}`, but not `{}` or `{,}`. */
const QUANTIFIER = /[*+?]|\{(\d*)(?:, ?(\d*))?\}(?<!\{,? ?\})/y;

/**
 * Translates a quantifier: `*`, `+`, `?` or `{2,5}`. In ABNF, the same effect comes from writing
 * `prefix` before the element and `suffix` after it.
 */
export function quantifierAt(text: string, start: number) {
  QUANTIFIER.lastIndex = start;
  const [mark, min = "", max] = QUANTIFIER.exec(text) ?? [];
  if (!mark) return undefined;
  const counted = max === undefined ? min : `${Number(min) || ""}*${max}`;
  const repeat = { "*": "*", "+": "1*", "?": "0*1" }[mark] ?? counted;
  const [prefix, suffix] = mark === "?" ? ["[", "]"] : [repeat, ""];
  return { mark, repeat, prefix, suffix, end: start + mark.length };
}

const ABNF_FOR_ESCAPE: Readonly<Record<string, string | undefined>> = {
  d: "DIGIT",
  w: 'ALPHA / DIGIT / "_"',
  s: "WSP / CR / LF",
  t: "HTAB",
  r: "CR",
  n: "LF",
};

const NEGATED_CLASS_BODY = /\^(?:\\.|[^\]\\\n])+/;
const CLASS_MEMBER = /\d-\d|[a-z]-[a-z]|[A-Z]-[A-Z]|\\x\w\w|\\.|[-_.+:@$!~=,&?^]|(?<!\[)[ /%#]/;

/**
 * Matches a character class such as `[a-z0-9_]` or `[^"]`. It does not match `[abc]`, which could
 * be an optional rule name in ABNF. So could `[a-z]`, but no real grammar has a rule named "a-z".
 */
const REGEX_CLASS = new RegExp(
  String.raw`\[(?!.\])(?:${NEGATED_CLASS_BODY.source}|(?:${CLASS_MEMBER.source})+)\]`,
);

/** Matches one piece of a regular expression, such as `[a-z]`, `\x41`, `\d`, `(?:`, `|` or `a`. */
const REGEX_ATOM = new RegExp(
  String.raw`${REGEX_CLASS.source}|\\x[\da-fA-F]{2}|\\[dwstrn\W]|\((?:\?:)?|[\w.:@,=|)-]`,
  "y",
);

/**
 * Translates a regular expression that starts with a character class or an escape. It ends at the
 * first space outside a class, or at anything else that is not recognized.
 */
export function regexAt(text: string, start: number): Translation | undefined {
  let at = text[start] === "^" ? start + 1 : start;
  if (!/^(\((\?:)?)*(\[|\\[dwsxtrn])/.test(text.slice(at, at + 20))) return undefined;
  /** The elements of each open group. */
  const groups: string[][] = [[]];
  for (let atom; (REGEX_ATOM.lastIndex = at), (atom = REGEX_ATOM.exec(text)?.[0]);) {
    if (groups.length === 1 && (atom === ")" || (atom === "|" && !/\S/.test(text[at + 1] ?? "")))) {
      break;
    }
    // A class with a negated escape, such as `[\S]`, has no simple translation.
    if (/\\[DSW]/.test(atom)) return undefined;
    at += atom.length;
    if (atom.startsWith("(")) groups.push([]);
    else if (atom === "|") groups.at(-1)!.push("/");
    else {
      const element = atom === ")" ? `( ${groups.pop()!.join(" ")} )` : translateAtom(atom);
      const { prefix = "", suffix = "", end = at } = quantifierAt(text, at) ?? {};
      groups.at(-1)!.push(prefix + element + suffix);
      at = end;
    }
  }
  const [elements, unclosedGroup] = groups as [string[], string[]?];
  const abnf = elements.includes("/") ? `( ${elements.join(" ")} )` : elements.join(" ");
  if (unclosedGroup || !abnf || /\( [/)]|\/ [/)]/.test(abnf)) return undefined;
  return { end: text[at] === "$" ? at + 1 : at, abnf };
}

function translateAtom(atom: string): string {
  if (atom === ".") return "%x00-10FFFF";
  const members = atom.startsWith("[") ? atom.slice(1, -1) : atom;
  const parts = members.replace(/^\^/, "").match(/(?:\\x\w\w|\\?.)(?:-(?:\\x\w\w|\\?.))?/g) ?? [];
  const list = (
    members.startsWith("^") ? complementRanges(parts) : parts.map(translateClassMember)
  ).join(" / ");
  return list.includes(" / ") ? `( ${list} )` : list;
}

/** Translates one member of a character class, such as `a-z`, `\d` or `_`. */
function translateClassMember(part: string): string {
  const [[low, high]] = rangesOf(part) as [[number, number]];
  const character = String.fromCharCode(low);
  const escapeAbnf = /^\\.$/.test(part) && ABNF_FOR_ESCAPE[part.charAt(1)];
  if (escapeAbnf) return escapeAbnf;
  if (low !== high) return `%x${hex(low)}-${hex(high)}`;
  return /[ !#-@[-`{-~]/.test(character) ? `"${character}"` : `%x${hex(low)}`;
}

const RANGES_FOR_ESCAPE: Readonly<Record<string, string[] | undefined>> = {
  "\\d": ["0-9"],
  "\\w": ["0-9", "A-Z", "_", "a-z"],
  "\\s": ["\t-\r", " "],
  "\\t": ["\t"],
  "\\r": ["\r"],
  "\\n": ["\n"],
};

function rangesOf(part: string): [number, number][] {
  if (RANGES_FOR_ESCAPE[part]) return RANGES_FOR_ESCAPE[part].flatMap(rangesOf);
  const [low, , high = low] = Array.from(part.matchAll(/\\x(\w\w)|\\?([^])/g), ([, code, one]) =>
    code ? parseInt(code, 16) || 0 : one!.charCodeAt(0),
  );
  return [[low!, high!]];
}

/** The ranges of all code points that are in none of the parts. */
function complementRanges(parts: readonly string[]): string[] {
  const ranges = [];
  let next = 0;
  for (const [low, high] of [
    ...parts.flatMap(rangesOf).sort(([a], [b]) => a - b),
    [0x110000, 0],
  ] as const) {
    if (low > next) ranges.push(`%x${hex(next)}${low - 1 > next ? `-${hex(low - 1)}` : ""}`);
    next = Math.max(next, high + 1);
  }
  return ranges;
}

/** Matches the "//" in `// note` and the "#" in `# two words`, but nothing in `#element`. */
const FOREIGN_COMMENT_MARKER = /(?:\/\/+|\/\*+)(?= )|(?:#|--)(?= [a-z]+,? [a-z])/iy;

/** A quick test: whether `foreignCommentAt` could find something in the text. */
export function mayHaveForeignComment(text: string): boolean {
  return /\/[/*]|# |--/.test(text);
}

/**
 * Returns the comment marker of another language, such as "//", if one starts here. "#" and "--"
 * count only if words follow them.
 */
export function foreignCommentAt(text: string, start: number): string | undefined {
  FOREIGN_COMMENT_MARKER.lastIndex = start;
  return FOREIGN_COMMENT_MARKER.exec(text)?.[0];
}
