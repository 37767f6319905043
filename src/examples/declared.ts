import type { Settings } from "../project/settings.js";
import { blockAfter, directivesNamed } from "../readers/directives.js";
import type { Block, Document } from "../readers/document.js";
import { groupBy } from "../source/collections.js";

/** A block that a directive or a setting binds to a rule. */
export interface Declared {
  readonly block: Block;
  readonly name: string;
  readonly options: readonly string[];
  readonly shouldMatch: boolean;
}

/**
 * Finds the declared examples. A directive on the block has the highest priority, then a directive
 * for the block's type, then the settings.
 */
export function declaredExamples(document: Document, { examples }: Settings): Declared[] {
  const byType = new Map([
    ...Object.entries(examples).map(
      ([type, rule]) => [type.toLowerCase(), rule.split(" ")] as const,
    ),
    ...directivesNamed(document, "examples").map(
      ({ words: [type = "", ...rest] }) => [type.toLowerCase(), rest] as const,
    ),
  ]);
  const byBlock = groupBy(
    directivesNamed(document, "example", "counterexample", "ignore"),
    (directive) => blockAfter(document, directive),
  );
  if (byType.size === 0 && byBlock.size === 0) return [];
  return document.blocks.flatMap((block) => {
    const words = byType.get(block.type.toLowerCase());
    const bindings = byBlock.get(block) ?? (words ? [{ name: "example", words }] : []);
    return bindings.flatMap(({ name: kind, words: [name = "", ...options] }) =>
      kind === "ignore" ? [] : { block, name, options, shouldMatch: kind === "example" },
    );
  });
}
