// The built-in rules: the core rules of RFC 5234, such as ALPHA, and the whitespace that the "#"
// list operator implies.

import { coreText, listSpaceText } from "../abnf/core.js";
import { fragmentsOf } from "../judge/fragments.js";
import { readAbnf } from "../readers/abnf.js";
import { formats } from "../readers/formats.js";
import { lazy } from "../source/collections.js";
import { SourceFile } from "../source/file.js";
import { fold } from "./fold.js";
import type { Scope, Rule } from "./rule.js";

/** Core rules always refer to each other, even if a document redefines one of their names. */
const builtInScope: Scope = { lookup: coreRule, baseOf: () => undefined, cited: () => undefined };

function parseBuiltInRules(origin: string, text: string): Rule[] {
  const document = { ...readAbnf(new SourceFile(origin, text)), format: formats.abnf };
  return fold(
    fragmentsOf(document).fragments,
    () => "",
    () => builtInScope,
  );
}

const coreRules = lazy(
  () =>
    new Map(parseBuiltInRules("RFC 5234, Appendix B.1", coreText).map((rule) => [rule.key, rule])),
);

export const listSpaceRule = lazy(
  () => parseBuiltInRules("RFC 9110, Section 5.6.3", listSpaceText)[0]!,
);

export function coreRule(name: string): Rule | undefined {
  return coreRules().get(name.toLowerCase());
}

export function isBuiltIn(rule: Rule): boolean {
  return rule.scope === builtInScope;
}
