import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usersOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { ancestry } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import { Matcher, type Mismatch } from "./attempt.js";
import type { Example } from "./example.js";

/** Examples that are evidently of one kind, whatever that is. */
interface Family {
  readonly examples: readonly Example[];
  readonly likeness: string;
}

const FEWEST = 3;
const LISTED = /\b(valid|legal|examples of|example \w+s)\b/i;
/** A rule that matches one of these says nothing by matching an example. */
const NONSENSE = ['a "b, (c', "a=b] /@[", "a b c d"];

/** One-line examples that start alike within a section, or that are listed together as examples. */
function familiesOf(examples: readonly Example[]): Family[] {
  const single = examples.filter(
    ({ lines, speaker }) => lines.length === 1 && !speaker && !/^[a-z]=/.test(lines[0]!.text),
  );
  const headOf = ({ lines }: Example) => /^[A-Za-z][\w-]+=/.exec(lines[0]!.text)?.[0];
  const alike = [...groupBy(single, ({ display }) => display.section).values()]
    .flatMap((inSection) => [...groupBy(inSection, headOf)])
    .flatMap(([head, members]) =>
      head ? { examples: members, likeness: `start with "${head}"` } : [],
    );
  const listed = [...groupBy(single, ({ display }) => display)]
    .filter(
      ([display, { length }]) =>
        length > FEWEST && length === display.lines.length && LISTED.test(display.about()),
    )
    .map(([, members]) => ({ examples: members, likeness: "are listed with it" }));
  return [...alike, ...listed].filter((family) => family.examples.length > FEWEST);
}

/** The odd ones out: three in four of their family match one rule, and they match none that is near. */
export function oddOnesOut(
  grammar: Grammar,
  examples: readonly Example[],
  matcher: Matcher,
): Mismatch[] {
  const matches = (rule: Rule, text: string) =>
    matcher.attempt(rule, { lines: [{ text, at: 0, indent: 0 }], sequel: [] });
  return familiesOf(examples).flatMap(({ examples: members, likeness }) => {
    const { section } = members[0]!.display;
    const isNear = ({ definitions }: Rule) =>
      ancestry(definitions[0]!.fragment.block.section).includes(section?.parent ?? section!);
    const near = ownRules(grammar).filter(
      (rule) => isNear(rule) || (grammar.rules.length < 40 && !usersOf(grammar).has(rule)),
    );
    const trials = near
      .filter((rule) =>
        members.slice(0, 3).some(({ lines }) => matches(rule, lines[0]!.text) === true),
      )
      .filter((rule) => NONSENSE.every((text) => matches(rule, text) !== true))
      .map((rule) => {
        const verdicts = members.map(({ lines }) => matcher.attempt(rule, { lines, sequel: [] }));
        const good = members.filter((_, index) => verdicts[index] === true);
        return { rule, verdicts, count: new Set(good.map(({ lines }) => lines[0]!.text)).size };
      });
    const [best] = trials.toSorted((a, b) => b.count - a.count);
    if (!best || best.count < Math.max(FEWEST, 0.75 * members.length)) return [];
    return members.flatMap((example, index) => {
      const failure = best.verdicts[index];
      if (typeof failure !== "object" || trials.some(({ verdicts }) => verdicts[index] === true)) {
        return [];
      }
      return {
        rule: best.rule,
        example,
        failure,
        why: `${best.count} others that ${likeness} match that rule`,
      };
    });
  });
}
