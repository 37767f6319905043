import { readdirSync } from "node:fs";

/** The numbers of the `rfcNNNN.txt` in a folder, in order, as their names spell them. */
export function numbersIn(folder: string): string[] {
  return readdirSync(folder)
    .flatMap((name) => /^rfc(\d+)\.txt$/.exec(name)?.[1] ?? [])
    .sort((a, b) => Number(a) - Number(b));
}
