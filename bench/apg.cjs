// The baseline for `match`: apg.cjs GRAMMAR RULE FILE [--lines]. Prints how many texts matched.
const { readFileSync } = require("node:fs");
const { apgApi, apgLib } = require("apg-js");

const [grammarPath, rule, path, lines] = process.argv.slice(2);
// apg-js refuses prose values, even under a repeat of none.
const api = new apgApi(readFileSync(grammarPath, "utf8").replace(/0<[\w-]+>/g, '""'));
api.generate();
if (api.errors.length > 0) {
  console.error(api.errorsToAscii());
  process.exit(2);
}
const grammar = api.toObject();
const parser = new apgLib.parser();
const text = readFileSync(path, "utf8");
const inputs = lines ? text.trimEnd().split("\n") : [text];
const matched = inputs.filter(
  (input) => parser.parse(grammar, rule, apgLib.utils.stringToChars(input)).success,
);
console.log(`${matched.length} of ${inputs.length}`);
