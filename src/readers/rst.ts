import { extname } from "pathe";
import { lazy } from "../source/collections.js";
import { indentOf, SourceFile, widthOf } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import { type Block, type Directive, directiveIn, type Parts } from "./document.js";
import { Includer } from "./includes.js";
import { sliceLines } from "./markdown/kramdown-includes.js";
import { endOf, type Line, linesOf } from "./markdown/nodes.js";
import { Sections } from "./sections.js";
import { dedent, unwrap } from "./unwrap.js";

const DIRECTIVE = /^\s*\.\. +([\w-]+)::\s*(.*)$/;
const ADORNMENT = /^([=\-~^"'`#*+_.:])\1{2,}\s*$/;

/** reStructuredText, as far as its blocks of code and its titles go. */
export function readRst(file: SourceFile, includer: Includer): Parts {
  const source = MappedText.of(file);
  const lines = linesOf(source.text);
  const sections = new Sections(source.text.length);
  const styles: string[] = [];
  const blocks: Block[] = [];
  const directives: Directive[] = [];
  const paragraphs: { at: number; text: string }[] = [];
  let language = "";

  for (let index = 0; index < lines.length; index++) {
    const { at, text } = lines[index]!;
    const [, name, argument = ""] = DIRECTIVE.exec(text) ?? [];
    const isComment = !name && /^\s*\.\.(\s+[^_[|]|\s*$)/.test(text);
    const isListing = /^(code|code-block|sourcecode|literalinclude)$/.test(name ?? "");
    if (name === "highlight") language = argument;
    if (isComment) directives.push(...directiveIn(source, at, at + text.length));
    if (!name && !isComment && text.trim() && !ADORNMENT.test(text)) {
      const below = ADORNMENT.exec(lines[index + 1]?.text ?? "");
      if (below) {
        const style = below[1]! + Number(ADORNMENT.test(lines[index - 1]?.text ?? ""));
        if (!styles.includes(style)) styles.push(style);
        sections.add(styles.indexOf(style), {
          title: text.trim(),
          at,
          bodyAt: endOf(lines[index + 1]!),
        });
      } else if (lines[index - 1]?.text.trim() && paragraphs.length > 0) {
        paragraphs.at(-1)!.text += `\n${text}`;
      } else paragraphs.push({ at, text });
    }
    if (!isListing && !isComment && (name || !text.trimEnd().endsWith("::"))) continue;

    const body = indentedBelow(lines, index);
    index += body.length;
    const count = isListing ? body.findIndex((line) => !/^\s+:[\w-]+:/.test(line.text)) : 0;
    const options = new Map(
      body
        .splice(0, count < 0 ? body.length : count)
        .map((line) => /:([\w-]+):\s*(.*)/.exec(line.text)!.slice(1) as [string, string]),
    );
    const included = name === "literalinclude";
    if (isComment || (!included && body.length === 0)) continue;
    const type =
      (included ? (options.get("language") ?? extname(argument).slice(1)) : argument) || language;
    const [start, end] = [isListing ? at : body[0]!.at, endOf(lines[index]!)];
    const content = lazy(() => {
      if (!included) return unwrap(dedent(source.slice(body[0]!.at, end)));
      const place = source.span(at, at + text.length);
      const read = includer.read({ name: argument, folder: includer.folder, at: place, chain: [] });
      if (!(read instanceof MappedText)) return (includer.report(read, type), source.slice(at, at));
      const [, first, last = first] = /^(\d+)(?:-(\d*))?$/.exec(options.get("lines") ?? "") ?? [];
      if (!first && [...options.keys()].some((key) => /^(lines|start-|end-)/.test(key))) {
        const message = "this choice of lines is not read, so the whole file is taken";
        includer.findings.push({ code: "include", severity: "warning", at: place, message });
      }
      return first ? sliceLines(read, Number(first), Number(last || Infinity)) : read;
    });
    blocks.push({
      type,
      title: options.get("caption"),
      section: sections.list.at(-1),
      at: start,
      end,
      anchorAt: start,
      width: Infinity,
      content,
    });
  }
  return {
    file,
    source,
    sections: sections.list,
    blocks,
    directives,
    references: () => new Map(),
    paragraphs: () =>
      paragraphs.map(({ at, text }) => ({
        at,
        text: text.replace(/:rfc:`(\d+)[^`]*`/gi, "RFC $1").replaceAll("`", ""),
      })),
    mentions: () => [],
  };
}

/** The lines after one that are further in than its text, less the empty ones at their end. */
function indentedBelow(lines: readonly Line[], index: number): Line[] {
  const margin = widthOf(/^\s*(?:(?:[*+-]|\d+\.|#\.) +)?/.exec(lines[index]!.text)![0]);
  let last = index;
  for (
    let at = index + 1;
    at < lines.length && (!lines[at]!.text.trim() || indentOf(lines[at]!.text) > margin);
    at++
  ) {
    if (lines[at]!.text.trim()) last = at;
  }
  return lines.slice(index + 1, last + 1);
}
