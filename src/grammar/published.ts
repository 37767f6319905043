import { cached, lazy, reachable } from "../source/collections.js";
import { usersIn } from "./graph.js";

/** The content of published.json, which scripts/index.ts makes. */
export interface PublishedData {
  readonly last: number;
  /** By number: three lists of words, with "|" between them. One string loads quicker than three. */
  readonly rfcs: Readonly<Record<string, string | undefined>>;
}

const [NAMES, BUILDS_ON, OBSOLETED_BY] = [0, 1, 2];

/** Facts about the published RFCs, which go by names such as "rfc3986". */
export class Published {
  /** The three lists of each RFC that was asked about. */
  private readonly rows = new Map<string, readonly string[]>();

  /** The names of an RFC in lower case, each between spaces. */
  private readonly keys = new Map<string, string>();

  /** For a field, the RFCs that have each word in it. */
  private readonly listings = new Map<number, Map<string, string[]>>();

  constructor(private readonly data: PublishedData) {}

  knows(rfc: string | undefined): rfc is string {
    return Number(rfc?.slice(3)) <= this.data.last;
  }

  namesOf(rfc: string): string[] {
    return this.field(rfc, NAMES);
  }

  defines(rfc: string, name: string): boolean {
    const keys = cached(this.keys, rfc, () => ` ${this.words(rfc, NAMES).toLowerCase()} `);
    return keys.includes(` ${name.toLowerCase()} `);
  }

  /** The RFC itself, and then those whose rules its grammar uses, nearest first. */
  ancestry(rfc: string): Set<string> {
    return reachable([rfc], (one) => this.field(one, BUILDS_ON).map((number) => `rfc${number}`));
  }

  obsoletedBy(rfc: string): string[] {
    return this.field(rfc, OBSOLETED_BY).map((number) => `rfc${number}`);
  }

  /** The current RFCs that define a name, each with how many others build on it. */
  definersOf(name: string): { rfc: string; heirs: number }[] {
    return this.listing(NAMES, name)
      .filter((rfc) => this.obsoletedBy(rfc).length === 0)
      .map((rfc) => ({ rfc, heirs: this.listing(BUILDS_ON, rfc.slice(3)).length }));
  }

  private listing(index: number, word: string): string[] {
    const all = cached(this.listings, index, () => {
      const rfcs = Object.keys(this.data.rfcs).map((number) => `rfc${number}`);
      return usersIn(rfcs, (rfc) => this.field(rfc, index));
    });
    return all.get(word) ?? [];
  }

  private field(rfc: string, index: number): string[] {
    const words = this.words(rfc, index);
    return words ? words.split(" ") : [];
  }

  private words(rfc: string, index: number): string {
    const row = cached(this.rows, rfc, () => this.data.rfcs[rfc.slice(3)]?.split("|") ?? []);
    return row[index] ?? "";
  }
}

export const published = lazy(
  async () => new Published((await import("./published.json", { with: { type: "json" } })).default),
);

/** "RFC 3986" */
export function rfcLabel(rfc: string): string {
  return `RFC ${rfc.slice(3)}`;
}
