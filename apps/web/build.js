// npm run build:web: makes dist/web/index.html, one file that needs no other.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { bundle, noticesFor } from "../../scripts/bundling.js";

const part = (name, define = {}) =>
  bundle({
    input: `apps/web/src/${name}.ts`,
    platform: "browser",
    output: { format: "iife" },
    write: false,
    define,
  });
const textOf = ([file]) => file.code;

const worker = await part("worker");
const main = await part("main", { WORKER_SOURCE: JSON.stringify(textOf(worker)) });
const contents = {
  style: readFileSync("apps/web/src/style.css", "utf8"),
  // The HTML parser would take these for its own, even in a string.
  script: textOf(main).replace(/<(?=!--|\/?script)/gi, "\\x3C"),
};
const page = readFileSync("apps/web/src/index.html", "utf8").replace(
  /<(style|script)><\/\1>/g,
  (_, tag) => `<${tag}>${contents[tag]}</${tag}>`,
);
mkdirSync("dist/web", { recursive: true });
writeFileSync("dist/web/index.html", page);
writeFileSync("dist/web/THIRD-PARTY-LICENSES.txt", noticesFor([worker, main]));
