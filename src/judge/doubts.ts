// Signals that an undefined name may not be a mistake. For example, the text may define it in
// words: "where length is the number of octets".

import { isCode, type Token } from "../abnf/tokens.js";
import { identityOf } from "../readers/citations.js";
import { type Document, DRAFT, onOneLine } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { phrases } from "../source/english.js";
import { signal } from "../source/signal.js";
import { isSetAside } from "./variants.js";

export interface UndefinedName {
  readonly name: string;
  readonly document: Document;
  /** The definitions that use it. */
  readonly users: readonly LocatedDefinition[];
  /** How many names in the document have no known source. */
  readonly count: number;
  /** How many of those names are in the first rule that uses this one. */
  readonly countInSameRule: number;
}

/** Matches the name as a whole word, followed by the pattern `after`. Names need no escaping. */
const asWord = (name: string, after = "") =>
  new RegExp(`(?<![\\w-])${name}(?![\\w-])${after}`, "i");

/** Whether the name is a term of a definition list, in the markup of any format. */
function isDefinitionListTerm(name: string, { source, format }: Document): boolean {
  if (format.layout !== "marked") return false;
  const forms = [
    `<dt\\b[^<>]*>(<\\w+>)?${name}(</\\w+>)?:?\\s*(</dt>|<dd\\b)`, // <dt>size:</dt>
    `hangText=["']${name}:?["']`, // hangText="size"
    `^ *[*\`]*${name}[*\`]*:?\\n+ *: `, // Markdown: the next line starts with ": "
  ];
  // In reStructuredText, the next line is indented.
  if (format.name === "rst") forms.push(`^[*\`]*${name}[*\`]*\\n +\\w`);
  return new RegExp(forms.join("|"), "m").test(source.text);
}

const isNamedIn = (tokens: readonly Token[], name: string) =>
  tokens.some((token) => !isCode(token) && asWord(name).test(token.text));

const proseCache = new Cache<Document, string>();

/** All titles, captions and paragraphs, one per line. */
function allProseOf(document: Document): string {
  return cached(proseCache, document, () =>
    [
      ...[...document.sections(), ...document.blocks].map(({ title }) => title),
      ...document.paragraphs().map(({ text }) => onOneLine(text)),
    ].join("\n"),
  );
}

/** This doubt applies even if there is a rule with almost the same name. */
export const unsureBlock = signal(
  "unsure-block",
  "this may not be meant as ABNF",
  ({ users }: UndefinedName) => users.every(({ fragment }) => !fragment.isCertain),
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
    if (isDefinitionListTerm(name, document)) return true;
    const prose = allProseOf(document);
    if (!prose.includes(name)) return false;
    // Matches "where size is", "size:" at the start of a line, or a sentence that starts "SIZE".
    const forms = [`\\b[Ww]here \\W?${name}\\W? (is|are) `, `^${name} ?:`];
    if (!/[a-z]/.test(name)) forms.push(`(^|\\. |\\()${name}( |$)`);
    return new RegExp(forms.join("|"), "m").test(prose);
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

/**
 * More explanations, for untagged text only. The user cannot add a directive to a printed text to
 * resolve a finding, so its prose is given more weight.
 */
export const untaggedExplanations = [
  signal(
    "explained-in-prose",
    "the text explains it in words",
    ({ name, document, users }: UndefinedName) =>
      users.some(({ fragment }) => isNamedIn(fragment.comments, name)) ||
      asWord(name, phrases.definesPrecedingName.pattern.source).test(allProseOf(document)),
  ),
  // An author may forget one or two rules, but seldom more. The limit is lower for the older
  // notation, where documents often leave names undefined on purpose.
  signal(
    "many-undefined",
    "with so many undefined, they may come from another document",
    ({ users, count }: UndefinedName) => count > (users[0]!.fragment.notation === "older" ? 2 : 3),
  ),
  // A cited draft counts only if this document is a draft too, because a published RFC never
  // depends on a draft.
  signal(
    "cites-unknown-work",
    "it may come from a cited document whose names are not known",
    ({ document, countInSameRule }: UndefinedName) =>
      [...document.references().values()].some((work) =>
        work === DRAFT ? !identityOf(document).self : !work && countInSameRule > 1,
      ),
  ),
];
