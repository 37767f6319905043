// All the English words and phrases that the tool recognizes, such as "OLD:" before a block.
//
// The list can never be complete, so it has little effect on tagged ABNF: a label can exclude a
// block from the grammar, and a sentence about a block can only lower an error to a warning. Do not
// add a pattern just to support one more wording. The author can resolve such a case with a
// one-line directive.

/** A label must be an entire caption, opening comment or introductory sentence. */
export const labels = {
  example: ["Example", "Examples", "For example", "For instance"],
  outdated: ["Old", "Original", "Previous", "Former", "Proposal", "Proposed"],
  replacement: ["New", "Corrected"],
  /** One of these words, or a number, may follow a label. */
  suffix: ["ABNF", "definition", "grammar", "production", "rule", "syntax", "text"],
  /** Complete section titles. Every block in such a section is excluded from the grammar. */
  section: [
    "Example",
    "Examples",
    "Alternatives Considered",
    "Rejected Alternatives",
    "Rejected Designs",
    "Change Log",
    "Changelog",
    "Change History",
    "Document History",
    "Revision History",
  ],
} as const;

/** A test runs each pattern on the texts that it must match and on those that it must reject. */
interface Phrase {
  readonly pattern: RegExp;
  readonly matches: readonly string[];
  readonly rejects: readonly string[];
}

/** Matches a word such as "rule", "rules" or "syntax". */
const RULE_NOUN = String.raw`(${labels.suffix.join("|")})s?\b`;
const ASIDE_LABEL = [...labels.example, ...labels.outdated].join("|");
const NEW_LABEL = labels.replacement.join("|");
const IMPORT_VERBS = "imported|taken|borrowed";
const COMES_FROM = String.raw`defined in|(?:${IMPORT_VERBS})(?: \w+){0,3} from`;
const NOT_A_TITLE = /RFC|Sec|Appendix|Annex|Chapter|Figure|Table|A?BNF|Augmented/.source;
const DEFINING_VERBS =
  "is|are|represents?|denotes?|means|refers|contains|specifies|indicates|identifies|must";

const anyPattern = (...forms: string[]) => new RegExp(forms.join("|"), "i");

