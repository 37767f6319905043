// Chooses readable characters for witnesses and samples, and turns them into text. For example, the
// range %x00-7F is represented by "a" and not by NUL.

import { hex } from "../abnf/characters.js";
import type { Interval } from "./term.js";

/**
 * Ranges of characters, from the most readable to the least. Surrogates and values above U+10FFFF
 * are in no range, and rank last.
 */
export const readabilityTiers: readonly Interval[] = [
  [0x61, 0x7a],
  [0x30, 0x39],
  [0x41, 0x5a],
  [0x21, 0x7e],
  [0x20, 0x20],
  [0xa1, 0xd7ff],
  [0xe000, 0x10ffff],
  [0x09, 0x0d],
  [0x00, 0xa0],
];

/** The most readable character in an interval, and how readable that is; lower is better. */
export function mostReadable([low, high]: Interval): { value: number; rank: number } {
  const rank = readabilityTiers.findIndex((tier) => tier[0] <= high && low <= tier[1]);
  return rank < 0
    ? { value: low, rank: readabilityTiers.length }
    : { value: Math.max(low, readabilityTiers[rank]![0]), rank };
}

/**
 * Converts code points to text. A string part names an unresolved rule, and is shown as `<name>`.
 */
export function spellCodePoints(parts: readonly (number | string)[]): {
  text: string;
  through: string[];
} {
  const show = (part: number | string) =>
    typeof part === "string"
      ? bracketed(part)
      : part > 0x10ffff
        ? `<%x${hex(part)}>`
        : String.fromCodePoint(part);
  return {
    text: parts.map(show).join(""),
    through: [...new Set(parts.filter((part) => typeof part === "string"))],
  };
}

/** Adds angle brackets, unless the name is the text of a prose value and already has them. */
export function bracketed(name: string): string {
  return name.startsWith("<") ? name : `<${name}>`;
}
