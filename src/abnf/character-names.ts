const CHARACTER_NAMES: Readonly<Record<string, string>> = {
  "\0": "nul null",
  "\t": "htab tab",
  "\n": "lf linefeed",
  "\r": "cr",
  " ": "sp space",
  "!": "exclamation bang",
  '"': "dquote doublequote",
  "#": "hash",
  $: "dollar",
  "%": "percent",
  "&": "ampersand",
  "'": "apostrophe squote singlequote",
  "(": "lparen",
  ")": "rparen",
  "*": "star asterisk",
  "+": "plus",
  ",": "comma",
  "-": "hyphen minus dash",
  ".": "dot period",
  "/": "slash solidus",
  ":": "colon",
  ";": "semicolon semi",
  "=": "equal equals",
  "?": "questionmark",
  "\\": "backslash",
  "^": "caret",
  _: "underscore",
  "|": "pipe",
  "~": "tilde",
  "\x7f": "del",
};

const characters = new Map(
  Object.entries(CHARACTER_NAMES).flatMap(([character, names]) =>
    names.split(" ").map((name) => [name, character]),
  ),
);

/** The character that a conventional rule name such as "comma" or "DQUOTE" refers to. */
export function characterNamed(name: string): string | undefined {
  return characters.get(name.toLowerCase().replace(/[ -]/g, ""));
}
