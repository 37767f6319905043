import { cached, lazy, reachable } from "../source/collections.js";
import { usersIn } from "./graph.js";

/** The content of published.json, which scripts/index.ts makes. */
export interface PublishedData {
  readonly last: number;
  /** The lower numbers that had no text when the index was made. RFCs do not come out in order. */
  readonly skipped: readonly number[];
  /** By number: its names, the RFCs that it builds on and those that replace it, with "|" between them. */
  readonly rfcs: Readonly<Record<string, string | undefined>>;
}

interface IndexedRfc {
  readonly names: readonly string[];
  readonly keys: ReadonlySet<string>;
  readonly buildsOn: readonly string[];
  readonly obsoletedBy: readonly string[];
}

/** Facts about the published RFCs, which go by names such as "rfc3986". */
export class Published {
  private readonly entries = new Map<string, IndexedRfc>();
  private readonly all = lazy(() => Object.keys(this.data.rfcs).map((number) => `rfc${number}`));
  private readonly definers = lazy(() => usersIn(this.all(), (rfc) => this.entry(rfc).names));
  private readonly heirs = lazy(() => usersIn(this.all(), (rfc) => this.entry(rfc).buildsOn));

  constructor(private readonly data: PublishedData) {}

  knows(rfc: string | undefined): rfc is string {
    const number = Number(rfc?.slice(3));
    return number <= this.data.last && !this.data.skipped.includes(number);
  }

  namesOf(rfc: string): readonly string[] {
    return this.entry(rfc).names;
  }

  defines(rfc: string, name: string): boolean {
    return this.entry(rfc).keys.has(name.toLowerCase());
  }

  /** The RFC itself, and then those whose rules its grammar uses, nearest first. */
  ancestry(rfc: string): Set<string> {
    return reachable([rfc], (one) => this.entry(one).buildsOn);
  }

  obsoletedBy(rfc: string): readonly string[] {
    return this.entry(rfc).obsoletedBy;
  }

  /** The current RFCs that define a name, each with how many others build on it. */
  definersOf(name: string): { rfc: string; heirs: number }[] {
    return (this.definers().get(name) ?? [])
      .filter((rfc) => this.obsoletedBy(rfc).length === 0)
      .map((rfc) => ({ rfc, heirs: this.heirs().get(rfc)?.length ?? 0 }));
  }

  private entry(rfc: string): IndexedRfc {
    return cached(this.entries, rfc, () => {
      const lists = (this.data.rfcs[rfc.slice(3)] ?? "").split("|");
      const [names = [], ...numbers] = lists.map((list): string[] => list.match(/\S+/g) ?? []);
      const [buildsOn = [], obsoletedBy = []] = numbers.map((list) =>
        list.map((one) => `rfc${one}`),
      );
      return {
        names,
        keys: new Set(names.map((name) => name.toLowerCase())),
        buildsOn,
        obsoletedBy,
      };
    });
  }
}

export const published = lazy(
  async () => new Published((await import("./published.json", { with: { type: "json" } })).default),
);

/** "RFC 3986" */
export function rfcLabel(rfc: string): string {
  return `RFC ${rfc.slice(3)}`;
}
