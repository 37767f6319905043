import { coreNames } from "../abnf/core.js";
import { isEnglish } from "../abnf/english.js";
import { endsElement, isCode, startsElement, type Token } from "../abnf/tokens.js";
import { type Definition, nodesOf } from "../abnf/tree.js";

/** What one definition shows of being ABNF, rather than pseudocode, an example or a sentence. */
export interface Evidence {
  /** It parses, and is no sentence. */
  readonly sound: boolean;
  /** "name = x", where attributes, query strings and SDP have "name=x". */
  readonly spaced: boolean;
  /** It has notation that little but ABNF has: %x41, 1*name, *( ... ) or a core rule. */
  readonly marked: boolean;
  /** It has notation that ABNF shares with CDDL and others: a string beside "/" or another element. */
  readonly hinted: boolean;
  /** It is broken, but is made of strings and names, with little that is foreign to ABNF. */
  readonly nearly: boolean;
  readonly uses: readonly string[];
}

export function evidenceOf(definition: Definition): Evidence {
  const [head, operator, ...tokens] = definition.tokens.filter(isCode) as [
    Token,
    Token,
    ...Token[],
  ];
  const sound = !definition.broken && !isEnglish(tokens);
  const foreign = tokens.filter(({ kind }) => kind === "other").length;
  const marks = tokens.filter((token, index) =>
    isMark(token, tokens[index - 1] ?? operator, tokens[index + 1]),
  ).length;
  const spaced = operator.start > head.end;
  const names = tokens.filter(({ kind }) => kind === "name");
  return {
    sound,
    spaced,
    marked: marks > foreign || (marks > 0 && !definition.broken),
    hinted: sound && spaced && isHinted(definition),
    nearly:
      !operator.text.includes(":") &&
      foreign <= tokens.length / 4 &&
      tokens.some(({ kind }) => kind === "string" || kind === "slash"),
    uses: isEnglish(tokens) ? [] : names.map(({ text }) => text.toLowerCase()),
  };
}

function isMark(token: Token, before: Token, after: Token | undefined): boolean {
  // Glued to what comes before it, this is arithmetic or percent-encoding.
  if (
    before.end === token.start &&
    (endsElement(before) ||
      before.kind === "other" ||
      (before.kind === "repeat" && token.kind !== "name"))
  )
    return false;
  if (token.kind === "number") return /^%(x[\da-f]{2}|d\d+|b[01]{4})/i.test(token.text);
  if (token.kind === "string") return /^%[si]/.test(token.text);
  if (token.kind === "name") return coreNames.has(token.text);
  return (
    token.kind === "repeat" &&
    /[*#]/.test(token.text) &&
    after?.start === token.end &&
    startsElement(after) &&
    after.kind !== "repeat"
  );
}

function isHinted({ name, expression, incremental }: Definition): boolean {
  const nodes = nodesOf(expression);
  const quoted = nodes.some(
    (node) => node.kind === "string" || (node.kind === "prose" && /\[\w|RFC/.test(node.value)),
  );
  // Programming languages have no hyphens in their names.
  const hyphenated =
    name.includes("-") &&
    nodes.some((node) => node.kind === "reference" && /[a-z]-[a-z]/i.test(node.name));
  return incremental || hyphenated || (quoted && (nodes.length > 1 || expression.kind === "prose"));
}
