import { spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import { missingImport, uncheckedImport } from "../grammar/wording.js";
import { addNew } from "../source/collections.js";
import { isCopy } from "../writers/stops.js";
import type { Check } from "./check.js";

/** Rules from other documents: those that were not at hand, are not there, or are obsolete. */
export const importedRules: Check = function* ({ grammar }) {
  const obsolete = new Set<string>();
  for (const resolution of grammar.imports.resolved.values()) {
    const { name, source, rule, cited, uses } = resolution;
    const use = uses[0]!;
    // A collected copy says again what the body has had its finding for.
    if (cited && isCopy(grammar, use.definition.fragment) && grammar.body.has(use.definition.key)) {
      continue;
    }
    const about = { rule: cited ? use.definition.name : name, at: spanIn(use.definition, use) };
    if (source.kind === "rfc" && !rule) {
      const message = `"${name}" comes from ${rfcLabel(source.rfc)}, and its text was not checked; "rfc-abnf fetch" gets it`;
      yield { ...about, code: "unresolved-import", message };
    }
    if (source.kind === "rfc" && source.obsoletedBy.length > 0 && addNew(obsolete, source.rfc)) {
      const message = `"${name}" comes from ${rfcLabel(source.rfc)}, which is obsolete; see ${source.obsoletedBy.map(rfcLabel).join(", ")}`;
      yield { ...about, code: "import-obsolete", message };
    }
    if (cited && (source.kind === "unknown" || source.kind === "none")) {
      // In `<date, see RFC 1>` the first word may be plain English.
      const mayBeWord =
        /^[a-z]+$/.test(name) &&
        name !== use.definition.key &&
        !/Section/.test(use.definition.fragment.text.text.slice(use.start, use.end));
      const missing = source.kind === "none" && missingImport(name, source, mayBeWord);
      yield { ...about, ...(missing || uncheckedImport(name, source.claim!)) };
    }
  }
};
