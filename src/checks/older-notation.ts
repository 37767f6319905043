// Reports, once for each document, a grammar in the notation of RFC 822 or RFC 2616. That notation
// implies white space between words, which a reader who takes it for ABNF will miss.
//
//     size ::= "s" | "l"

import { isOlderMark } from "../abnf/notation.js";
import { nameSpan, spanIn } from "../grammar/grammar.js";
import { declarationOf } from "../judge/declaration.js";
import { plural } from "../source/words.js";
import type { Check } from "./check.js";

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
  const outcomes = [
    read.length > 0 &&
      `${plural(read.length, "definition")} read as in RFC 822 and 2616, where white space between words is implied and not shown`,
    unread.length > 0 && `${plural(unread.length, "definition")} with "::=" skipped`,
  ];
  // This is a mistake only if the document calls the grammar ABNF. It is also only a note if any
  // block is tagged, since the older notation is then declared or quoted, or if there is no "|",
  // ":=" or "::=", since the grammar is then valid ABNF too.
  const { abnf, older } = declarationOf(grammar.document);
  const isOnlyNote =
    !abnf ||
    older() ||
    read.length === 0 ||
    marks.length === 0 ||
    grammar.fragments.some(({ tagged }) => tagged);
  yield {
    code: "older-notation",
    ...(isOnlyNote && { severity: "note" }),
    at,
    message: `this grammar is in an older notation than ABNF: ${outcomes.filter(Boolean).join("; ")}`,
  };
};
