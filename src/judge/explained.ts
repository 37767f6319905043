// Why a name that is defined nowhere may yet be no fault.

import { isCode } from "../abnf/tokens.js";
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
        (token) =>
          !isCode(token) &&
          (mention(name).test(token.text) ||
            (user.expression.kind === "reference" && user.tokens.includes(token))),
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
    "informal-notation",
    "grammars in the older notation often leave names to the reader",
    ({ users }: Subject) => users.every(({ fragment }) => fragment.notation === "older"),
  ),
  // An author forgets a rule or two.
  signal(
    "many-undefined",
    "with so many undefined, they may come from a cited document",
    (subject: Subject) => subject.unexplained >= 4 && documentOf(subject).references().size > 0,
  ),
  signal("cites-draft", "it may come from a cited draft", (subject: Subject) =>
    [...documentOf(subject).references()].some(
      ([label, rfc]) => !rfc && /^(I-D\.|draft-)/i.test(label),
    ),
  ),
];
