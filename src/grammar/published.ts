import { cached, lazy, reachable } from "../source/collections.js";

/** The content of published.json, which scripts/index.ts makes. Each field is a list of words. */
export interface PublishedData {
  readonly last: number;
  readonly rfcs: Readonly<Record<string, readonly string[] | undefined>>;
}

const [NAMES, BUILDS_ON, OBSOLETED_BY] = [0, 1, 2];

/** Facts about the published RFCs, which go by names such as "rfc3986". */
export class Published {
  private readonly keys = new Map<string, ReadonlySet<string>>();

  private readonly entries = lazy(() => Object.entries(this.data.rfcs));

  constructor(private readonly data: PublishedData) {}

  knows(rfc: string | undefined): rfc is string {
    return Number(rfc?.slice(3)) <= this.data.last;
  }

  namesOf(rfc: string): string[] {
    return this.field(rfc, NAMES);
  }

  defines(rfc: string, name: string): boolean {
    return cached(
      this.keys,
      rfc,
      () => new Set(this.namesOf(rfc).map((one) => one.toLowerCase())),
    ).has(name.toLowerCase());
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
    const entries = this.entries();
    const listing = (field: number, word: string) =>
      entries.filter(
        ([, fields]) => fields![field]?.includes(word) && fields![field].split(" ").includes(word),
      );
    return listing(NAMES, name)
      .filter(([, fields]) => !fields![OBSOLETED_BY])
      .map(([number]) => ({ rfc: `rfc${number}`, heirs: listing(BUILDS_ON, number).length }));
  }

  private field(rfc: string, index: number): string[] {
    return this.data.rfcs[rfc.slice(3)]?.[index]?.split(" ").filter(Boolean) ?? [];
  }
}

export const published = lazy(
  async () => new Published((await import("./published.json", { with: { type: "json" } })).default),
);

/** "RFC 3986" */
export function rfcLabel(rfc: string): string {
  return `RFC ${rfc.slice(3)}`;
}
