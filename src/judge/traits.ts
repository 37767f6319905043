// What one definition shows of being a rule, or of being something else.

import { coreNames } from "../abnf/core.js";
import { isEnglish } from "../abnf/sentences.js";
import { isOlderMark } from "../abnf/notation.js";
import { endsElement, isCode, startsElement, type Token, type TokenKind } from "../abnf/tokens.js";
import { type Definition, isRuleName, nodesOf } from "../abnf/tree.js";
import { cached } from "../source/collections.js";
import { firstOf, type Signal, signal } from "../source/signal.js";

/** A definition, with its code from the operator on. */
interface DefinitionCode {
  readonly definition: Definition;
  readonly code: readonly Token[];
}

type Test = (token: Token, before: Token, after: Token | undefined) => boolean;

function count({ code }: DefinitionCode, test: Test): number {
  return code.filter((token, at) => at > 0 && test(token, code[at - 1]!, code[at + 1])).length;
}

/** Whether some token of a kind passes a test. */
function has(subject: DefinitionCode, kind: TokenKind, test: Test): boolean {
  return count(subject, (token, ...around) => token.kind === kind && test(token, ...around)) > 0;
}

const hasKind = ({ code }: DefinitionCode, ...kinds: TokenKind[]) =>
  code.some(({ kind }) => kinds.includes(kind));
const hasString = (subject: DefinitionCode) =>
  has(subject, "string", ({ text }) => text.startsWith('"'));
const touch = (left: Token, right: Token | undefined) => left.end === right?.start;

/** Glued to what comes before it, a mark is arithmetic or percent-encoding. */
const standsFree: Test = (token, before) =>
  !touch(before, token) ||
  !(
    endsElement(before) ||
    before.kind === "other" ||
    (/^\d+$/.test(before.text) && token.kind === "repeat")
  );

