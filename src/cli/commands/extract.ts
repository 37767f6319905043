import { basename, extname, join } from "pathe";
import { readingErrors } from "../../actions/obstacles.js";
import { diskHost } from "../../node/disk.js";
import { confine } from "../../project/boundary.js";
import {
  type Extract,
  extract as extractBlocks,
  extractPassedOver,
  joinByName,
} from "../../writers/extract.js";
import { loadDraft, nothingFound, type ReadOptions, STDIN } from "../input.js";
import { showObstacles } from "../reporters/render.js";
import { emit } from "../save.js";
import { oneLine, output, printMessage } from "../terminal.js";

export interface ExtractFlags extends ReadOptions {
  readonly type: string;
  readonly outDir?: string;
  readonly passedOver?: boolean;
  readonly format: "text" | "json";
}

export async function extractCommand(path: string, options: ExtractFlags): Promise<number> {
  const { type, outDir, passedOver } = options;
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const blocks = passedOver ? extractPassedOver(grammar) : extractBlocks(grammar, type);
  const unread = draft.unread(type).map((finding) => ({ ...finding, severity: "error" as const }));
  const hasErrors = showObstacles([...readingErrors(draft), ...unread]);
  const { path: name } = grammar.document.file;
  if (outDir !== undefined && !hasErrors) {
    const stem = name === STDIN ? "stdin" : basename(name, extname(name));
    // The file names come from the document and are not trusted. A symbolic link in the folder must
    // not redirect a write to outside it.
    const outputPathOf = (file: string) =>
      confine(diskHost, diskHost.realPath(outDir), join(outDir, file));
    const files = joinByName(blocks, `${stem}.${type.toLowerCase()}`).map((file) => ({
      path: outputPathOf(file.name),
      content: file.text,
    }));
    emit(draft, files);
    for (const file of files) printMessage(`wrote ${file.path}`);
  } else if (outDir === undefined) {
    output(
      options.format === "json"
        ? `${JSON.stringify({ blocks }, null, 2)}\n`
        : blocks.map(showExtract).join("\n"),
    );
  }
  if (blocks.length > 0 || hasErrors) return Number(hasErrors);
  printMessage(
    passedOver
      ? `${name}: nothing was passed over`
      : type === "abnf"
        ? nothingFound(grammar)
        : `${name}: no block of the type "${type}"`,
  );
  return passedOver ? 0 : 1;
}

function showExtract({
  file,
  line,
  section,
  name,
  passedOver,
  taken,
  signal,
  text,
}: Extract): string {
  const about = [
    `${file}:${line}`,
    section && `section "${section}"`,
    name && `name "${name}"`,
    passedOver && `passed over: ${passedOver}`,
    taken && signal !== "tagged" && `taken: ${taken}`,
  ];
  return `; ${oneLine(about.filter(Boolean).join(", "))}\n${text}`;
}
