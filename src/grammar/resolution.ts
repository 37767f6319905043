// The result types of resolve.ts: where a name comes from, if the document does not define it.

import type { Prose, Range } from "../abnf/tree.js";
import type { ProseImport, Claim } from "../judge/claims.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { Rule } from "./rule.js";

/** One occurrence of a name or a prose value in a definition. */
export interface Use extends Range {
  readonly name: string;
  readonly definition: LocatedDefinition;
}

/** A rule that a document uses and does not define. */
export interface NeededRule {
  readonly name: string;
  readonly uses: readonly Use[];
  /** For a prose value: what it cites. */
  readonly cited?: ProseImport | undefined;
}

export type NameSource =
  /** An `external` directive, or another file of the specification. */
  | { readonly kind: "declared" | "chapter" }
  /** An RFC that the document cites or builds on defines it. */
  | {
      readonly kind: "rfc";
      readonly rfc: string;
      readonly obsoletedBy: readonly string[];
      /** The strongest claim about where the name comes from. */
      readonly claim: Claim | undefined;
      /** Whether the text gives this RFC, or one that builds on it, as the source of the name. */
      readonly isStatedSource: () => boolean;
      /** Another RFC that the text gives as the source, but that does not define the name. */
      readonly lacking: RfcWithoutName | undefined;
    }
  | UnknownSource;

/** The name is not defined in any document whose names are known. */
export interface UnknownSource {
  readonly kind: "none";
  /** The strongest claim about where the name comes from. */
  readonly claim: Claim | undefined;
  /** The strongest claim that cannot be checked, because the cited document's names are unknown. */
  readonly unchecked: Claim | undefined;
  readonly lacking: RfcWithoutName | undefined;
  /** The names that the cited RFCs do define. */
  readonly namesInCitedRfcs: () => readonly { readonly name: string; readonly rfc: string }[];
  /** The most likely RFCs that define the name, but are not cited. */
  readonly elsewhere: () => readonly string[];
  /**
   * A rule in a project file that is not a chapter: the rule with this name, or else a rule with
   * the same name as the one that uses it.
   */
  readonly inProject?: Rule | undefined;
}

/** An RFC that the text gives as the source of a name, but that does not define it. */
export interface RfcWithoutName {
  readonly label: string;
  readonly names: readonly string[];
  /** The RFC's own text was read, not only its entry in the index. */
  readonly isInLibrary: boolean;
}

/** `rule` is set when the document that defines it is available. */
export interface Resolution extends NeededRule {
  readonly source: NameSource;
  readonly rule?: Rule | undefined;
}

/** Identifies a needed rule: the key of its name, or the prose value that cites it. */
export type NeedKey = string | Prose;
