import { flowed } from "../readers/document.js";
import { cached, lastAtOrBefore, Memo } from "../source/collections.js";
import type { Fragment } from "./grammar.js";

/** In a caption or an opening comment, one word is enough. */
const LABEL = /\b(example|old|original|previous|former|proposal|proposed)\b(?!-)/i;

/** A sentence must lead up to the block with it. */
const LEAD = [
  /\b(for (example|instance)|hypothetical)\b.{0,80}:$|\b(examples?|e\.g\.|hence)[:,]?$|^(and|or|old|new)\W*$/i,
  /\b(old|original|previous|former|proposed) (\S+ ){0,2}(ABNF|text|rules?|definitions?|syntax|grammar|production)\b/i,
  /\b(was|were|previously|originally) defined\b|\b(replace|redefine)[sd]?\b.{0,80}:$|\b(equivalent to|same as specifying):?$/i,
];

const known = new Memo<Fragment, boolean>();

/**
 * Whether a block is introduced as an example, or as the old or the proposed text of a rule. The
 * evidence is its caption, its opening comment and the sentence before it.
 */
export function isIllustration(fragment: Fragment): boolean {
  return cached(known, fragment, () => {
    const { block, document, comments, definitions } = fragment;
    const paragraphs = document.paragraphs();
    const before = paragraphs[lastAtOrBefore(paragraphs, block.at - 1, ({ at }) => at)];
    const lead =
      before && before.at >= (block.section?.at ?? 0)
        ? flowed(before.text)
            .split(/(?<=\.) (?=[A-Z])/)
            .at(-1)!
        : "";
    const opening =
      document.format.layout !== "bare" &&
      comments[0] &&
      comments[0].start < (definitions[0]?.start ?? 0)
        ? comments[0].text
        : "";
    return (
      LABEL.test(`${block.title ?? ""} ${opening}`) ||
      LEAD.some((pattern) => pattern.test(lead.slice(-300)))
    );
  });
}
