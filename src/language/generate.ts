import type { Rule } from "../grammar/rule.js";
import { InputError } from "../source/error.js";
import { match } from "./match.js";
import { type Random, seeded } from "./random.js";
import { spellCodePoints } from "./readable.js";
import { type SamplingLimits, type Sample, Sampler } from "./sampler.js";

/** `count` different strings that `match` accepts, or fewer if the rule has no more. */
export function generate(
  rule: Rule,
  count: number,
  seed: number,
  workLimits?: SamplingLimits,
): Sample[] {
  return distinctSamples(count, new Sampler(rule, seeded(seed), workLimits), (sample) =>
    isRepresentable(sample) ? sample : undefined,
  );
}

/** Like `generate`, but gives no strings if the rule matches none, or only extremely long ones. */
export function generateIfPossible(
  rule: Rule,
  count: number,
  workLimits?: SamplingLimits,
): Sample[] {
  try {
    return generate(rule, count, 1, workLimits);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/**
 * Whether a sample can be stored as a string without changing it. A high surrogate followed by a
 * low one would be read as one character, and there are no characters above U+10FFFF.
 */
function isRepresentable({ parts }: Sample): boolean {
  const within = (part: unknown, low: number, high: number) =>
    typeof part === "number" && low <= part && part <= high;
  return parts.every(
    (part, at) =>
      !within(part, 0x110000, Infinity) &&
      !(within(part, 0xd800, 0xdbff) && within(parts[at + 1], 0xdc00, 0xdfff)),
  );
}

/** Near misses: matches with one small edit, which `match` rejects whatever the unknowns mean. */
export function generateInvalid(rule: Rule, count: number, seed: number): Sample[] {
  const random = seeded(seed);
  return distinctSamples(count, new Sampler(rule, random), ({ parts }) => {
    for (let tries = 0; tries < 8; tries++) {
      const edited = randomEdit(parts, random);
      const sample = { ...spellCodePoints(edited), parts: edited };
      if (sample.through.length === 0 && match(rule, sample.text).matched === false) return sample;
    }
    return undefined;
  });
}

/** The characters that an edit may insert or substitute. */
const EDIT_CHARACTERS = 'a0 -.,;:"/@%\té\0';

/** Drops, doubles, swaps, changes or adds one character. */
function randomEdit(parts: Sample["parts"], random: Random): Sample["parts"] {
  const at = random(parts.length + 1);
  const [here, next] = [parts.slice(at, at + 1), parts.slice(at + 1, at + 2)];
  const inserted = EDIT_CHARACTERS.charCodeAt(random(EDIT_CHARACTERS.length));
  const otherCase = here.map((part) =>
    typeof part === "number" && /[a-z]/i.test(String.fromCharCode(part)) ? part ^ 0x20 : inserted,
  );
  const edits = [
    next,
    [...here, ...here, ...next],
    [...next, ...here],
    [...otherCase, ...next],
    [inserted, ...here, ...next],
  ];
  return [...parts.slice(0, at), ...edits[random(edits.length)]!, ...parts.slice(at + 2)];
}

/** After this many duplicate or rejected samples in a row, assume that the rule has no more. */
const MAX_MISSES = 200;

function distinctSamples(
  count: number,
  sampler: Sampler,
  take: (sample: Sample) => Sample | undefined,
): Sample[] {
  const found = new Map<string, Sample>();
  for (let misses = 0; found.size < count && misses < MAX_MISSES && !sampler.isExhausted;) {
    const { sample, aimed } = sampler.next(misses);
    const taken = sample && take(sample);
    if (taken && !found.has(taken.text)) {
      found.set(taken.text, taken);
      misses = 0;
    } else misses += aimed ? 1 / 8 : 1;
  }
  return [...found.values()];
}
