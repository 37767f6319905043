// Recognises the simple elements that make up most of a draft, such as
// `<t>See <xref target="a"/> and <tt>b</tt>.</t>`. One match shows that a run of them is
// well-formed, which is about twice as fast as visiting each of their tags.

/** How many levels of elements a plain element can have, including itself. */
export const PLAIN_ELEMENT_DEPTH = 4;

/** Text with no markup and no references. */
const PLAIN_TEXT = "[^<&]*";

/** Matches ` target="a" format="none"`, but not a value in single quotes or with a reference. */
const PLAIN_ATTRIBUTES = String.raw`(?:\s+[a-z]\w*="[^"<&]*"){0,12}`;

/**
 * Returns a sticky pattern for a run of plain elements and the text between them. An element is
 * plain if its name is not in `excluded`, and it contains only text and other plain elements. The
 * bounds of the repeats must stay small: the engine needs memory for each iteration, and the bounds
 * of the levels multiply.
 */
export function plainElementsPattern(excluded: Iterable<string>): RegExp {
  const name = String.raw`(?!(?:${[...excluded].join("|")})[\s/>])[a-z]\w*`;
  const run = (depth: number): string => {
    if (depth === 0) return PLAIN_TEXT;
    const startTag = `<(?<name${depth}>${name})${PLAIN_ATTRIBUTES}`;
    const endTag = String.raw`</\k<name${depth}>>`;
    return `${PLAIN_TEXT}(?:${startTag}(?:/>|>${run(depth - 1)}${endTag})${PLAIN_TEXT}){0,12}`;
  };
  return new RegExp(run(PLAIN_ELEMENT_DEPTH), "y");
}
