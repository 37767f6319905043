import { basename } from "pathe";
import { type Host, readFile } from "../source/host.js";
import { boundaryOf, confine, findUp } from "./boundary.js";
import { noSettings, type Settings } from "./settings.js";

/**
 * The first name is preferred, because i-d-template treats any file whose name starts with "rfc" as
 * a draft.
 */
const SETTINGS_FILES = [".rfc-abnf.json", "rfc-abnf.json"];

/** The nearest settings at or above `folder`, within its git work tree. */
export async function findSettings(host: Host, folder: string): Promise<Settings> {
  const path = findUp(host, folder, SETTINGS_FILES);
  if (!path) return noSettings;
  const file = readFile(host, confine(host, boundaryOf(host, path), path));
  return (await import("./parse-settings.js")).parseSettings(host, file);
}

export function isSettings(path: string): boolean {
  return SETTINGS_FILES.includes(basename(path));
}
