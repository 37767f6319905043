import { coreNames } from "../abnf/core.js";
import { isEnglish } from "../abnf/english.js";
import { endsElement, isCode, startsElement, type Token } from "../abnf/tokens.js";
import { type Definition, nodesOf } from "../abnf/tree.js";

/** What one definition shows of being ABNF, rather than pseudocode, an example or a sentence. */
export interface Evidence {
  /** It parses, or would but for a slip, and is neither a sentence nor a formula. */
  readonly plausible: boolean;
  /** "name = x", where attributes, query strings and SDP have "name=x". */
  readonly spaced: boolean;
  /** It has notation that little but ABNF has: %x41, 1*name, *( ... ) or a core rule. */
  readonly marked: boolean;
  /** It has notation that ABNF shares with CDDL and others: a string beside "/" or another element. */
  readonly hinted: boolean;
  /** The keys of the names in it. */
  readonly uses: readonly string[];
}

export function evidenceOf(definition: Definition): Evidence {
  const { broken } = definition;
  const code = definition.tokens.filter(isCode);
  const [head, operator] = code as [Token, Token];
  const tokens = code.slice(2);
  const count = (test: (token: Token, before: Token, after: Token | undefined) => boolean) =>
    tokens.filter((token, index) => test(token, code[index + 1]!, tokens[index + 1])).length;

  const marks = operator.text.includes(":") ? 0 : count(isMark);
  const foreign = count(isForeign);
  const joins = marks + count(({ kind }) => kind === "string" || kind === "slash");
  const nearly = !operator.text.includes(":") && joins > 0 && foreign <= tokens.length / 4;
  const formula = marks === 0 && count(isCall) + count(isBareNumber) > 0;
  const plausible = (!broken || nearly) && !formula && !isEnglish(tokens);
  const spaced = operator.start > head.end;
  return {
    plausible,
    spaced,
    marked: marks > (broken ? foreign : 0),
    hinted: plausible && !broken && spaced && isHinted(definition),
    uses: tokens.filter(({ kind }) => kind === "name").map(({ text }) => text.toLowerCase()),
  };
}

function isMark(token: Token, before: Token, after: Token | undefined): boolean {
  // Glued to what comes before it, this is arithmetic or percent-encoding.
  const glued = before.end === token.start;
  if (
    glued &&
    (endsElement(before) ||
      before.kind === "other" ||
      (before.kind === "repeat" && token.kind !== "name"))
  ) {
    return false;
  }
  if (token.kind === "number") return /^%(x[\da-f]{2}|d\d+|b[01]{4})/i.test(token.text);
  if (token.kind === "string") return /^%[si]/.test(token.text);
  if (token.kind === "name") return coreNames.has(token.text);
  if (token.kind !== "repeat" || after?.start !== token.end || after.kind === "repeat") {
    return false;
  }
  // "2*MSS" is far more often a product.
  return /^([01]?\*|\d*\*\d+|\d*#\d*)$/.test(token.text) && startsElement(after);
}

/** A postfix "+" or "?" is a usual slip, and no sign of another language. */
function isForeign(token: Token, before: Token): boolean {
  return token.kind === "other" && !(/[+?]/.test(token.text) && before.end === token.start);
}

function isCall(token: Token, before: Token): boolean {
  return token.text === "(" && before.kind === "name" && before.end === token.start;
}

function isBareNumber(token: Token, _: Token, after: Token | undefined): boolean {
  return token.kind === "repeat" && /^\d+$/.test(token.text) && after?.start !== token.end;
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