export const phrases = {
  /** A label that excludes a block from the grammar. */
  asideLabel: {
    pattern: anyPattern(String.raw`^\W*(${ASIDE_LABEL})( \d+| ${RULE_NOUN})?\W*$`),
    matches: ["OLD:", "; Example 2", "For example,", "Proposed rule"],
    rejects: ["Old clients send:", "Example: the only rule"],
  },
  /** A label that makes a block replace an earlier definition. */
  replacementLabel: {
    pattern: anyPattern(String.raw`^\W*(${NEW_LABEL})( \d+| ${RULE_NOUN})?\W*$`),
    matches: ["NEW:", "Corrected text"],
    rejects: ["New clients send:"],
  },
  /** The title of a section whose blocks are excluded from the grammar. */
  asideSection: {
    pattern: anyPattern(`^(${labels.section.join("|")})$`),
    matches: ["Examples", "Change Log"],
    rejects: ["Examples and Syntax", "Checksum with CRC-32"],
  },
  /** Text that starts like a label for an example or for old text, but may have more words. */
  startsAsAside: {
    pattern: anyPattern(
      String.raw`^\W*(\S*\d\S* )?(${ASIDE_LABEL})( \d+| ${RULE_NOUN})?(\W*$|\W*[:(])`,
    ),
    matches: ["Example: a short label", "2.1 OLD (from the last version)"],
    rejects: ["Old clients send:"],
  },
  /** Text that starts like a label for a replacement, but may have more words. */
  startsAsReplacement: {
    pattern: anyPattern(
      String.raw`^\W*(\S*\d\S* )?(${NEW_LABEL})( \d+| ${RULE_NOUN})?(\W*$|\W*[:(])`,
    ),
    matches: ["NEW (Section 2):"],
    rejects: ["New clients send:"],
  },
  /** A sentence introduces an example. */
  introducesExample: {
    pattern: anyPattern(
      String.raw`^\W*(for (example|instance)|as an example)\b|^(and|or)\W*$`,
      String.raw`\b(examples?|for instance|e\.g\.|hence|equivalent to|same as specifying)[:,]?$`,
      String.raw`\b(example|hypothetical) ${RULE_NOUN}|\bis an example\b|\bhypothetical\b.*:$`,
    ),
    matches: ["As an example, take:", "This is equivalent to:", "A hypothetical extension adds:"],
    rejects: ["The syntax is:"],
  },
  /** A sentence introduces old or proposed text. */
  introducesOldText: {
    pattern: anyPattern(
      String.raw`(^\W*|\b(is|are) |, )(the |an? |its )?` +
        String.raw`(old|original|former|proposed) (\S+ ){0,2}${RULE_NOUN}`,
      String.raw`\b((was|were)( \w+ly)?|incorrectly) defined\b`,
    ),
    matches: ["The proposed rule was:", "It was previously defined as:"],
    rejects: ["It is defined as:"],
  },
  /** A sentence introduces a replacement. */
  introducesReplacement: {
    pattern: anyPattern(
      String.raw`\bshould (read|have been)\b`,
      String.raw`\b(correct(ed)?|updated|revised|amended) (\S+ )?${RULE_NOUN}`,
      String.raw`\b${RULE_NOUN}.*\b((is|are) (now |hereby )?` +
        String.raw`(replaced|updated|changed|redefined|amended)\b|becomes:$|should be:$)`,
      String.raw`\b(replaces|redefines) (it\b|.*\b${RULE_NOUN})|\bis redefined\b`,
    ),
    matches: ["That rule should read:", "The rule is now replaced by:", "This redefines it:"],
    rejects: ["The server replaces the token:"],
  },
  /** A sentence introduces a variant. */
  introducesVariant: {
    pattern: anyPattern(
      String.raw`\b${RULE_NOUN}.*\b(can|may|could) be (replaced|redefined)\b`,
      String.raw`\b(following|these) substitutions\b|\b${RULE_NOUN} differences\b`,
      String.raw`\b(variant|alternative) ${RULE_NOUN}|\bvariant of\b.*\b${RULE_NOUN}`,
    ),
    matches: ["The rule may be replaced with:", "An alternative syntax is:"],
    rejects: ["The alternatives are:"],
  },
  /** The title of a change log, which the RFC Editor will remove. */
  changeLogTitle: {
    pattern: anyPattern(
      String.raw`\b(change ?log|(change|document|revision|version|edit) history|to be removed)`,
      String.raw`\bchanges\b.*\b(drafts?|versions?|revisions?)\b|^(history|changes)$`,
      String.raw`(\bdraft\S*|\b(since|from|changes)\b.*)-\d\d$`,
    ),
    matches: ["Document History", "Since draft-example-crates-03", "Changes from -01 to -02"],
    rejects: ["Checksum with CRC-32"],
  },
  /** A sentence is about grammar rules. */
  ruleWords: {
    pattern: /BNF|\b(grammar|syntax|rules?|productions?|(non-?)?terminals?)\b/i,
    matches: ["these productions"],
    rejects: ["these ports"],
  },
  /** A sentence says where something comes from. */
  sourceVerbs: {
    pattern: anyPattern(
      String.raw`\b(defin(ed|es|itions?)|specifie[ds]|import(s|ed)?|borrow(s|ed)?|` +
        `take[ns]|(re)?uses|reused|using|inherit(s|ed)|exten(ds|ded)|` +
        String.raw`includes|from)\b`,
    ),
    matches: ["are borrowed", "is defined"],
    rejects: ["is sent"],
  },
  /** A sentence is about all the rules that the document does not define. */
  remainingRules: {
    pattern: anyPattern(
      String.raw`\b(not (\w+ )?(defined|specified|listed)|undefined|` +
        String.raw`(other|remaining|missing) (\S+ ){0,2}` +
        String.raw`(rules|productions|definitions|non-?terminals|terminals))\b`,
    ),
    matches: ["rules not defined here", "the remaining ABNF rules"],
    rejects: ["other servers"],
  },
  /** A sentence says that the rules of another document are used. */
  buildsOnRules: {
    pattern: new RegExp(
      String.raw`\b((re)?uses|using|imports|borrows|extends?|includes|(builds|relies) on)\b` +
        String.raw`.{0,200}\b(rules|productions|definitions|ABNF|grammar|non-?terminals)\b` +
        String.raw`.{0,200} (of|from|in|by) `,
      "i",
    ),
    matches: ["It uses the rules of RFC 1"],
    rejects: ["It uses the port of RFC 1"],
  },
  /** One word between a name and its source, as in "is defined in Section 2 of". */
  linkingWord: {
    pattern: new RegExp(
      `^(and|or|the|an?|is|are|as|both|all|see|per|in|of|by|` +
        `from|comes?|defined|specified|described|given|imported|` +
        String.raw`taken|rules?|productions?|types?|values?|sections?|appendix|[a-z]?[\d.]*)$`,
    ),
    matches: ["defined", "2.1"],
    rejects: ["unlike"],
  },
  /** A prose value that names a rule and says where it is defined. */
  proseNamingRule: {
    pattern: new RegExp(
      String.raw`^\s*["']?(?<name>[A-Za-z][\w-]*)["']?(?: rule)?[,;:]?\s+` +
        String.raw`(?:(?<verb>see|from|defined in)|` +
        String.raw`(?:as |is )?(?:defined|specified) in|(?=\[|RFC))`,
    ),
    matches: ["host, see [URI]"],
    rejects: ["any visible character"],
  },
  /** A paragraph is about the grammar, in the widest sense. */
  aboutGrammar: {
    pattern: anyPattern(
      String.raw`\b(ABNF|BNF|rules?|productions?|non-?terminals?|terminals?|` +
        String.raw`terms?|tokens?|grammar|syntax|elements?|symbols?)\b`,
    ),
    matches: ["these tokens"],
    rejects: ["these servers"],
  },
  /** A block is introduced as another language. */
  otherLanguage: {
    pattern: /\b(pseudo-?code|RELAX ?NG|CDDL|XDR|YACC)\b/i,
    matches: ["in pseudocode", "the CDDL"],
    rejects: ["the ABNF"],
  },
  /** A block is introduced as another kind of BNF. */
  otherBnf: {
    pattern: /\b([ER]BNF|(Extended|Routing) (Backus|BNF))\b/i,
    matches: ["in EBNF", "Routing BNF"],
    rejects: ["in ABNF"],
  },
  /** A sentence introduces a grammar. */
  introducesGrammar: {
    pattern: /BNF|Backus|\b(grammar|productions?|syntax)\b/i,
    matches: ["has this syntax:"],
    rejects: ["has this value:"],
  },
  /** A title says that its rules are not the main grammar. */
  variantTitle: {
    pattern: anyPattern(
      String.raw`\b(examples?|varia(nts?|tions?)|non-?standard|optional|` +
        String.raw`alternat\w+|obsolete|legacy|changes|differences|errata|updates?)\b`,
    ),
    matches: ["Legacy Syntax"],
    rejects: ["Formal Syntax"],
  },
  /** An example is shown as something that must not be sent. */
  shownAsInvalid: {
    pattern: anyPattern(
      String.raw`\b(invalid|illegal|malformed|incorrect|wrong|erroneous|` +
        String.raw`bad|broken|not (a )?(valid|legal|allowed|permitted|conform\w*|well-formed)|` +
        String.raw`non-?(conform|complian)\w*|must not|syntax error|obsolete|` +
        String.raw`legacy|hypothetical|torture)\b`,
    ),
    matches: ["This is not allowed:", "a malformed line"],
    rejects: ["This is allowed:"],
  },
  /** The title of a section whose "URI:" and "Email:" lines are not examples. */
  peopleTitle: {
    pattern: /^((Author|Editor)('s|s') Address(es)?|Contributors)$/i,
    matches: ["Authors' Addresses"],
    rejects: ["Mail Addresses"],
  },
  /** A prose value that describes a set of characters with exceptions. */
  setInProse: {
    pattern: /^any (?<set>[\w-]+) (?:except|excluding) (?<exceptions>.+)$/i,
    matches: ["any CHAR except CR and LF"],
    rejects: ["any text"],
  },
  /** A comment starts to list the characters that a range leaves out. */
  beforeExceptions: {
    pattern: /\b(?:except(?:ing)?(?: for)?|excluding|excludes?|but not|other than|without):? /i,
    matches: ['all but not "a"', "except for DEL"],
    rejects: ["an exception"],
  },
  /** The words after a section number say that it is in this document. */
  ofThisDocument: {
    pattern: /^[, ]*(\w+, +)?(of|in) this (document|specification|memo|RFC)\b/i,
    matches: [" of this document"],
    rejects: [" of RFC 1"],
  },
  /** A word that no grammar uses as a name. */
  neverRuleName: {
    pattern: anyPattern(
      `^(the|an|is|are|was|were|be|been|that|which|this|these|` +
        `must|should|shall|when|where|if|then|has|have|can|see|its)$`,
    ),
    matches: ["the", "must"],
    rejects: ["date"],
  },
  /** A function word, such as a preposition, that may also be a rule name. */
  seldomRuleName: {
    pattern: /^(a|of|with|and|or|not|for|by|as|in|it|to|on)$/i,
    matches: ["to", "with"],
    rejects: ["date"],
  },
  /** The title of a collected grammar. */
  collectedTitle: {
    pattern: /\b(collected|complete|consolidated)\b(\s+\S+){0,3}?\s+\(?(a?bnf|grammars?|syntax)\b/i,
    matches: ["Collected ABNF", "Complete Header Syntax"],
    rejects: ["Complete Messages"],
  },
  /** A title is about examples. */
  aboutExamples: {
    pattern: /\bexamples?\b/i,
    matches: ["A Complete Syntax Example"],
    rejects: ["Complete Syntax"],
  },
  /** A title names the topic of its grammar. */
  grammarOfTopic: {
    pattern: /\b(ABNF|grammar|syntax) (for|of)\b/i,
    matches: ["Collected ABNF for Dates"],
    rejects: ["Collected ABNF"],
  },
  /** The title of a section that is not part of the main text. */
  outsideMainText: {
    pattern: /\b(IANA|registration|appendix)\b/i,
    matches: ["IANA Considerations"],
    rejects: ["Syntax"],
  },
  /** A paragraph mentions changes or variants. This is used only for untagged blocks. */
  wordOfVariation: {
    pattern: anyPattern(
      String.raw`\b(replac|redefin|substitut|instead|differences|varia[nt]|` +
        `alternatively|overrid|restrict|specializ|simplif|relax|` +
        `should be|(new|previous) )`,
    ),
    matches: ["use this instead"],
    rejects: ["use this"],
  },
  /** The title of the section that has the definitive grammar. */
  formalSyntaxTitle: {
    pattern: /\bA?BNF\b|\b(formal|grammar)\b/i,
    matches: ["Formal Syntax"],
    rejects: ["Overview"],
  },
  /** A caption mentions an example or a proposal. */
  exampleCaption: {
    pattern: /^(old|original)\b|\b(example|proposal|proposed)\b(?![.-]\w)/i,
    matches: ["An example of a label"],
    rejects: ["A label for example.com"],
  },
  /** A sentence leads into the block after it. */
  leadsIntoBlock: {
    pattern: /[^.]$|\b(follows|following|below)\b/,
    matches: ["It is:", "It is shown below."],
    rejects: ["It is short."],
  },
  /** The verb between a name and its source. Used when the name is also a common word. */
  isDefinedIn: {
    pattern: /\b(defined|imported|taken)\b/,
    matches: ["is taken from"],
    rejects: ["is like that of"],
  },
  /** A prose value says nothing but where the rule is defined. */
  proseGivingSource: {
    pattern: /^\s*(as )?defined in\b/i,
    matches: ["Defined in RFC 3261"],
    rejects: ["a date as defined in RFC 3339"],
  },
  /** A word that is not a rule name when it comes first in a prose value. */
  notRuleNameInProse: {
    pattern: /^(as|see|imported|taken|defined|section|from|in|per|the)$/i,
    matches: ["see"],
    rejects: ["host"],
  },
  /** A paragraph introduces a definition. */
  introducesDefinition: {
    pattern: /BNF|\b(grammar|productions?|syntax|defin\w+)\b/i,
    matches: ["It is defined as:"],
    rejects: ["It is sent as:"],
  },
  /** A word that describes a set of characters in prose. */
  describingWord: {
    pattern: /^(any|from|except|excluding|but|per)$/i,
    matches: ["excluding"],
    rejects: ["date"],
  },
  /** A sentence mentions a grammar. */
  mentionsGrammar: {
    pattern: /grammar|BNF/,
    matches: ["See the grammar for size"],
    rejects: ["See the table"],
  },
  /** A section title is about a header field. */
  mentionsField: {
    pattern: /\b(header|field)\b/i,
    matches: ["The Size Header"],
    rejects: ["Sizes"],
  },
  /** A paragraph that mentions ABNF also says that the document uses it. */
  statesNotation: {
    pattern: /5234|\[ABNF\]|\b(uses|notation)\b/,
    matches: ["This document uses ABNF"],
    rejects: ["The ABNF was updated"],
  },
  /** A source that is named without a citation. The group `label` is its name. */
  namedSource: {
    pattern: new RegExp(
      String.raw`\b(?:${COMES_FROM}) (?:the )?(?!${NOT_A_TITLE})(?<label>[A-Z]\w+(?: [A-Z]\w+)*)`,
      "g",
    ),
    matches: ["defined in the SDP", "taken from XML Schema"],
    rejects: ["defined in Section 2"],
  },
  /** The first word of a `namedSource`. It can be found even if a line break follows it. */
  startOfNamedSource: {
    pattern: new RegExp(`defined|${IMPORT_VERBS}`),
    matches: ["defined\nin the SDP", "taken from XML Schema"],
    rejects: ["described in the SDP"],
  },
  /** A comment says that letter case matters. */
  claimsCase: {
    pattern: /\bcase[- ]sensitive\b|\b(no )?(lower|upper)[- ]?case\b/i,
    matches: ["case-sensitive", "no upper case"],
    rejects: ["in any case"],
  },
  /** Words that negate such a comment, or make it only advice. */
  weakensCaseClaim: {
    pattern:
      /\bnot\b|n't|\bnon\b|insensitive|ABNF|upper.*lower|lower.*upper|should|may|prefer|normal|convert|also/i,
    matches: ["not case-sensitive", "should be lower case"],
    rejects: ["case-sensitive"],
  },
  /** A comment that is only a range of characters. */
  characterRange: {
    pattern:
      /^["']?(?<from>[^\s"']+?)["']? ?(?:-|\.\.\.?| to | through ) ?["']?(?<to>[^\s"']+?)["']?$/,
    matches: ["0-9", '"a" to "z"'],
    rejects: ["any digit"],
  },
  /** A comment starts by quoting the value. */
  startsWithQuotedValue: {
    pattern: /^("[^"]+"|'[^']+')\s*($|[,;(]|case)/,
    matches: ['"kg", in any case'],
    rejects: ['"kg" is one unit'],
  },
  /** A comment is one word, perhaps with its letter case. The word is captured. */
  singleWord: {
    pattern: /^([\w-]+)( in caps| in \w+ ?case)?$/,
    matches: ["kg", "kg in lower case"],
    rejects: ["the unit"],
  },
  /** A rule name says which character the rule excludes. */
  negatedRuleName: {
    pattern: /(?:^|-)(?:not?|non)-?(?<characterName>[a-z]+)(?:-char)?$/i,
    matches: ["non-comma-char"],
    rejects: ["comma"],
  },
  /** A word that starts a condition, as in `except "." at the start`. */
  startsCondition: {
    pattern: /^(?:when|unless|if|as|at|in|followed|preceded|where)$/i,
    matches: ["unless"],
    rejects: ["comma"],
  },
  /** A comment describes all characters, before it lists exceptions. */
  startsWithAll: {
    pattern: /^(any|all|every|V?CHAR\b)/i,
    matches: ["any character except", "VCHAR except"],
    rejects: ["letters except"],
  },
  /** The name of a rule that is meant for future extensions. */
  catchAllRuleName: {
    pattern: /ext|other|generic|unknown|param|token/,
    matches: ["other-param"],
    rejects: ["size"],
  },
  /** The name of a rule that defines escapes. */
  escapeRuleName: {
    pattern: /esc|quot/i,
    matches: ["quoted-pair"],
    rejects: ["reply"],
  },
  /** A comment cites one or two numbered subsections. */
  citesSubsections: {
    pattern: /\bSections? (?<first>\d+(?:\.\d+)+)(?: and (?<second>\d+(?:\.\d+)+))?/gi,
    matches: ["see Sections 2.1 and 2.2"],
    rejects: ["see Section 2"],
  },
  /** A comment may be about the sections of another document. */
  mayCiteOtherDocument: {
    pattern: /\[|RFC|[A-Z]{3},? +\(?[Ss]ection|\d,? (?:of|in) /,
    matches: ["Section 2.1 of HTTP", "[URI]"],
    rejects: ["see Section 2.1"],
  },
  /** A prose value cites a section of the source document. */
  citesSection: {
    pattern: /(?:\b(?:[Ss]ection|Sec\.|[Aa]ppendix) |§ ?)(?<number>(?:\d+|[A-Z]\b)(?:\.\d+)*)/,
    matches: ["host, see [URI], Section 3.2", "host, see [URI], section 3", "[URI] §3.2"],
    rejects: ["host, see [URI]"],
  },
  /** A printed paragraph announces examples. */
  announcesExamples: {
    pattern: /example|valid|legal/i,
    matches: ["These are valid:"],
    rejects: ["The fields are:"],
  },
  /** A printed line introduces the lines below it, and is not a field name. */
  introductoryLine: {
    pattern: /^(Example\S*|\w+ [^:]*):$/i,
    matches: ["Example(s):", "Two requests:"],
    rejects: ["Received:"],
  },
  /** A part of an example is left out. */
  ellipsis: {
    pattern: /\.\.\.|\. \. \.|…|\betc\b/,
    matches: ["a=1, ...", "a=1 etc"],
    rejects: ["a=1"],
  },
  /** A prose value refers to the core rules. */
  citesCoreRules: {
    pattern: /[245]234|ABNF|\bcore\b/i,
    matches: ["see the core rules"],
    rejects: ["see [URI]"],
  },
  /** The words after a quoted name call it a rule. */
  callsItRuleAfter: {
    pattern: /^\s+(ABNF|rule|production|non-?terminal|construct|grammar)s?\b/,
    matches: [" production"],
    rejects: [" value"],
  },
  /** The words before a quoted name call it a rule. */
  callsItRuleBefore: {
    pattern: /\b(ABNF|rule|production|non-?terminal)s?\s+$/,
    matches: ["the rule "],
    rejects: ["the word "],
  },
  /** The words after a name show that it means a protocol element and not the rule. */
  callsItProtocolElement: {
    pattern:
      /^\s+(\S+\s+)?(header|field|parameter|attribute|directive|tag|type|scheme|method|command)s?\b/i,
    matches: [" header field"],
    rejects: [" rule"],
  },
  /** The words after a name say which document it is from. */
  sourceAfterName: {
    pattern:
      /^\W{0,2}\s*(?:(?:ABNF|rule|production|as|originally|defined) )*(?:of|from|in) (?:Section \S+ of )?(?<citation>\[[^\]]+\]|RFC ?\d+)/,
    matches: [" rule from Section 2 of [URI]"],
    rejects: [" is a number"],
  },
  /** The words before a name say which document it is from. */
  sourceBeforeName: {
    pattern: /(?<citation>\[[^\]]+\]|RFC ?\d+)(?:['’]s|\s+(?:ABNF|rule|production))+\s+\W?$/,
    matches: ["the RFC 3986 rule "],
    rejects: ["the rule "],
  },
  /** A prose value describes a set of characters with exceptions. */
  anyExcept: {
    pattern: /^any .*\bexc(ept|luding)\b/i,
    matches: ["any CHAR except CR"],
    rejects: ["any word"],
  },
  /** The words after a name define it: an optional quote and word, then a colon, dash or verb. */
  definesPrecedingName: {
    pattern: new RegExp(String.raw`["'>\x60]*(?: \w+)?(?::| -| (?:${DEFINING_VERBS})\b)`),
    matches: ['" field denotes'],
    rejects: [" and others"],
  },
} satisfies Record<string, Phrase>;
