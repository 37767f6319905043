declare module "*.css" {
  const text: string;
  export default text;
}

/** The part of the package that is used here; it ships no types. */
declare module "railroad-diagrams" {
  export interface Item {
    tagName: string;
    attrs: Record<string, string | number>;
    width: number;
    toString(): string;
  }
  const railroad: Record<"Diagram" | "Sequence" | "OneOrMore", (...items: Item[]) => Item> &
    Record<"Terminal" | "NonTerminal" | "Comment", (text: string) => Item> & {
      Choice(main: number, ...items: Item[]): Item;
      Optional(item: Item): Item;
      Skip(): Item;
    };
  export default railroad;
}
