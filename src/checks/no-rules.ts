// Reports a block that is tagged as ABNF but defines no rule, such as one that has only this line:
//
//     "Crate:" 1*DIGIT

import type { Check } from "./check.js";
import { isMeantAsRules } from "./syntax.js";

export const noRules: Check = function* ({ grammar: { fragments, document }, findings }) {
  const failedIncludeOffsets = findings
    .filter(({ code }) => code === "include")
    .map(({ at }) => document.source.offsetOf(at.file.path, at.start));
  for (const fragment of fragments.filter(({ tagged }) => tagged)) {
    const { strays, block, text } = fragment;
    if (
      isMeantAsRules(fragment) ||
      failedIncludeOffsets.some((at) => at !== undefined && block.at <= at && at < block.end)
    ) {
      continue;
    }
    const at = strays[0]
      ? text.span(strays[0].start, strays[0].end)
      : document.source.span(block.at, block.at + 1);
    yield {
      code: "no-rules",
      at,
      message: 'this block is tagged as ABNF but defines no rule; a rule starts with "name ="',
    };
  }
};
