// Why a name that is defined nowhere may yet be no fault.

import { isCode } from "../abnf/tokens.js";
import { identityOf } from "../readers/citations.js";
import { flowed } from "../readers/document.js";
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
const mention = (name: string, after = "") =>
  new RegExp(`(?<![\\w-])${name}(?![\\w-])${after}`, "i");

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
        (token) => !isCode(token) && mention(name).test(token.text),
      ),
    ),
  ),
  signal("explained-in-prose", "the text explains it in words", (subject: Subject) => {
    const defining = mention(
      subject.name,
      String.raw`["'>\x60]*(?: \w+)?(?::| -| (?:is|are|represents?|denotes?|means|refers|contains|specifies|indicates|identifies|MUST)\b)`,
    );
    return documentOf(subject)
      .paragraphs()
      .some(({ text }) => defining.test(flowed(text)));
  }),
  signal(
    "linked-name",
    "it is a link, which may lead to another specification",
    (subject: Subject) =>
      new RegExp(`<a\\b[^<>]*>${subject.name}</a>`).test(documentOf(subject).source.text),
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
