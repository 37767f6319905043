import { coreNames } from "../abnf/core.js";
import { tokenize } from "../abnf/tokens.js";
import { coreRule } from "../grammar/core.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { lineStart, type Span } from "../source/file.js";
import { escapeFor } from "../source/rewrite.js";
import type { Cursor } from "./occurrences.js";

/** Common ABNF constructs: a description, and a snippet in the syntax that LSP defines. */
const ABNF_SNIPPETS = {
  rule: ["a rule", "${1:name} = ${2:elements}"],
  extend: ["more alternatives for a rule", "${1:name} =/ ${2:alternative}"],
  choice: ["a group of alternatives", "( ${1:one} / ${2:other} )"],
  optional: ["an optional part", "[ ${1:element} ]"],
  repeat: ["one or more", "${1:1}*( ${2:element} )"],
  list: ["a list with a separator", '${1:item} *( "${2:,}" ${1:item} )'],
  range: ["a range of characters", "%x${1:20}-${2:7E}"],
  exact: ["a case-sensitive string", '%s"${1:text}"'],
  import: ["a rule from another document", "<${1:name}, see [${2:RFC3986}]>"],
} as const;

export interface Completions {
  /** The part of a name that is already typed. */
  readonly span: Span;
  readonly rules: readonly Rule[];
  readonly snippets: readonly {
    readonly name: string;
    readonly description: string;
    readonly text: string;
  }[];
}

/**
 * Returns the completions at the cursor. They are offered in ABNF (but not in its strings, prose
 * values and comments), and inside a `<named>` element.
 */
export function completionsAt(grammar: Grammar, { path, offset }: Cursor): Completions | undefined {
  const { document, imports } = grammar;
  const texts = grammar.fragments.map(({ text }) => text);
  const within = [...texts, document.source].find(
    (text) => text.offsetOf(path, offset) !== undefined,
  );
  const at = within?.offsetOf(path, offset);
  if (!within || at === undefined) return undefined;
  const line = within.text.slice(lineStart(within.text, at), at);
  const inProse = !texts.includes(within);
  const blocked = inProse
    ? !/<named[^<>]*>[\w-]*$/.test(line)
    : tokenize(line).some(({ kind, text }) => kind === "comment" || text === '"' || text === "<");
  if (blocked) return undefined;

  const { file } = within.after(at);
  const span = file.span(offset - /(?:[A-Za-z][\w-]*)?$/.exec(line.slice(-200))![0].length, offset);
  const candidates = [
    ...grammar.rules,
    ...imports.given.flatMap(({ rules }) => rules),
    ...Array.from(coreNames, (name) => coreRule(name)!),
  ];
  const rules = [...new Set(candidates.map(({ name }) => grammar.scope.lookup(name)!))];
  const { escape } = within.segmentAt(at);
  const snippets = Object.entries(ABNF_SNIPPETS).map(([name, [description, text]]) => ({
    name,
    description,
    text: escapeFor(escape, text),
  }));
  return { span, rules, snippets: inProse ? [] : snippets };
}
