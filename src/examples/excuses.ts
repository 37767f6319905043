import type { Grammar } from "../grammar/grammar.js";
import { phrases } from "../source/english.js";
import { firstOf, signal } from "../source/signal.js";
import type { ExampleFailure } from "./attempt.js";
import { KEYWORD } from "./bind.js";
import { isProse } from "./displays.js";
import { type Example, exampleText } from "./example.js";

interface FailedExample {
  readonly example: Example;
  readonly failure: ExampleFailure;
  /** All its lines, and the word in which it fails. */
  readonly text: string;
  readonly word: string;
  readonly isRuleName: (word: string) => boolean;
}

/** What examples do that is not a fault in them. */
const excuses = {
  elided: signal("elided", "a part of it is left out", ({ text }: FailedExample) =>
    /\.\.\.|\. \. \.|…|\betc\b/.test(text),
  ),
  placeholder: signal(
    "placeholder",
    "it has a placeholder for a value",
    ({ text, word, failure, isRuleName }: FailedExample) =>
      /<[A-Za-z][\w /-]*>|%[a-z]+%|\{[A-Za-z][\w -]*\}|\[[A-Za-z][a-z][\w -]*[@:]?\]|\$\{?[A-Z]|\b(x{3,}|n{3,}|TB[AD]\d*)\b/i.test(
        text,
      ) ||
      /^ ?[[{|]/.test(failure.rest) ||
      (/^[A-Z]{1,4}$/.test(word) && failure.expected.includes("DIGIT")) ||
      [word, ...word.split("-")].some(
        (part) =>
          /^([a-z-]{4,}|UR[IL])$/.test(part) && (part === word || part < "a") && isRuleName(part),
      ),
  ),
  annotated: signal(
    "annotated",
    "a remark stands after it",
    ({ failure: { rest, before } }: FailedExample) =>
      /^(\s{2}| ; | ?(\/\/|\/\*|#|<-|--|->|=>))|^ \([A-Za-z]+ [a-z]/.test(
        (/ +$/.exec(before)?.[0] ?? "") + rest,
      ) || /^[.,]$/.test(rest),
  ),
  prose: signal(
    "prose",
    "it is a sentence or a heading",
    ({ example, text, failure }: FailedExample) =>
      isProse(text) ||
      /^\S*:$/.test(text) ||
      (failure.before === "" && /^(\S*:)?$/.test(example.lines[0]?.text ?? "")) ||
      (KEYWORD.exec(text)?.[0] === failure.before && !failure.lacksSeparator),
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

/** A line of the display that ends in a colon, as "Not allowed:" does, speaks for those below it. */
function labelAbove({ display, lines }: Example): string {
  return (
    display.lines.findLast(({ at, text }) => at < lines[0]!.at && text.endsWith(":"))?.text ?? ""
  );
}

/** Why a failing example is not a fault, if there is a reason. */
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
  return firstOf(Object.values(excuses), subject)?.reason;
}
