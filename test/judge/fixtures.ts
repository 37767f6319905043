// For each signal: a document, and what is found in it. Without the signal, something else is.
// The outcome is the names of the rules, then each finding that is not a note.
import { fence, kramdown } from "../support.ts";

const indented = (part) =>
  part.replace(/^(?=.)/gm, /^[\w<"-]+ *:*\/?=/.test(part) ? "      " : "   ");

/** A page. A part that starts with a number is a heading, and one that starts with "~" keeps its margin. */
const page = (...parts) => ({
  "d.txt": `Internet-Draft\n\n1.  Start\n\n${parts.map((part) => (/^(\d\.|Appendix)/.test(part) ? part : part.startsWith("~") ? part.slice(1) : indented(part))).join("\n\n")}\n`,
});
const SAYS = "This document uses ABNF throughout.  It says no more.";
const TEXT = "Some text stands here.";
const declared = (...parts) => page(SAYS, ...parts);
const md = (...parts) => ({ "d.md": `# T\n\n${parts.join("\n\n")}\n` });
const rules = (names, value = "BIT") => [...names].map((name) => `${name} = ${value}`).join("\n");
const CITED = "[SHIP]: https://example.org/ship";
const BARS = 'size = "s" | "l" | 1*DIGIT';
const A = "a = 1*DIGIT";
const CONFLICT = "a; warning conflicting-definition a";

export const fixtures = {
  // One definition
  "numeric-value": [page("dot = %x2E"), "dot"],
  incremental: [page("kind =/ kind"), "kind; warning undefined-rule kind"],
  "core-rule": [page("pair = DIGIT DIGIT"), "pair"],
  "bracketed-quote": [page('quote = <">'), "quote"],
  "repeated-word": [page("pad = 1*SP"), "pad"],
  "repeated-text": [page('dots = *"."'), "dots"],
  repeat: [declared("pad = *Gap"), "pad; warning undefined-rule Gap"],
  "joined-strings": [declared('side = "l" / "r"'), "side"],
  "hyphenated-names": [declared("Bay = [ bay-mark ]"), "Bay; warning undefined-rule bay-mark"],
  statement: [declared("n = *next;"), ""],
  setting: [declared('crate-kind="dry"/"cold"'), ""],
  schematic: [declared('<part> = "__" *( "_" <name> )'), ""],
  "cddl-signs": [declared('crate = "c" .size DIGIT DIGIT DIGIT'), ""],
  "message-layout": [
    page("row = 1*DIGIT Name", TEXT, "Name ::= Text"),
    "row; error undefined-rule Name",
  ],
  sentence: [declared('lid-kind = the "lid" which is on top of it'), ""],
  "short-setting": [declared('find= kind eq "dry"'), ""],
  call: [declared('seal = H(crate ":" size)'), ""],
  arithmetic: [page(`${A}\nb = 8 ; longest`), "a"],
  "foreign-signs": [page(`${A}\nb = c + d`), "a"],

  // One block
  "no-rules-in-it": [page(A, "~         b = c + d"), "a", "no-rules-in-it"],
  "mostly-other-lines": [declared("x = 1\ny = 2\nz = 3\nw = 4\nside = [ bay-mark ]"), ""],
  "amid-code": [declared("~   if (late) {\n      next-bay = last-bay\n   }"), ""],
  "other-language": [declared("Here is the pseudocode.", "next-bay = last-bay"), ""],
  "spaces-in-names": [md("Its BNF:", fence('<a b> ::= <c> "-"\n<c> ::= "0" | "1"', "")), ""],
  "own-notation": [page(A), "a"],
  "called-abnf": [page("Its ABNF follows.", 'tag = "t" Name'), "tag; error undefined-rule Name"],
  "may-be-cddl": [declared("CDDL is used too.  Here is more.", 'side = "l" / "r"'), ""],
  "holds-together": [page('pair = side side\nside = "l" / "r"'), "pair side"],
  "in-declared-notation": [declared('side = "l" / "r"'), "side"],
  "spells-text": [page('bay-side = "l" / "r"'), "bay-side"],
  "introduced-as-grammar": [
    page("The grammar of Label uses the token of RFC 9110.", "Label = token"),
    "Label",
  ],
  "new-value": [declared("One more kind is defined.", 'crate-kind = "cold"'), "crate-kind"],
  "named-in-title": [
    declared("2.  The Seal Header Field", "See RFC 9110.", "Seal = token68"),
    "Seal",
  ],
  keyword: [declared('IsSealed = "\\Sealed"'), "IsSealed"],

  // Its neighbours
  "supplies-name": [page("a = 1*DIGIT lid", TEXT, 'lid = "top"'), "a lid"],
  "built-from-rules": [page(A, TEXT, "pair = a a"), "a pair"],
  "restates-rule": [
    page('a = DIGIT "x"', TEXT, 'a = "y" / "z"'),
    "a; warning conflicting-definition a",
  ],
  "has-collected-copy": [
    page('unit = "kg"', "Appendix A.  Collected ABNF", 'unit = "kg" / %x67'),
    "unit; error appendix-mismatch unit",
  ],
  "between-rules": [page(A, TEXT, 'Expect = "more"', TEXT, "b = 1*DIGIT"), "a Expect b"],
  "has-other-type": [md(fence(A), fence("b = DIGIT", "text"), fence("c = DIGIT", "text")), "a"],
  "author-tags": [md(fence(A), fence("b = DIGIT", "")), "a"],

  // Its lines
  "defined-in-words": [
    page(`${A} kind\nkind = name from some list`),
    "a kind; warning nonstandard-syntax kind",
  ],
  "needed-line": [page(`${A} kind\nkind = 7`), "a kind; warning syntax kind"],
  "broken-line": [page(`${A}\nbay-id = a + a`), "a bay-id; error syntax bay-id"],

  // The notation
  "cites-abnf": [page("See RFC 5234.", BARS), "size; error syntax size"],
  "says-abnf": [declared(BARS), "size; error syntax size"],
  "says-bnf": [page("A BNF is used.  Here is more.", 'side = "l" / "r"'), "side"],
  "predates-abnf": [
    { "d.txt": `Request for Comments: 1000\n\n   ${SAYS}\n\n      ${BARS}\n` },
    "size",
  ],
  "cites-older-http": [declared("It adds to RFC 2616.", BARS), "size"],
  "names-older-notation": [page("See RFC 5234.  Fields have the BNF of RFC 2616.", BARS), "size"],
  "tagged-older": [md("See RFC 5234.", fence(BARS, "abnf2616")), "size"],
  "declares-older-only": [page("This is the BNF of RFC 822.", "a = 1* DIGIT ALPHA"), "a"],
  "declares-older-too": [page("See RFC 5234.  Fields have the BNF of RFC 2616.", BARS), "size"],
  "older-operator": [declared('a ::= "x" DIGIT'), "a; warning older-notation"],
  "classical-bnf": [page("<a> ::= <b> , <c>\n<b> ::= 1 | 2\n<c> ::= 3 | 4"), "", "classical-bnf"],
  "older-throughout": [page(BARS), "size"],

  // Two definitions
  "labelled-example": [md(fence("; example\na = BIT"), fence(A)), "a"],
  "labelled-replacement": [md(fence("a = BIT"), "NEW:", fence(A)), "a"],
  "introduced-as-example": [md("Here is an example:", fence("a = BIT"), fence(A)), CONFLICT],
  "introduced-as-old": [md("The old rule was:", fence("a = BIT"), fence(A)), CONFLICT],
  "introduced-as-correction": [md(fence("a = BIT"), "That should read:", fence(A)), CONFLICT],
  "one-for-each-case": [page('a = DIGIT\na = ALPHA\na = "x"\na = "y"'), "a"],
  "titled-example": [md(fence("a = BIT"), "## Changes since -01", fence(A)), CONFLICT],
  "introduced-as-variant": [
    md(fence("a = BIT"), "By rail, the rule may be replaced by:", fence(A)),
    CONFLICT,
  ],
  "near-word-of-variation": [page("a = DIGIT", "By rail, use this instead.", "a = ALPHA"), "a"],
  "drifted-copy": [
    page(rules("abcd", "DIGIT"), "2.  Syntax", `${rules("abc", "DIGIT")}\nd = ALPHA`),
    "a b c d; error conflicting-definition d",
  ],

  // The collected grammar
  "titled-collected": [
    md(fence(rules("ab")), "## Collected ABNF", fence(rules("a"))),
    "a b; error appendix-missing b",
  ],
  "restates-body": [
    md(fence(`${rules("abc", "d")}\nd = BIT`), "## Appendix A", fence(rules("abc", "d"))),
    "a b c d; warning appendix-missing d",
  ],
  "appendix-of-variants": [
    md(fence(`${rules("abc", "d")}\nd = BIT`), "## Appendix A: Examples", fence(rules("abc", "d"))),
    "a b c d",
  ],
  "other-grammar": [
    md(fence(rules("abc")), "## Collected ABNF", fence(rules("xyz"))),
    "a b c x y z",
  ],
  excerpt: [
    md(fence(rules("abcdefghijklmnopqrst")), "## Collected ABNF", fence(rules("a"))),
    [..."abcdefghijklmnopqrst"].join(" "),
  ],
  "outside-main-text": [
    page(A, "2.  IANA Considerations", "b = 1*DIGIT", "Appendix A.  Collected ABNF", A),
    "a b",
  ],
  "ordinary-section": [
    md("## One", fence(rules("a")), "## Transfer Complete Message Syntax", fence(rules("b"))),
    "a b",
  ],
  "of-one-topic": [
    md(
      "## One",
      fence(rules("a")),
      "### Collected ABNF",
      fence(rules("a")),
      "## Two",
      fence(rules("b")),
    ),
    "a b",
  ],

  // Where a name comes from
  "source-stated": [md("The hold-id rule is defined in [SHIP].", CITED, fence("a = hold-id")), "a"],
  "source-of-the-rest": [
    md("Rules not defined here come from [SHIP].", CITED, fence("a = hold-id")),
    "a",
  ],
  "builds-on": [
    md("This extends the grammar of [SHIP].", CITED, "## Holds", fence("a = hold-id")),
    "a",
  ],
  "cited-for-block": [md("It is a field of [I-D.ship]:", fence("a = hold-id")), "a"],
  "cited-near-name": [
    page("A hold-id goes aboard as in RFC 3339.", TEXT, "a = DIGIT hold-id"),
    "a; warning undefined-rule hold-id",
  ],
  "cited-for-grammar": [page("The syntax is like that of [SHIP].", TEXT, "a = DIGIT hold-id"), "a"],
  "diagram-label": [{ "d.md": kramdown("~~~ railroad\na = hull\n~~~") }, "a"],
  placeholder: [md(fence("a = HULL"), "where HULL is the number on the bow."), "a"],
  "explained-in-prose": [page("a = DIGIT mark", "Here, mark is any sign."), "a"],
  "many-undefined": [page("a = DIGIT hull mast\nb = DIGIT keel sail"), "a b"],
  "cites-unknown-work": [page("a = DIGIT hull", "2.  References", "[I-D.ship]  Ships."), "a"],
  "unsure-block": [declared('side = "l" / Other'), "side; warning undefined-rule Other"],
  "used-in-example": [page("For example:", "a = DIGIT more"), "a"],
  "explained-in-comment": [
    md(fence("a = mark ; any mark will do")),
    "a; warning undefined-rule mark",
  ],
  "linked-name": [{ "d.html": '<pre class="abnf">a = <a>hull</a></pre>' }, "a"],
};
