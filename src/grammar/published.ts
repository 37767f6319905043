// The index of published RFCs: which rule names each one defines, and how they relate to each
// other. For example, `defines("rfc3986", "host")` is true.

import { cached, lazy, reachable } from "../source/collections.js";
import { reverseEdges } from "./graph.js";

/** The content of published.json, which scripts/index.ts generates. */
export interface PublishedData {
  /** The highest RFC number that the index covers. */
  readonly last: number;
  /**
   * The numbers below `last` that had no text when the index was generated. RFCs are not published
   * in numerical order.
   */
  readonly skipped: readonly number[];
  /**
   * Keyed by RFC number. A value has three space-separated lists, joined by "|": the rule names,
   * the RFCs that it builds on, and the RFCs that obsolete it.
   */
  readonly rfcs: Readonly<Record<string, string | undefined>>;
}

interface IndexedRfc {
  readonly names: readonly string[];
  readonly keys: ReadonlySet<string>;
  readonly buildsOn: readonly string[];
  readonly obsoletedBy: readonly string[];
}

/** Facts about the published RFCs. An RFC is identified by a name such as "rfc3986". */
export class Published {
  private readonly entries = new Map<string, IndexedRfc>();
  private readonly all = lazy(() => Object.keys(this.data.rfcs).map((number) => `rfc${number}`));
  private readonly definers = lazy(() => reverseEdges(this.all(), (rfc) => this.entry(rfc).names));
  private readonly dependents = lazy(() =>
    reverseEdges(this.all(), (rfc) => this.entry(rfc).buildsOn),
  );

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

  /** The RFCs that define a name and are not obsolete, each with how many RFCs build on it. */
  definersOf(name: string): { rfc: string; dependents: number }[] {
    return (this.definers().get(name) ?? [])
      .filter((rfc) => this.obsoletedBy(rfc).length === 0)
      .map((rfc) => ({ rfc, dependents: this.dependents().get(rfc)?.length ?? 0 }));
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

/** Turns "rfc3986" into "RFC 3986". */
export function rfcLabel(rfc: string): string {
  return `RFC ${rfc.slice(3)}`;
}
