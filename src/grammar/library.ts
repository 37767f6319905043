import { join } from "pathe";
import { isWithin } from "../project/boundary.js";
import { InputError, reasonOf } from "../source/error.js";
import type { Host } from "../source/host.js";

/** A folder of RFCs. */
export interface Library {
  readonly folder: string;
  /** The file of a document such as "rfc3986". */
  pathOf(name: string): string | undefined;
}

/** Of several forms of one RFC, the later one leaves less to judgement, and is used. */
const EXTENSIONS = ["txt", "md", "xml", "abnf"];

/** With a `boundary`, a file that is a link out of it counts as absent. */
export function openLibrary(host: Host, folder: string, boundary?: string): Library {
  let names;
  try {
    names = host.list(folder);
  } catch (error) {
    throw new InputError(`cannot read the library ${folder}: ${reasonOf(error)}`);
  }
  const files = new Map<string, string>();
  for (const extension of EXTENSIONS) {
    const pattern = new RegExp(`^rfc0*(\\d+)\\.${extension}$`, "i");
    for (const name of names) {
      const number = pattern.exec(name)?.[1];
      if (number) files.set(`rfc${number}`, join(folder, name));
    }
  }
  return {
    folder,
    pathOf(name) {
      const path = files.get(name);
      return path && (!boundary || isWithin(boundary, host.realPath(path))) ? path : undefined;
    },
  };
}
