// The files that the user has pasted or opened in the page, such as a draft and the "rules.abnf"
// that it includes. They are saved in `sessionStorage`, so that a reload does not lose edits.

import { decode, encode } from "../../../src/source/encoding.js";
import { SourceFile } from "../../../src/source/file.js";
import { checkSize } from "../../../src/source/host.js";
import type { Files } from "./service.js";

/** The file name for pasted text. It has no extension, so the content decides the format. */
const PASTED_NAME = "draft";

/** The key in `sessionStorage`, which survives a reload and is cleared when the tab is closed. */
const STORAGE_KEY = "rfc-abnf";

interface SavedFiles {
  readonly main: string;
  readonly files: readonly {
    readonly original: Pick<SourceFile, "path" | "stored" | "encoding">;
    readonly text: string;
  }[];
}

export class Desk {
  /** For each file: the original, which gives its encoding and line ends, and its current text. */
  private readonly files = new Map<string, { original: SourceFile; text: string }>();
  /** The file that is checked. */
  main = PASTED_NAME;
  /** The file that is in the editor. */
  shown = PASTED_NAME;
  /** Increases with each change, so that a result for an older text can be recognized. */
  version = 0;

  constructor(private readonly sample: string) {
    this.startWith(sample);
    try {
      const { main, files } = JSON.parse(sessionStorage.getItem(STORAGE_KEY)!) as SavedFiles;
      this.files.clear();
      for (const {
        original: { path, stored, encoding },
        text,
      } of files) {
        this.files.set(path, { original: new SourceFile(path, stored, encoding), text });
      }
      this.choose(main);
    } catch {
      // Nothing was saved, or the browser does not allow storage.
    }
  }

  /**
   * Saves the files. Returns false if storage fails, in which case a reload would lose the edits.
   */
  keep(): boolean {
    const files = Array.from(
      this.files.values(),
      ({ original: { path, stored, encoding }, text }) => ({
        original: { path, stored, encoding },
        text,
      }),
    );
    try {
      sessionStorage.setItem(
        STORAGE_KEY,
        JSON.stringify({ main: this.main, files } satisfies SavedFiles),
      );
      return true;
    } catch {
      return false;
    }
  }

  /** Makes a newly opened draft the main file, and removes the previous main file. */
  replaceMain(name: string): void {
    if (name !== this.main) this.files.delete(this.main);
    this.choose(name);
  }

  get names(): string[] {
    return [...this.files.keys()];
  }

  get snapshot(): Files {
    const texts = new Map(Array.from(this.files, ([name, { text }]) => [name, text]));
    return { texts, main: this.main, version: this.version };
  }

  textOf(name: string): string {
    return this.files.get(name)!.text;
  }

  setText(name: string, text: string): void {
    this.files.get(name)!.text = text;
    this.version++;
  }

  choose(main: string): void {
    this.main = this.shown = main;
    this.version++;
  }

  startWith(text: string): void {
    this.files.clear();
    this.put(new SourceFile(PASTED_NAME, text));
    this.choose(PASTED_NAME);
  }

  /** Adds files and returns their names. If one of them cannot be read, none is added. */
  async add(given: readonly File[]): Promise<string[]> {
    const read = async (file: File) => {
      checkSize(file.name, file.size);
      const { text, encoding } = decode(new Uint8Array(await file.arrayBuffer()), file.name);
      return new SourceFile(file.name, text, encoding);
    };
    const sources = await Promise.all(given.map(read));
    const pasted = this.files.get(PASTED_NAME)?.text;
    if (pasted === this.sample || pasted === "") this.files.delete(PASTED_NAME);
    for (const source of sources) this.put(source);
    if (!this.files.has(this.main)) this.choose(sources[0]!.path);
    return sources.map(({ path }) => path);
  }

  bytesOf(name: string): Uint8Array {
    const { original, text } = this.files.get(name)!;
    return encode(original.withOwnLineEnds(text), original.encoding, name);
  }

  private put(original: SourceFile): void {
    this.files.set(original.path, { original, text: original.text });
    this.version++;
  }
}
