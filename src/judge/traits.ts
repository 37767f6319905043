// Examines one definition for evidence that it is, or is not, a grammar rule. There are four kinds:
//
//   mark       notation that only ABNF has               id = %x41-5A
//   hint       notation that other languages share       id = "a" name
//   objection  not a rule, unless it has a mark          id = hash(key)
//   veto       not a rule, even if it has a mark         id = next;

import { coreNames } from "../abnf/core.js";
import { isEnglish } from "../abnf/sentences.js";
import { isOlderMark } from "../abnf/notation.js";
import { endsElement, isCode, startsElement, type Token, type TokenKind } from "../abnf/tokens.js";
import { type Definition, isRuleName, nodesOf } from "../abnf/tree.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { firstMatchingSignal, type Signal, signal } from "../source/signal.js";

/** A definition, with its tokens from the operator onwards, excluding comments. */
interface DefinitionCode {
  readonly definition: Definition;
  readonly code: readonly Token[];
}

type TokenTest = (token: Token, before: Token, after: Token | undefined) => boolean;

function countTokens({ code }: DefinitionCode, test: TokenTest): number {
  return code.filter((token, at) => at > 0 && test(token, code[at - 1]!, code[at + 1])).length;
}

/** Whether some token of a kind passes a test. */
function hasTokenWhere({ code }: DefinitionCode, kind: TokenKind, test: TokenTest): boolean {
  for (let at = 1; at < code.length; at++) {
    if (code[at]!.kind === kind && test(code[at]!, code[at - 1]!, code[at + 1])) return true;
  }
  return false;
}

const hasTokenOfKind = ({ code }: DefinitionCode, ...kinds: TokenKind[]) =>
  code.some(({ kind }) => kinds.includes(kind));
const hasString = (subject: DefinitionCode) =>
  hasTokenWhere(subject, "string", ({ text }) => text.startsWith('"'));
const areTouching = (left: Token, right: Token | undefined) => left.end === right?.start;

/**
 * Whether a token is separate from the operand before it. A "*" or "%" that is attached to an
 * operand is arithmetic (`a*b`) or percent-encoding (`a%d0`), not ABNF.
 */
const isDetached: TokenTest = (token, before) =>
  !areTouching(before, token) ||
  !(
    endsElement(before) ||
    before.kind === "other" ||
    (/^\d+$/.test(before.text) && token.kind === "repeat")
  );