const isRepeat: Test = (token, before, after) =>
  // "2*MSS" is far more often a product.
  /^([01]?\*|\d*\*\d+|\d*#\d*)$/.test(token.text) &&
  standsFree(token, before, after) &&
  touch(token, after) &&
  startsElement(after) &&
  after!.kind !== "repeat";

const hasRepeat = (subject: DefinitionCode) => has(subject, "repeat", isRepeat);

/** Whether a definition has a repeat that stands as ABNF has it, just before its element. */
export function hasAbnfRepeat(definition: Definition): boolean {
  return hasRepeat(subjectOf(definition));
}

function subjectOf(definition: Definition): DefinitionCode {
  return { definition, code: definition.tokens.filter(isCode).slice(1) };
}

const isValueToken: Test = (token, before, after) =>
  /^%(x[\da-f]{1,6}|d\d+|b[01]+)\b|^%[si]"/i.test(token.text) && standsFree(token, before, after);

/** Notation that nothing but ABNF and its forerunners has. */
const marks = [
  signal(
    "numeric-value",
    "a value such as %x41",
    (subject: DefinitionCode) =>
      has(subject, "number", isValueToken) || has(subject, "string", isValueToken),
  ),
  signal(
    "incremental",
    'the operator "=/"',
    ({ code }: DefinitionCode) => code[0]!.text === "=/" && !touch(code[0]!, code[1]),
  ),
  signal("core-rule", "a core rule such as DIGIT", (subject: DefinitionCode) =>
    has(
      subject,
      "name",
      ({ text }, _, after) =>
        /^(ALPHA|DIGIT|HEXDIG|DQUOTE|WSP|LWSP|VCHAR|HTAB|CRLF|OCTET)$/.test(text) &&
        after?.text !== "STRING",
    ),
  ),
  signal("bracketed-quote", 'the <"> of the older notation', (subject: DefinitionCode) =>
    has(subject, "prose", ({ text }) => text === '<">'),
  ),
  signal(
    "repeated-word",
    "a repeat of a word or a core rule, such as 1*item",
    (subject: DefinitionCode) =>
      !subject.definition.broken &&
      has(
        subject,
        "repeat",
        (token, before, after) =>
          isRepeat(token, before, after) &&
          (coreNames.has(after!.text) ||
            (/^1[*#]$/.test(token.text) && /^[a-z][a-z\d-]*$/.test(after!.text))),
      ),
  ),
  signal(
    "repeated-text",
    "a repeat beside a string or a prose value",
    (subject: DefinitionCode) =>
      hasRepeat(subject) &&
      (hasString(subject) || (subject.code[0]!.text !== "::=" && hasKind(subject, "prose"))),
  ),
];

/** Notation that ABNF shares with formulas, CDDL and others. */
const hints = [
  signal("repeat", "a repeat such as 1*name", hasRepeat),
  signal(
    "joined-strings",
    "a string beside other elements",
    (subject: DefinitionCode) => subject.code.length > 2 && hasString(subject),
  ),
  // Programming languages have no hyphens in their names.
  signal("hyphenated-names", "names with hyphens", (subject: DefinitionCode) => {
    const coined = count(
      subject,
      ({ kind, text }) => kind === "name" && /[a-z]{2}-[a-z]{2}/i.test(text),
    );
    const structured = hasKind(subject, "slash", "open");
    return coined > 0 && (structured || coined > 1 || /[a-z]-[a-z]/i.test(subject.definition.name));
  }),
];

/** A reason why a line is not a rule, and what it is instead. */
export interface Objection extends Signal<DefinitionCode> {
  readonly instead: "code" | "setting" | "words" | "formula";
}

const against = (
  instead: Objection["instead"],
  ...rest: Parameters<typeof signal<DefinitionCode>>
) => ({
  ...signal(...rest),
  instead,
});

/** What shows another language, whatever marks there are. */
const vetoes = [
  against(
    "code",
    "statement",
    "it ends as a statement of a program does",
    ({ definition: { tokens } }: DefinitionCode) =>
      tokens.some(
        ({ kind, text }, index) =>
          kind === "comment" &&
          /^;\s*($|\/[*/]|})/.test(text) &&
          touch(tokens[index - 1]!, tokens[index]) &&
          index === tokens.findLastIndex(isCode) + 1 &&
          !tokens.some(
            (one) => one.kind === "number" || one.kind === "prose" || one.text.startsWith('"'),
          ),
      ),
  ),
  against(
    "setting",
    "setting",
    'it has no space on either side of its "=", as a parameter has',
    (subject: DefinitionCode) => {
      const { definition, code } = subject;
      return (
        touch(definition.tokens[0]!, code[0]) &&
        (!code[1] || touch(code[0]!, code[1])) &&
        (definition.broken || !hasRepeat(subject))
      );
    },
  ),
  against(
    "code",
    "schematic",
    "it only sketches a form, with words in brackets",
    ({ code, definition }: DefinitionCode) =>
      code[0]!.text === "=" &&
      definition.tokens[0]!.kind === "prose" &&
      !code.some(({ kind }) => kind === "slash"),
  ),
  against(
    "code",
    "cddl-signs",
    'it has the "=>" or a control operator of CDDL',
    (subject: DefinitionCode) =>
      has(
        subject,
        "operator",
        (token, _, after) => token.text === "=" && after?.text === ">" && touch(token, after),
      ) ||
      has(
        subject,
        "other",
        (token, before, after) =>
          token.text === "." &&
          !touch(before, token) &&
          touch(token, after) &&
          /^[a-z]/.test(after!.text),
      ),
  ),
  against(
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

/** A postfix "+" or "?" is a usual slip, and no sign of another language. */
const isForeign: Test = (token, before) =>
  token.text === "||" ||
  token.text === "XOR" ||
  token.text === "MOD" ||
  token.kind === "operator" ||
  (token.kind === "other" && !(/[+?]/.test(token.text) && touch(before, token)));

/** What shows another language, unless there is a mark of ABNF. */
const definitionObjections = [
  against("words", "sentence", "it is a sentence", ({ code }: DefinitionCode) => isEnglish(code)),
  against(
    "setting",
    "short-setting",
    'its short name touches its "=", as that of a parameter does',
    ({ definition, code }: DefinitionCode) =>
      definition.name.length < 8 && touch(definition.tokens[0]!, code[0]),
  ),
  against("formula", "call", "it calls a function", (subject: DefinitionCode) =>
    has(
      subject,
      "open",
      (token, before) => token.text === "(" && before.kind === "name" && touch(before, token),
    ),
  ),
  against(
    "formula",
    "arithmetic",
    "it is arithmetic, or gives a number",
    (subject: DefinitionCode) =>
      has(
        subject,
        "repeat",
        (token, before, after) =>
          !isRepeat(token, before, after) &&
          (!touch(token, after) ||
            !startsElement(after) ||
            (touch(before, token) && endsElement(before)) ||
            (/\*$/.test(token.text) &&
              after!.kind === "name" &&
              !/-|[a-z]{4}/.test(after!.text))) &&
          !(
            /[*#]/.test(token.text) &&
            after?.kind === "open" &&
            !touch(before, token) &&
            token.text !== "*"
          ),
      ),
  ),
  against(
    "formula",
    "foreign-signs",
    "it has signs that ABNF does not",
    (subject: DefinitionCode) => {
      const foreign = count(subject, isForeign);
      const joins = count(subject, ({ kind }) => kind === "string" || kind === "slash");
      return foreign > 0 && (joins <= foreign || foreign > subject.code.length / 5);
    },
  ),
];

export const traitSignals = [...marks, ...hints, ...vetoes, ...definitionObjections];

export interface Traits {
  readonly definition: Definition;
  /** It parses, in ABNF or in the older notation. */
  readonly sound: boolean;
  readonly marked: boolean;
  readonly hinted: boolean;
  readonly objection: Objection | undefined;
  /** Not even a need for its name would make it one. */
  readonly vetoed: boolean;
  /** It has "|", ":=" or "::=". */
  readonly older: boolean;
  /** The keys of the names in it, bracketed ones included. */
  readonly uses: readonly string[];
}

const traitsCache = new WeakMap<Definition, Traits>();

export function traitsOf(definition: Definition): Traits {
  return cached(traitsCache, definition, () => weigh(definition));
}

/** Under a tag there is nothing to weigh. */
export function taggedTraits(definition: Definition): Traits {
  const { broken, tokens } = definition;
  return {
    definition,
    sound: !broken,
    marked: true,
    hinted: true,
    vetoed: false,
    objection: undefined,
    older: false,
    uses: usesIn(tokens.slice(1)),
  };
}

function weigh(definition: Definition): Traits {
  const subject = subjectOf(definition);
  const { code } = subject;
  // A rule that is left to its comment is an error, but a usual one.
  const sound =
    code.length === 1 || definition.problems.every(({ kind, older }) => kind !== "error" || older);
  const veto = firstOf(vetoes, subject);
  const marked =
    !veto && firstOf(marks, subject) !== undefined && count(subject, isForeign) <= code.length / 4;
  const objection = veto ?? (marked ? undefined : firstOf(definitionObjections, subject));
  return {
    definition,
    sound,
    marked,
    hinted: !objection && (marked || firstOf(hints, subject) !== undefined),
    // A rule may be written without spaces, but a parameter is seldom a sound one.
    vetoed:
      veto !== undefined && !(veto.instead === "setting" && sound && hasStructure(definition)),
    objection,
    older: code.some(isOlderMark),
    uses: usesIn(code),
  };
}

function usesIn(code: readonly Token[]): string[] {
  return code.flatMap(({ kind, text }) => {
    const name = kind === "prose" ? text.slice(1, -1) : text;
    return kind === "name" || (kind === "prose" && isRuleName(name)) ? name.toLowerCase() : [];
  });
}

function hasStructure({ expression }: Definition): boolean {
  return (
    expression.kind === "alternation" ||
    expression.kind === "string" ||
    nodesOf(expression).some(({ kind }) => kind === "string")
  );
}
