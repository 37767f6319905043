/** Returns an integer from 0 to `below - 1`. A seed gives the same numbers on every machine. */
export type Random = (below: number) => number;

/** A Weyl sequence, mixed with the finalizer of MurmurHash3. */
export function seeded(seed: number): Random {
  let state = seed | 0;
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * below);
  };
}
