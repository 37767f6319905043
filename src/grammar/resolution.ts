// What a name that the document does not define refers to.

import type { Prose, Range } from "../abnf/tree.js";
import type { ProseImport, Claim } from "../judge/claims.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { Rule } from "./rule.js";

/** A name or a prose value as it stands in a definition. */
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
      /** The strongest. */
      readonly claim: Claim | undefined;
      /** Another RFC that the name is said to come from, and that lacks it. */
      readonly lacking: RfcWithoutName | undefined;
    }
  | UnknownSource;

/** No document whose names are known has it. */
export interface UnknownSource {
  readonly kind: "none";
  /** The strongest claim, and the strongest for a document whose names are not known. */
  readonly claim: Claim | undefined;
  readonly unchecked: Claim | undefined;
  readonly lacking: RfcWithoutName | undefined;
  /** The names that the cited RFCs do have. */
  readonly offered: () => readonly { readonly name: string; readonly rfc: string }[];
  /** An RFC that has it, and is not cited. */
  readonly elsewhere: () => string | undefined;
  /** Its rule, or else the rule that uses it, in a file of the project that is not a chapter. */
  readonly inProject?: Rule | undefined;
}

/** An RFC that lacks a name which is said to come from it. */
export interface RfcWithoutName {
  readonly label: string;
  readonly names: readonly string[];
  /** Its text was read, and not only the index. */
  readonly atHand: boolean;
}

/** `rule` is there when its document is at hand. */
export interface Resolution extends NeededRule {
  readonly source: NameSource;
  readonly rule?: Rule | undefined;
}

/** By the key of a name, or by a prose value. */
export type NeedKey = string | Prose;
