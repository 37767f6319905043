import { decode, encode } from "../../../src/source/encoding.js";
import { SourceFile } from "../../../src/source/file.js";
import { checkSize } from "../../../src/source/host.js";
import type { Files } from "./service.js";

/** With no extension, the content alone decides how a text is read. */
const PASTED = "draft";

/** In the storage of the tab, which a reload keeps and closing the tab clears. */
const KEY = "rfc-abnf";

interface Kept {
  readonly main: string;
  readonly files: readonly {
    readonly original: Pick<SourceFile, "path" | "stored" | "encoding">;
    readonly text: string;
  }[];
}

/** The files that the user has given. */
export class Desk {
  /** Each as it came, for its encoding and line ends, and its text now. */
  private readonly files = new Map<string, { original: SourceFile; text: string }>();
  main = PASTED;
  shown = PASTED;
  /** Counts the changes, so that an answer about an earlier text can be told from a current one. */
  version = 0;

  constructor(private readonly sample: string) {
    this.startWith(sample);
    try {
      const { main, files } = JSON.parse(sessionStorage.getItem(KEY)!) as Kept;
      this.files.clear();
      for (const {
        original: { path, stored, encoding },
        text,
      } of files) {
        this.files.set(path, { original: new SourceFile(path, stored, encoding), text });
      }
      this.choose(main);
    } catch {
      // Nothing was kept, or the browser allows no storage.
    }
  }

  /** Gives false if the browser has no room, so that a reload would lose the edits. */
  keep(): boolean {
    const files = Array.from(
      this.files.values(),
      ({ original: { path, stored, encoding }, text }) => ({
        original: { path, stored, encoding },
        text,
      }),
    );
    try {
      sessionStorage.setItem(KEY, JSON.stringify({ main: this.main, files } satisfies Kept));
      return true;
    } catch {
      return false;
    }
  }

  /** A draft that is opened takes the place of the one before it. */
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
    this.put(new SourceFile(PASTED, text));
    this.choose(PASTED);
  }

  /** Gives the names of the new files. If one cannot be read, none is taken. */
  async add(given: readonly File[]): Promise<string[]> {
    const read = async (file: File) => {
      checkSize(file.name, file.size);
      const { text, encoding } = decode(new Uint8Array(await file.arrayBuffer()), file.name);
      return new SourceFile(file.name, text, encoding);
    };
    const sources = await Promise.all(given.map(read));
    const pasted = this.files.get(PASTED)?.text;
    if (pasted === this.sample || pasted === "") this.files.delete(PASTED);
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
