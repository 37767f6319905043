// What people bring along from regular expressions and from C, and how ABNF writes it.

import { hex } from "./characters.js";

/** Text in another notation, from some offset up to `end`. */
export interface Translation {
  readonly end: number;
  readonly abnf: string;
}

const PREFIX = String.raw`(?:0x|U\+|\\x|\\u)`;
const FOREIGN_NUMBER = new RegExp(
  String.raw`${PREFIX}([\da-f]{1,6})(?:(?:-|\.\.)${PREFIX}?([\da-f]{1,6}))?(?![\w-])`,
  "iy",
);

/** `0x20`, `U+0020-U+007E`, `\x41` */
export function foreignNumberAt(text: string, start: number): Translation | undefined {
  FOREIGN_NUMBER.lastIndex = start;
  const [, low, high] = FOREIGN_NUMBER.exec(text) ?? [];
  return low
    ? { end: FOREIGN_NUMBER.lastIndex, abnf: `%x${low}${high ? `-${high}` : ""}` }
    : undefined;
}

const QUANTIFIER = /[*+?]|\{(\d*)(?:, ?(\d*))?\}(?<!\{,? ?\})/y;

/** `*`, `+`, `?` or `{2,5}`, and the text that does the same before and behind an element. */
export function quantifierAt(text: string, start: number) {
  QUANTIFIER.lastIndex = start;
  const [mark, min, max] = QUANTIFIER.exec(text) ?? [];
  if (!mark) return undefined;
  const counted = max === undefined ? min! : `${Number(min) || ""}*${max}`;
  const repeat = { "*": "*", "+": "1*", "?": "0*1" }[mark] ?? counted;
  const [before, behind] = mark === "?" ? ["[", "]"] : [repeat, ""];
  return { mark, repeat, before, behind, end: start + mark.length };
}

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  d: "DIGIT",
  w: 'ALPHA / DIGIT / "_"',
  s: "WSP / CR / LF",
  t: "HTAB",
  r: "CR",
  n: "LF",
};

/** No grammar has an optional rule "a-z". A class with lone letters could be an optional name. */
const CLASS =
  /\[(?!.\])(?:\^(?:\\.|[^\]\\\n])+|(?:\d-\d|[a-z]-[a-z]|[A-Z]-[A-Z]|\\x\w\w|\\.|[-_.+:@$!~=,&?^]|(?<!\[)[ /%#])+)\]/y;
const ATOM = new RegExp(
  String.raw`${CLASS.source}|\\x[\da-fA-F]{2}|\\[dwstrn\W]|\((?:\?:)?|[\w.:@,=|)-]`,
  "y",
);

/** A regular expression that starts with a class or an escape, as far as it runs without a space. */
export function regexAt(text: string, start: number): Translation | undefined {
  let at = text[start] === "^" ? start + 1 : start;
  if (!/^(\((\?:)?)*(\[|\\[dwsxtrn])/.test(text.slice(at, at + 20))) return undefined;
  /** The elements of each open group. */
  const groups: string[][] = [[]];
  for (let atom; (ATOM.lastIndex = at), (atom = ATOM.exec(text)?.[0]);) {
    if (groups.length === 1 && (atom === ")" || (atom === "|" && !/\S/.test(text[at + 1] ?? "")))) {
      break;
    }
    at += atom.length;
    if (atom.startsWith("(")) groups.push([]);
    else if (atom === "|") groups.at(-1)!.push("/");
    else {
      const element = atom === ")" ? `( ${groups.pop()!.join(" ")} )` : elementFor(atom);
      const { before = "", behind = "", end = at } = quantifierAt(text, at) ?? {};
      groups.at(-1)!.push(before + element + behind);
      at = end;
    }
  }
  const [elements, open] = groups as [string[], string[]?];
  const abnf = elements.includes("/") ? `( ${elements.join(" ")} )` : elements.join(" ");
  if (open || !abnf || /\( [/)]|\/ [/)]/.test(abnf)) return undefined;
  return { end: text[at] === "$" ? at + 1 : at, abnf };
}

function elementFor(atom: string): string {
  if (atom === ".") return "%x00-10FFFF";
  const members = atom.startsWith("[") ? atom.slice(1, -1) : atom;
  const parts = members.replace(/^\^/, "").match(/(?:\\x\w\w|\\?.)(?:-(?:\\x\w\w|\\?.))?/g) ?? [];
  const list = (members.startsWith("^") ? outside(parts) : parts.map(memberFor)).join(" / ");
  return list.includes(" / ") ? `( ${list} )` : list;
}

function memberFor(part: string): string {
  const [[low, high]] = rangesOf(part) as [[number, number]];
  const character = String.fromCharCode(low);
  if (/^\\.$/.test(part) && ESCAPES[part[1]!]) return ESCAPES[part[1]!]!;
  if (low !== high) return `%x${hex(low)}-${hex(high)}`;
  return /[ !#-@[-`{-~]/.test(character) ? `"${character}"` : `%x${hex(low)}`;
}

const SETS: Readonly<Record<string, string[] | undefined>> = {
  "\\d": ["0-9"],
  "\\w": ["0-9", "A-Z", "_", "a-z"],
  "\\s": ["\t-\r", " "],
  "\\t": ["\t"],
  "\\r": ["\r"],
  "\\n": ["\n"],
};

function rangesOf(part: string): [number, number][] {
  if (SETS[part]) return SETS[part].flatMap(rangesOf);
  const [low, , high = low] = Array.from(part.matchAll(/\\x(\w\w)|\\?([^])/g), ([, code, one]) =>
    code ? parseInt(code, 16) || 0 : one!.charCodeAt(0),
  );
  return [[low!, high!]];
}

/** The ranges of all code points that are in none of the parts. */
function outside(parts: readonly string[]): string[] {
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

/** The mark of a comment in another language. "#" and "--" need words after them. */
export function foreignCommentAt(text: string, start: number): string | undefined {
  return /^(\/\/+|\/\*+)(?= )|^(#|--)(?= [a-z]+,? [a-z])/i.exec(text.slice(start, start + 60))?.[0];
}
