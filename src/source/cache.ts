// Caches for results that are computed from an object, such as the rules that a rule uses.

const caches: { clear(): void }[] = [];

/**
 * A WeakMap that `clearCaches` empties. Declare it at the top level of a module, and store only
 * what can be computed again from the key.
 */
export class Cache<Key extends object, Value> {
  private values: WeakMap<Key, Value> | undefined;

  constructor() {
    caches.push(this);
  }

  get(key: Key): Value | undefined {
    return this.values?.get(key);
  }

  set(key: Key, value: Value): void {
    (this.values ??= new WeakMap()).set(key, value);
  }

  clear(): void {
    this.values = undefined;
  }
}

/**
 * Call this between documents, so that the finished one is freed at once. V8's frequent, cheap
 * garbage collections keep everything that a WeakMap's values refer to, and most of these values
 * lead back to their document.
 */
export function clearCaches(): void {
  for (const cache of caches) cache.clear();
}
