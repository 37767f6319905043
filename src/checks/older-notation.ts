import { isOlderMark } from "../abnf/notation.js";
import { nameSpan, spanIn } from "../grammar/grammar.js";
import { declarationOf } from "../judge/declaration.js";
import { plural } from "../source/words.js";
import type { Check } from "./check.js";

/** A reader who takes the older notation for ABNF misses the white space that it implies. */
export const olderNotation: Check = function* ({ grammar }) {
  const read = grammar.fragments
    .filter(({ notation }) => notation === "older")
    .flatMap(({ definitions }) => definitions);
  const unread = grammar.passedOver
    .filter(({ why }) => why === "other-bnf")
    .flatMap(({ fragment }) => fragment.definitions);
  const marks = [...read, ...unread].flatMap((definition) =>
    definition.tokens.filter(isOlderMark).map((token) => spanIn(definition, token)),
  );
  const at = marks[0] ?? (read[0] && nameSpan(read[0]));
  if (!at) return;
  const fates = [
    read.length > 0 &&
      `${plural(read.length, "definition")} read as in RFC 822 and 2616, where white space between words is implied and not shown`,
    unread.length > 0 && `${plural(unread.length, "definition")} with "::=" passed over`,
  ];
  // It is a slip only where the document calls it ABNF. Under or beside a tag it is declared or a
  // quotation, and without its signs it is valid ABNF too.
  const { abnf, older } = declarationOf(grammar.document);
  const minor =
    !abnf ||
    older() ||
    read.length === 0 ||
    marks.length === 0 ||
    grammar.fragments.some(({ tagged }) => tagged);
  yield {
    code: "older-notation",
    ...(minor && { severity: "note" }),
    at,
    message: `this grammar is in an older notation than ABNF: ${fates.filter(Boolean).join("; ")}`,
  };
};
