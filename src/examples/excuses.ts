// Reasons not to report an example that fails to match. For example, "Retry: <seconds>" has a
// placeholder, and "Accept: a, b, ..." is shortened on purpose.

import { nodesOf } from "../abnf/tree.js";
import type { Grammar } from "../grammar/grammar.js";
import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { firstMatchingSignal, signal } from "../source/signal.js";
import type { ExampleFailure, Mismatch } from "./attempt.js";
import { KEYWORD } from "./bind.js";
import { isProse } from "./displays.js";
import { type Example, exampleText } from "./example.js";

interface FailedExample {
  readonly example: Example;
  readonly failure: ExampleFailure;
  /** All its lines, joined with spaces. */
  readonly text: string;
  /** The word in which the match fails. */
  readonly word: string;
  readonly isRuleName: (word: string) => boolean;
}

/** Text that the reader is meant to replace with a real value. */
const VALUE_PLACEHOLDER = new RegExp(
  [
    /<[A-Za-z][\w /-]*>/, // <host name>
    /%[a-z]+%/, // %user%
    /\{[A-Za-z][\w -]*\}/, // {id}
    /\[[A-Za-z][a-z][\w -]*[@:]?\]/, // [user@]
    /\$\{?[A-Z]/, // $HOST
    /\b(x{3,}|n{3,}|TB[AD]\d*)\b/, // xxx, nnn, TBD1
  ]
    .map(({ source }) => source)
    .join("|"),
  "i",
);

/** The start of a remark after an example: two spaces, " ; ", " // ", " <-" or " (see below". */
const TRAILING_REMARK = /^(\s{2}| ; | ?(\/\/|\/\*|#|<-|--|->|=>))|^ \([A-Za-z]+ [a-z]/;

/** Common conventions in examples, which make the match fail but are not mistakes. */
const excuses = {
  elided: signal("elided", "a part of it is left out", ({ text }: FailedExample) =>
    phrases.ellipsis.pattern.test(text),
  ),
  placeholder: signal(
    "placeholder",
    "it has a placeholder for a value",
    ({ text, word, failure, isRuleName }: FailedExample) =>
      VALUE_PLACEHOLDER.test(text) ||
      /^ ?[[{|]/.test(failure.rest) ||
      (/^[A-Z]{1,4}$/.test(word) && failure.expected.includes("DIGIT")) ||
      // A rule name in place of a value. A part of a hyphenated word counts only if it is in upper
      // case (`part < "a"`), as in "Request-URI".
      [word, ...word.split("-")].some(
        (part) =>
          /^([a-z-]{4,}|UR[IL])$/.test(part) && (part === word || part < "a") && isRuleName(part),
      ),
  ),
  annotated: signal(
    "annotated",
    "it is followed by a remark",
    ({ failure: { rest, before } }: FailedExample) =>
      TRAILING_REMARK.test((/ +$/.exec(before)?.[0] ?? "") + rest) || /^[.,]$/.test(rest),
  ),
  prose: signal(
    "prose",
    "it is a sentence or a heading",
    ({ example, text, failure }: FailedExample) =>
      isProse(text) ||
      /^[^\s:]*:$/.test(text) ||
      (failure.before === "" && /^(\S*:)?$/.test(example.lines[0]?.text ?? "")) ||
      // Only its first word or number matches. A word with a digit in it is a value.
      (KEYWORD.exec(text)?.[0] === failure.before &&
        /^(\D+|\d+)$/.test(failure.before) &&
        !failure.lacksSeparator),
  ),
  spaced: signal(
    "spaced",
    "the syntax of a message allows a space after the name of a field",
    ({ failure: { before, rest } }: FailedExample) =>
      /^[A-Z][\w-]*:$/.test(before) && rest.startsWith(" "),
  ),
  invalid: signal("shown-as-invalid", "it is shown as invalid", ({ example }: FailedExample) =>
    isShownAsInvalid(example),
  ),
};

/**
 * Whether a text only sketches a value: it fails at an ellipsis, as "3419...3d20" may, or it has a
 * placeholder such as "<host name>" and the rule has no "<" of its own. This is stricter than
 * `excuseFor`, because it is meant for text that did match once, and "..." or "{id}" is real syntax
 * in some languages.
 */
export function isSchematic({ example, rule, failure }: Omit<Mismatch, "why">): boolean {
  const aroundFailure = failure.before.slice(-2) + failure.rest.slice(0, 3);
  if (aroundFailure.includes("...") || failure.rest.startsWith("…")) return true;
  const hasAngleBracket = ({ expression }: Rule) =>
    nodesOf(expression).some((node) => node.kind === "string" && node.value.includes("<"));
  return (
    /<[A-Za-z][A-Za-z_ -]*>/.test(exampleText(example)) &&
    ![...reachable([rule], dependenciesOf)].some(hasAngleBracket)
  );
}

/** An IMAP or SMTP reply that rejects the command before it. */
const REJECTION = /^(\S+ BAD|50[01])\b/;

export function isShownAsInvalid(example: Example): boolean {
  const { display, reply } = example;
  const around = [
    display.about(),
    labelAbove(example),
    display.section?.title,
    exampleText(example),
  ];
  return phrases.shownAsInvalid.pattern.test(around.join(" ")) || REJECTION.test(reply);
}

/**
 * The nearest line above the example that ends in a colon, such as "Not allowed:". Such a label
 * applies to the lines below it.
 */
function labelAbove({ display, lines }: Example): string {
  return (
    display.lines.findLast(({ at, text }) => at < lines[0]!.at && text.endsWith(":"))?.text ?? ""
  );
}

/** Why a failing example is not a mistake, if there is a reason. */
export function excuseFor(
  grammar: Grammar,
  example: Example,
  failure: ExampleFailure,
): string | undefined {
  const word = /[\w-]*$/.exec(failure.before)![0] + /^[\w-]*/.exec(failure.rest)![0];
  const subject = {
    example,
    failure,
    word,
    text: [...example.lines, ...example.sequel.filter(({ at }) => at <= failure.at)]
      .map(({ text }) => text)
      .join(" "),
    isRuleName: (name: string) => grammar.scope.lookup(name)?.name === name,
  };
  return firstMatchingSignal(Object.values(excuses), subject)?.reason;
}
