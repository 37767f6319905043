import { cached, lastAtOrBefore } from "../source/collections.js";
import type { Fragment } from "./grammar.js";

const CUE =
  /\b(for (example|instance)|examples?( \w+)?:$|hence:$|e\.g\.,?$|old|original(ly)?|previous(ly)?|former(ly)?|propos(al|ed)|replace[sd]?|redefine[sd]?|equivalent|the same as|hypothetical)\b/i;

const known = new WeakMap<Fragment, boolean>();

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
        ? before.text.split(/(?<=\.) (?=[A-Z])/).at(-1)!
        : "";
    const opening =
      document.format !== "abnf" && comments[0] && comments[0].start < (definitions[0]?.start ?? 0)
        ? comments[0].text
        : "";
    const short = /^(and|or|hence|new|example)\W*$/i.test(lead);
    return (
      short ||
      [block.title ?? "", opening, lead].some((text) => CUE.test(text)) ||
      /\bexample/i.test(block.title ?? "")
    );
  });
}
