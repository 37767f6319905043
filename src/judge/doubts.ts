// Why a name that is defined nowhere may yet be right.

import { isCode, type Token } from "../abnf/tokens.js";
import { identityOf } from "../readers/citations.js";
import { type Document, DRAFT, onOneLine } from "../readers/document.js";
import { cached } from "../source/collections.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { signal } from "../source/signal.js";
import { isSetAside } from "./variants.js";

export interface UndefinedName {
  readonly name: string;
  readonly document: Document;
  /** The definitions that use it. */
  readonly users: readonly LocatedDefinition[];
  /** How many names the document leaves with no known source. */
  readonly count: number;
  /** How many of those are in the rule that first uses this one. */
  readonly beside: number;
}

/** The name as a word, and `after` it. Rule names need no escapes. */
const asWord = (name: string, after = "") =>
  new RegExp(`(?<![\\w-])${name}(?![\\w-])${after}`, "i");

const isNamedIn = (tokens: readonly Token[], name: string) =>
  tokens.some((token) => !isCode(token) && asWord(name).test(token.text));

const proseCache = new WeakMap<Document, string>();

/** The titles, the captions and the paragraphs, one a line. */
function allProseOf(document: Document): string {
  return cached(proseCache, document, () =>
    [
      ...[...document.sections, ...document.blocks].map(({ title }) => title),
      ...document.paragraphs().map(({ text }) => onOneLine(text)),
    ].join("\n"),
  );
}

/** This holds even beside a rule of nearly the same name. */
export const unsureBlock = signal(
  "unsure-block",
  "this may not be meant as ABNF",
  ({ users }: UndefinedName) => users.every(({ fragment }) => !fragment.sure),
);

export const namedInComment = signal(
  "explained-in-comment",
  "a comment on the rule names it",
  ({ name, users }: UndefinedName) => users.some(({ tokens }) => isNamedIn(tokens, name)),
);

/** The ways in which a document says that a name needs no rule. */
export const explanations = [
  signal("diagram-label", "it is only a label in a diagram", ({ users }: UndefinedName) =>
    users.every(({ fragment }) => fragment.block.isDiagram),
  ),
  signal("placeholder", "the text defines it in words", ({ name, document }: UndefinedName) => {
    if (
      new RegExp(`<dt\\b[^<>]*>(<\\w+>)?${name}(</\\w+>)?:?</dt>|hangText=["']${name}:?["']`).test(
        document.source.text,
      )
    ) {
      return true;
    }
    const forms = [`\\b[Ww]here \\W?${name}\\W? (is|are) `, `^${name} ?:`];
    if (!/[a-z]/.test(name)) forms.push(`(^|\\. |\\()${name}( |$)`);
    return new RegExp(forms.join("|"), "m").test(allProseOf(document));
  }),
  signal("used-in-example", "the block is introduced as an example", ({ users }: UndefinedName) =>
    users.every(({ fragment }) => isSetAside(fragment)),
  ),
  signal(
    "linked-name",
    "it is a link, which may lead to another specification",
    ({ name, document }: UndefinedName) =>
      new RegExp(`<a\\b[^<>]*>${name}</a>`).test(document.source.text),
  ),
];

const DEFINING =
  "[\"'>`]*(?: \\w+)?(?::| -| (?:is|are|represents?|denotes?|means|refers|contains|specifies|indicates|identifies|must)\\b)";

/** The reader of a printed text can add no line to settle a finding, so its words count for more. */
export const untaggedExplanations = [
  signal(
    "explained-in-prose",
    "the text explains it in words",
    ({ name, document, users }: UndefinedName) =>
      users.some(({ fragment }) => isNamedIn(fragment.comments, name)) ||
      asWord(name, DEFINING).test(allProseOf(document)),
  ),
  // An author forgets a rule or two. The older notation often leaves names to the reader.
  signal(
    "many-undefined",
    "with so many undefined, they may come from another document",
    ({ users, count }: UndefinedName) => count > (users[0]!.fragment.notation === "older" ? 2 : 3),
  ),
  // What a published RFC needs is never a draft.
  signal(
    "cites-unknown-work",
    "it may come from a cited document whose names are not known",
    ({ document, beside }: UndefinedName) =>
      [...document.references().values()].some((work) =>
        work === DRAFT ? !identityOf(document).self : !work && beside > 1,
      ),
  ),
];
