// What is said of a name that comes from another document.

import { rfcLabel } from "../grammar/published.js";
import type { RfcWithoutName } from "../grammar/resolution.js";
import { asCandidates, didYouMean, nearMiss } from "../grammar/suggest.js";
import type { Claim } from "../judge/claims.js";
import { type Finding, inDoubt } from "../source/finding.js";

export type FindingWithoutPlace = Omit<Finding, "at">;

export function uncheckedImport(name: string, { citation, kind }: Claim): FindingWithoutPlace {
  const comes = kind === "named" ? "comes" : "seems to come";
  return {
    code: "unresolved-import",
    message: `"${name}" ${comes} from ${citation.label}, and was not checked`,
    remedy: "give that document with --import or --library",
  };
}

/** `isSure` says that the name is meant as a rule of that RFC. A near miss in a long name shows as much. */
export function missingImport(
  name: string,
  { label, names }: RfcWithoutName,
  elsewhere: string | undefined,
  isSure: boolean,
): FindingWithoutPlace {
  const candidates = asCandidates(names);
  const advice = didYouMean(name, candidates) || (elsewhere ? `; ${rfcLabel(elsewhere)} has` : "");
  return inDoubt(
    { code: "import-missing", message: `${label} has no rule "${name}"${advice}` },
    !isSure && !(name.length > 5 && nearMiss(name, candidates)) && "it may define it in words",
  );
}
