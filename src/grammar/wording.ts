import type { Claim } from "../judge/claims.js";
import type { Finding } from "../source/finding.js";
import type { Source } from "./needs.js";
import { rfcLabel } from "./published.js";
import { isNearMiss, nearest } from "./suggest.js";

export function uncheckedImport(name: string, { citation, strength }: Claim): Omit<Finding, "at"> {
  const comes = strength === "stated" ? "comes" : "seems to come";
  return {
    code: "unresolved-import",
    message: `"${name}" ${comes} from ${citation.label}, and was not checked; give that with --import or --library`,
  };
}

/** The index may have missed a rule, and a sentence may be misread, so neither makes an error alone. */
export function missingImport(
  name: string,
  { claim, names, atHand, elsewhere }: Extract<Source, { kind: "none" }>,
  mayBeWord = false,
): Omit<Finding, "at"> | undefined {
  if (claim?.strength !== "stated" || names.length === 0) return undefined;
  const near = nearest(
    name,
    names.map((one) => ({ name: one })),
  );
  const misspelt = near !== undefined && isNearMiss(name, near);
  if (mayBeWord && !near) return undefined;
  const advice = near
    ? `; did you mean "${near.candidate.name}"?`
    : elsewhere
      ? `; ${rfcLabel(elsewhere)} has`
      : "";
  return {
    code: "import-missing",
    message: `${claim.citation.label} has no rule "${name}"${advice}`,
    ...(!(atHand && (misspelt || claim.reason.name.endsWith("prose"))) && {
      doubt: "it may define it in words",
    }),
  };
}
