// Builds the findings about imported names that both imported-rules.ts and undefined-rule.ts
// report. This file is not a check itself. For example, `<hots, see RFC 3986>` gives
// "import-missing", and a name from a document that is not available gives "unresolved-import".

import { rfcLabel } from "../grammar/published.js";
import type { RfcWithoutName } from "../grammar/resolution.js";
import { asCandidates, didYouMean, nearMiss } from "../grammar/suggest.js";
import type { Claim } from "../judge/claims.js";
import { type Finding, withDoubt } from "../source/finding.js";

export type FindingWithoutPlace = Omit<Finding, "at">;

export const MAY_BE_IN_WORDS = "that document may define it in words";

export function uncheckedImport(
  name: string,
  { citation, kind }: Claim,
  lacking?: RfcWithoutName,
): FindingWithoutPlace {
  const source = `"${name}" ${kind === "named" ? "comes" : "seems to come"} from ${citation.label}`;
  const code = "unresolved-import";
  return lacking?.isInLibrary
    ? { code, message: `${source}, which has no such rule but may define it in words` }
    : {
        code,
        message: `${source}, and was not checked`,
        remedy: "give that document with --import or --library",
      };
}

/**
 * The finding for a name that its RFC does not have. It has a doubt, because the RFC may define the
 * name in prose, unless the name is certainly meant as a rule: either the caller says so with
 * `isSure`, or the name is long and looks like a typo for a rule of that RFC.
 */
export function missingImport(
  name: string,
  { label, names }: RfcWithoutName,
  elsewhere: string | undefined,
  isSure: boolean,
): FindingWithoutPlace {
  const candidates = asCandidates(names);
  const advice = didYouMean(name, candidates) || (elsewhere ? `; ${rfcLabel(elsewhere)} has` : "");
  return withDoubt(
    { code: "import-missing", message: `${label} has no rule "${name}"${advice}` },
    !isSure && !(name.length > 5 && nearMiss(name, candidates)) && MAY_BE_IN_WORDS,
  );
}
