/** The core rules of RFC 5234, Appendix B.1. */
export const coreText = `ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB = %x09
LF = %x0A
LWSP = *(WSP / CRLF WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
`;

/**
 * The white space that the "#" operator allows around its commas, used if the grammar does not
 * define OWS itself (RFC 9110, Section 5.6.3).
 */
export const listSpaceText = "OWS = *( SP / HTAB )\n";

/** Maps names that authors often use by mistake to the core rule: "letter" to "ALPHA". */
export const coreRuleSynonyms: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ALPHA: "letter letters alphabetic",
    CRLF: "newline eol",
    CTL: "control ctrl",
    DIGIT: "num digits",
    DQUOTE: "quote dquot doublequote double-quote",
    HEXDIG: "hex hexdigit hex-digit xdigit",
    HTAB: "tab ht",
    OCTET: "byte",
    SP: "space spc",
    WSP: "whitespace ws",
  }).flatMap(([name, words]) => words.split(" ").map((word) => [word, name])),
);

/** The names of the core rules, in upper case as in RFC 5234. */
export const coreNames: ReadonlySet<string> = new Set(coreText.match(/^\w+/gm));