const isRepeat: TokenTest = (token, before, after) =>
  // `2*name` is not accepted, because a form such as "2*MSS" is far more often a multiplication.
  /^([01]?\*|\d*\*\d+|\d*#\d*)$/.test(token.text) &&
  isDetached(token, before, after) &&
  areTouching(token, after) &&
  startsElement(after) &&
  after!.kind !== "repeat";

const hasRepeat = (subject: DefinitionCode) => hasTokenWhere(subject, "repeat", isRepeat);

/** Whether a definition has a repeat written as in ABNF, directly before its element. */
export function hasAbnfRepeat(definition: Definition): boolean {
  return hasRepeat(definitionCodeOf(definition));
}

function definitionCodeOf(definition: Definition): DefinitionCode {
  return { definition, code: definition.tokens.filter(isCode).slice(1) };
}

const isValueToken: TokenTest = (token, before, after) =>
  /^%(x[\da-f]{1,6}|d\d+|b[01]+)\b|^%[si]"/i.test(token.text) && isDetached(token, before, after);

/** The core rules whose names are unlikely to appear in another language. */
const DISTINCTIVE_CORE_RULES = "ALPHA|DIGIT|HEXDIG|DQUOTE|WSP|LWSP|VCHAR|HTAB|CRLF|OCTET";
const DISTINCTIVE_CORE_RULE = new RegExp(`^(${DISTINCTIVE_CORE_RULES})$`);

/** A quick test: all text with a repeat, or with one of the marks below, matches this. */
export const POSSIBLE_ABNF_MARK = new RegExp(`[%*#]|=/|<">|${DISTINCTIVE_CORE_RULES}`);

/** Notation that only ABNF and its predecessors have. */
const abnfMarks = [
  signal(
    "numeric-value",
    "a value such as %x41",
    (subject: DefinitionCode) =>
      hasTokenWhere(subject, "number", isValueToken) ||
      hasTokenWhere(subject, "string", isValueToken),
  ),
  signal(
    "incremental",
    'the operator "=/"',
    ({ code }: DefinitionCode) => code[0]!.text === "=/" && !areTouching(code[0]!, code[1]),
  ),
  signal("core-rule", "a core rule such as DIGIT", (subject: DefinitionCode) =>
    hasTokenWhere(
      subject,
      "name",
      ({ text }, _, after) => DISTINCTIVE_CORE_RULE.test(text) && after?.text !== "STRING",
    ),
  ),
  signal("bracketed-quote", 'the <"> of the older notation', (subject: DefinitionCode) =>
    hasTokenWhere(subject, "prose", ({ text }) => text === '<">'),
  ),
  signal(
    "repeated-word",
    "a repeat of a word or a core rule, such as 1*item",
    (subject: DefinitionCode) =>
      hasTokenWhere(
        subject,
        "repeat",
        (token, before, after) =>
          isRepeat(token, before, after) &&
          (coreNames.has(after!.text) ||
            (/^1[*#]$/.test(token.text) && /^[a-z][a-z\d-]*$/.test(after!.text))),
      ) && !subject.definition.broken,
  ),
  signal(
    "repeated-text",
    "a repeat beside a string or a prose value",
    (subject: DefinitionCode) =>
      hasRepeat(subject) &&
      (hasString(subject) || (subject.code[0]!.text !== "::=" && hasTokenOfKind(subject, "prose"))),
  ),
];

/** Notation that ABNF shares with formulas, CDDL and others. */
const abnfHints = [
  signal("repeat", "a repeat such as 1*name", hasRepeat),
  signal(
    "joined-strings",
    "a string beside other elements",
    (subject: DefinitionCode) => subject.code.length > 2 && hasString(subject),
  ),
  // Programming languages have no hyphens in their names.
  signal("hyphenated-names", "names with hyphens", (subject: DefinitionCode) => {
    const hyphenatedNames = countTokens(
      subject,
      ({ kind, text }) => kind === "name" && /[a-z]{2}-[a-z]{2}/i.test(text),
    );
    const structured = hasTokenOfKind(subject, "slash", "open");
    return (
      hyphenatedNames > 0 &&
      (structured || hyphenatedNames > 1 || /[a-z]-[a-z]/i.test(subject.definition.name))
    );
  }),
];

/** A reason why a line is not a rule, and what it is instead. */
export interface Objection extends Signal<DefinitionCode> {
  readonly instead: "code" | "setting" | "words" | "formula";
}

const objectionSignal = (
  instead: Objection["instead"],
  ...rest: Parameters<typeof signal<DefinitionCode>>
) => ({
  ...signal(...rest),
  instead,
});

/** Evidence of another language that applies even if the definition has a mark of ABNF. */
const vetoes = [
  objectionSignal(
    "code",
    "statement",
    "it ends like a program statement",
    ({ definition: { tokens } }: DefinitionCode) =>
      tokens.some(
        ({ kind, text }, index) =>
          kind === "comment" &&
          /^;\s*($|\/[*/]|})/.test(text) &&
          areTouching(tokens[index - 1]!, tokens[index]) &&
          index === tokens.findLastIndex(isCode) + 1 &&
          !tokens.some(
            (one) => one.kind === "number" || one.kind === "prose" || one.text.startsWith('"'),
          ),
      ),
  ),
  objectionSignal(
    "setting",
    "setting",
    'it has no space on either side of its "=", as a parameter has',
    (subject: DefinitionCode) => {
      const { definition, code } = subject;
      return (
        areTouching(definition.tokens[0]!, code[0]) &&
        (!code[1] || areTouching(code[0]!, code[1])) &&
        (!hasRepeat(subject) || definition.broken)
      );
    },
  ),
  objectionSignal(
    "code",
    "schematic",
    "it only sketches a form, with words in brackets",
    ({ code, definition }: DefinitionCode) =>
      code[0]!.text === "=" &&
      definition.tokens[0]!.kind === "prose" &&
      !code.some(({ kind }) => kind === "slash"),
  ),
  objectionSignal(
    "code",
    "cddl-signs",
    'it has the "=>" or a control operator of CDDL',
    (subject: DefinitionCode) =>
      hasTokenWhere(
        subject,
        "operator",
        (token, _, after) => token.text === "=" && after?.text === ">" && areTouching(token, after),
      ) ||
      hasTokenWhere(
        subject,
        "other",
        (token, before, after) =>
          token.text === "." &&
          !areTouching(before, token) &&
          areTouching(token, after) &&
          /^[a-z]/.test(after!.text),
      ),
  ),
  objectionSignal(
    "code",
    "message-layout",
    "it is a type of ASN.1, or lists the parts of a binary message",
    ({ code }: DefinitionCode) =>
      code[0]!.text === "::=" &&
      ((/^[A-Z]\w*[a-z]\w*$/.test(code[1]?.text ?? "A1a") &&
        (code.length <= 2 || code[2]!.kind === "other")) ||
        code.some(({ text }) => /^<.*\bHeader\b/.test(text))),
  ),
];

/**
 * Whether a token belongs to another language. A postfix "+" or "?" does not count, because it is a
 * common mistake in ABNF.
 */
const isForeignToken: TokenTest = (token, before) =>
  token.text === "||" ||
  token.text === "XOR" ||
  token.text === "MOD" ||
  token.kind === "operator" ||
  (token.kind === "other" && !(/[+?]/.test(token.text) && areTouching(before, token)));

/** Evidence of another language that applies only if the definition has no mark of ABNF. */
const definitionObjections = [
  objectionSignal("words", "sentence", "it is a sentence", ({ code }: DefinitionCode) =>
    isEnglish(code),
  ),
  objectionSignal(
    "setting",
    "short-setting",
    'its short name touches its "=", as that of a parameter does',
    ({ definition, code }: DefinitionCode) =>
      definition.name.length < 8 && areTouching(definition.tokens[0]!, code[0]),
  ),
  objectionSignal("formula", "call", "it calls a function", (subject: DefinitionCode) =>
    hasTokenWhere(
      subject,
      "open",
      (token, before) => token.text === "(" && before.kind === "name" && areTouching(before, token),
    ),
  ),
  objectionSignal(
    "formula",
    "arithmetic",
    "it is arithmetic, or gives a number",
    (subject: DefinitionCode) =>
      hasTokenWhere(
        subject,
        "repeat",
        (token, before, after) =>
          !isRepeat(token, before, after) &&
          (!areTouching(token, after) ||
            !startsElement(after) ||
            (areTouching(before, token) && endsElement(before)) ||
            (/\*$/.test(token.text) &&
              after!.kind === "name" &&
              !/-|[a-z]{4}/.test(after!.text))) &&
          !(
            /[*#]/.test(token.text) &&
            after?.kind === "open" &&
            !areTouching(before, token) &&
            token.text !== "*"
          ),
      ),
  ),
  objectionSignal(
    "formula",
    "foreign-signs",
    "it has symbols that ABNF does not have",
    (subject: DefinitionCode) => {
      const foreign = countTokens(subject, isForeignToken);
      const joins = countTokens(subject, ({ kind }) => kind === "string" || kind === "slash");
      return foreign > 0 && (joins <= foreign || foreign > subject.code.length / 5);
    },
  ),
];

export const traitSignals = [...abnfMarks, ...abnfHints, ...vetoes, ...definitionObjections];

export interface Traits {
  readonly definition: Definition;
  /** It parses, in ABNF or in the older notation. */
  readonly parses: boolean;
  /** It has notation that only ABNF has. */
  readonly hasAbnfOnlyNotation: boolean;
  /** It has no objection, and has a mark or at least notation that ABNF shares with others. */
  readonly looksLikeAbnf: boolean;
  readonly objection: Objection | undefined;
  /** It is not a rule, even if the grammar uses its name and has no other definition for it. */
  readonly vetoed: boolean;
  /** It has "|", ":=" or "::=". */
  readonly older: boolean;
  /** The keys of the names that it uses, including those written as `<name>`. */
  readonly uses: readonly string[];
}

const traitsCache = new Cache<Definition, Traits>();

export function traitsOf(definition: Definition): Traits {
  return cached(traitsCache, definition, () => new UntaggedTraits(definition));
}

/**
 * The traits of a definition in a tagged block. The tag says that it is ABNF, so no signal runs.
 */
export function taggedTraits(definition: Definition): Traits {
  const { broken, tokens } = definition;
  return {
    definition,
    parses: !broken,
    hasAbnfOnlyNotation: true,
    looksLikeAbnf: true,
    vetoed: false,
    objection: undefined,
    older: false,
    uses: usesIn(tokens.slice(1)),
  };
}

/**
 * `parses` and `vetoed` are getters because they may parse the definition. Most lines that are not
 * ABNF are rejected without them.
 */
class UntaggedTraits implements Traits {
  readonly hasAbnfOnlyNotation: boolean;
  readonly looksLikeAbnf: boolean;
  readonly objection: Objection | undefined;
  readonly older: boolean;
  readonly uses: readonly string[];
  private readonly veto: Objection | undefined;
  private readonly hasNoElements: boolean;

  constructor(readonly definition: Definition) {
    const subject = definitionCodeOf(definition);
    const { code } = subject;
    this.veto = firstMatchingSignal(vetoes, subject);
    this.hasAbnfOnlyNotation =
      !this.veto &&
      firstMatchingSignal(abnfMarks, subject) !== undefined &&
      countTokens(subject, isForeignToken) <= code.length / 4;
    this.objection =
      this.veto ??
      (this.hasAbnfOnlyNotation ? undefined : firstMatchingSignal(definitionObjections, subject));
    this.looksLikeAbnf =
      !this.objection &&
      (this.hasAbnfOnlyNotation || firstMatchingSignal(abnfHints, subject) !== undefined);
    this.older = code.some(isOlderMark);
    this.uses = usesIn(code);
    this.hasNoElements = code.length === 1;
  }

  get parses(): boolean {
    // A definition with only a comment after the "=" is an error, but so common that it counts as
    // sound here.
    return (
      this.hasNoElements ||
      this.definition.problems.every(({ kind, older }) => kind !== "error" || older)
    );
  }

  get vetoed(): boolean {
    // `a=b` without spaces is usually a parameter. But a rule may be written that way too, so the
    // veto is not final if it parses and has a string or alternatives.
    if (this.veto?.instead === "setting") return !(this.parses && hasStructure(this.definition));
    return this.veto !== undefined;
  }
}

function usesIn(code: readonly Token[]): string[] {
  const keys = [];
  for (const { kind, text } of code) {
    const name = kind === "prose" ? text.slice(1, -1) : text;
    if (kind === "name" || (kind === "prose" && isRuleName(name))) keys.push(name.toLowerCase());
  }
  return keys;
}

function hasStructure({ expression }: Definition): boolean {
  return (
    expression.kind === "alternation" ||
    expression.kind === "string" ||
    nodesOf(expression).some(({ kind }) => kind === "string")
  );
}
