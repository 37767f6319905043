// Checks the rules that come from other documents. It reports:
// - "unresolved-import" if that document is not available, so the rule was not checked;
// - "import-missing" if that document has no such rule (the finding is built in imports.ts);
// - "import-obsolete" if that document is an obsolete RFC.
//
//     place = <host, see RFC 2396>   ; RFC 3986 has replaced RFC 2396

import { spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Use, UnknownSource } from "../grammar/resolution.js";
import { asCandidates, nearest } from "../grammar/suggest.js";
import type { ProseImport } from "../judge/claims.js";
import { addNew } from "../source/collections.js";
import { withDoubt } from "../source/finding.js";
import { isCopy } from "../writers/stops.js";
import type { Check } from "./check.js";
import {
  MAY_BE_IN_WORDS,
  missingImport,
  uncheckedImport,
  type FindingWithoutPlace,
} from "./imports.js";

export const importedRules: Check = function* ({ grammar }) {
  const obsolete = new Set<string>();
  for (const resolution of grammar.imports.resolved.values()) {
    const { name, source, rule, cited, uses } = resolution;
    const use = uses[0]!;
    // Skip a collected copy, because the same import is already reported in the body.
    if (cited && isCopy(grammar, use.definition.fragment) && grammar.body.has(use.definition.key)) {
      continue;
    }
    const common = { rule: cited ? use.definition.name : name, at: spanIn(use.definition, use) };
    if (source.kind === "rfc" && !rule) {
      const message = `"${name}" comes from ${rfcLabel(source.rfc)}, and its text was not checked`;
      yield {
        ...common,
        code: "unresolved-import",
        message,
        remedy: '"rfc-abnf fetch" downloads it',
      };
    }
    if (source.kind === "rfc" && source.obsoletedBy.length > 0 && addNew(obsolete, source.rfc)) {
      const message = `"${name}" comes from ${rfcLabel(source.rfc)}, which is obsolete; see ${source.obsoletedBy.map(rfcLabel).join(", ")}`;
      yield { ...common, code: "import-obsolete", message };
    }
    if (source.kind === "rfc" && source.lacking?.names.length) {
      const doubt = `the rule from ${rfcLabel(source.rfc)} is used`;
      yield { ...common, ...missingImport(name, source.lacking, undefined, false), doubt };
    }
    if (cited && source.kind === "none") {
      yield { ...common, ...proseImportFinding(use, cited, source) };
    }
  }
};

/** The finding for a prose value whose rule was not found in the document that it cites. */
function proseImportFinding(
  { name, definition, start, end }: Use,
  { isNameImplied = false }: ProseImport,
  source: UnknownSource,
): FindingWithoutPlace {
  const { lacking, claim } = source;
  const prose = definition.fragment.text.text.slice(start, end);
  // In `<date, see RFC 1>` the first word may be plain English.
  const mayBeWord = /^[a-z]+$/.test(name) && name !== definition.key && !prose.includes("Section");
  if (
    !lacking?.names.length ||
    ((mayBeWord || isNameImplied) && !nearest(name, asCandidates(lacking.names)))
  ) {
    return uncheckedImport(name, claim!, lacking);
  }
  const finding = missingImport(name, lacking, source.elsewhere()[0], lacking.isInLibrary);
  // `<defined in RFC 1>` does not say that the RFC has a rule of this very name.
  return withDoubt(finding, isNameImplied && MAY_BE_IN_WORDS);
}
