/** The index of the last item whose key is at most `value`, or -1. Keys must be in order. */
export function lastAtOrBefore<T>(
  items: readonly T[],
  value: number,
  key: (item: T) => number,
): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle]!) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A comparator for `sort`. It compares strings by code unit, so the locale has no effect. */
export function ascending<T extends string | number>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const name = key(item);
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return groups;
}

/** The roots, and every node that can be reached from them by following `next`. */
export function reachable<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): Set<T> {
  const seen = new Set(roots);
  for (const node of seen) for (const target of next(node)) seen.add(target);
  return seen;
}

/** Adds an item to a set. Returns true if the item was not already there. */
export function addNew<T>(set: Set<T>, item: T): boolean {
  const { size } = set;
  return set.add(item).size > size;
}

interface Store<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** Returns the value stored under `key`, computing and storing it on first use. */
export function cached<K, V>(store: Store<K, V>, key: K, make: (key: NoInfer<K>) => NoInfer<V>): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make(key)));
  return value;
}

/** Computes a value on first use and keeps it. Meant for work that most commands do not need. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

/** A list with at least one item, so that `list[0]` needs no check. */
export type NonEmpty<T> = readonly [T, ...T[]];

export function isNonEmpty<T>(items: readonly T[]): items is NonEmpty<T> {
  return items.length > 0;
}
