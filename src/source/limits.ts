const MiB = 1024 * 1024;

/** Limits on the time and memory that an untrusted document can use. See docs/limits.md. */
export const limits = {
  fileBytes: 64 * MiB,
  downloadBytes: 8 * MiB,
  entityCharacters: 10 * MiB,
  includeDepth: 16,
  includeCount: 10_000,
  bracketDepth: 200,
  xmlDepth: 1000,
  markdownDepth: 100,
  /** Steps for one match, on top of `matchStepsPerCharacter`. */
  matchSteps: 20_000_000,
  matchStepsPerCharacter: 200,
  /** Steps for each stage of one comparison. */
  comparisonSteps: 300_000,
  /** Total steps for all the examples in one document that are not declared by a directive. */
  exampleSteps: 1_000_000,
  /** Characters in a generated string or a regular expression. */
  outputCharacters: MiB,
} as const;
