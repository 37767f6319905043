import { nameSpan, spanIn } from "../grammar/grammar.js";
import { isOlderMark } from "../grammar/older.js";
import type { Check } from "./check.js";

/** Rules are never passed over in silence. */
export const passedOver: Check = function* ({ grammar }) {
  const blocks = (why: string) =>
    grammar.passedOver.filter((one) => one.why === why).map(({ fragment }) => fragment);
  for (const { definitions } of blocks("untagged")) {
    const message =
      'this block reads as ABNF but is not tagged so, and was passed over; tag it "abnf" to have it checked';
    yield {
      code: "untagged-block",
      at: nameSpan(definitions[0]!),
      rule: definitions[0]!.name,
      message,
    };
  }
  const older = blocks("older-notation").flatMap(({ definitions }) => definitions);
  const marks = older.flatMap((definition) =>
    definition.tokens.filter(isOlderMark).map((token) => ({ definition, token })),
  );
  if (!marks[0]) return;
  const spelt = [...new Set(marks.map(({ token }) => `"${token.text}"`))].join(" and ");
  yield {
    code: "older-notation",
    // Beside tagged ABNF, it is most likely a quotation.
    ...(grammar.fragments.some(({ tagged }) => tagged) && { severity: "note" }),
    at: spanIn(marks[0].definition, marks[0].token),
    message: `this grammar is in an older notation than ABNF, with ${spelt}; its ${older.length} definitions were passed over`,
  };
};
