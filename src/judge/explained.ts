// Why a name that is defined nowhere may yet be no fault.

import { isCode } from "../abnf/tokens.js";
import { identityOf } from "../readers/citations.js";
import { type Document, flowed } from "../readers/document.js";
import { cached, lazy } from "../source/collections.js";
import type { Placed } from "./fragment.js";
import { signal } from "./signal.js";
import { isIllustration } from "./variants.js";

interface Subject {
  readonly name: string;
  /** The definitions that use it. */
  readonly users: readonly Placed[];
  /** How many names the document leaves with no known source. */
  readonly unexplained: number;
  /** How many of those are in the rule that first uses this one. */
  readonly beside: number;
}

const documentOf = ({ users }: Subject) => users[0]!.fragment.document;
/** Whether a name stands as a word in a text that is in lower case, and `after` fits what follows it. */
function mentions(lowerCase: string, name: string, after = /(?:)/y): boolean {
  const key = name.toLowerCase();
  for (let at = lowerCase.indexOf(key); at >= 0; at = lowerCase.indexOf(key, at + 1)) {
    after.lastIndex = at + key.length;
    const beside = lowerCase.charAt(at - 1) + lowerCase.charAt(at + key.length);
    if (!/[\w-]/.test(beside) && after.test(lowerCase)) return true;
  }
  return false;
}

const DEFINING =
  /["'>`]*(?: \w+)?(?::| -| (?:is|are|represents?|denotes?|means|refers|contains|specifies|indicates|identifies|must)\b)/y;

const IMPORTING = /[^.;\n]{0,100}\b(?:imported|borrowed|reused|inherited|taken)(?: \w+)? from\b/y;

const prose = new WeakMap<Document, { lowerCase: string; oneLine: () => string }[]>();

function isInProse(subject: Subject, after: RegExp): boolean {
  const document = documentOf(subject);
  const paragraphs = cached(prose, document, () =>
    document.paragraphs().map(({ text }) => {
      const lowerCase = text.toLowerCase();
      return { lowerCase, oneLine: lazy(() => flowed(lowerCase)) };
    }),
  );
  // A line may break at a hyphen of the name.
  const start = subject.name.toLowerCase().split("-")[0]!;
  return paragraphs.some(
    ({ lowerCase, oneLine }) =>
      lowerCase.includes(start) && mentions(oneLine(), subject.name, after),
  );
}

export const excuses = [
  signal("unsure-block", "this may not be meant as ABNF", ({ users }: Subject) =>
    users.every(({ fragment }) => !fragment.sure),
  ),
  signal("used-in-example", "the block may be only an example", ({ users }: Subject) =>
    users.every(({ fragment }) => !fragment.tagged && isIllustration(fragment)),
  ),
];

/** These do not outweigh a rule of nearly the same name. */
export const explanations = [
  signal("explained-in-comment", "a comment explains it in words", ({ name, users }: Subject) =>
    users.some((user) =>
      [...user.tokens, ...user.fragment.comments].some(
        (token) => !isCode(token) && mentions(token.text.toLowerCase(), name),
      ),
    ),
  ),
  signal("explained-in-prose", "the text explains it in words", (subject: Subject) =>
    isInProse(subject, DEFINING),
  ),
  signal(
    "imported-in-prose",
    "the text says that it comes from another document",
    (subject: Subject) => isInProse(subject, IMPORTING),
  ),
  signal(
    "linked-name",
    "it is a link, which may lead to another specification",
    (subject: Subject) => {
      const { text } = documentOf(subject).source;
      const end = `>${subject.name}</a>`;
      return text.includes(end) && new RegExp(`<a\\b[^<>]*${end}`).test(text);
    },
  ),
  signal(
    "several-in-one-rule",
    "the rule has other undefined names too, so all may come from a cited document",
    (subject: Subject) =>
      subject.beside > 1 && [...documentOf(subject).references().values()].includes(undefined),
  ),
  signal(
    "informal-notation",
    "grammars in the older notation often leave names to the reader",
    ({ users, unexplained }: Subject) =>
      users.every(({ fragment }) => fragment.notation === "older" && unexplained > 2),
  ),
  // An author forgets a rule or two.
  signal(
    "many-undefined",
    "with so many undefined, they may come from another document",
    (subject: Subject) => subject.unexplained >= 4 && documentOf(subject).format.layout !== "bare",
  ),
  signal("cites-draft", "it may come from a cited draft", (subject: Subject) => {
    const document = documentOf(subject);
    // What a published RFC needs is never a draft.
    if (identityOf(document).self) return false;
    const list = document.source.text.search(
      /<references[\s>]|\n[\d.]+ +(Normative )?References\n/,
    );
    return (
      [...document.references().keys()].some((label) => /^(I-D\.|draft-)/i.test(label)) ||
      (list >= 0 && /\bdraft-[a-z\d]+-/.test(document.source.text.slice(list)))
    );
  }),
];
