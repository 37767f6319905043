import type { Expression, Prose } from "../abnf/tree.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { NonEmpty } from "../source/collections.js";

/** The definitions of one name in one grammar, folded. */
export interface Rule {
  readonly name: string;
  readonly key: string;
  /** The `name` attribute of the blocks that define it, or "" if they have none. */
  readonly grammarName: string;
  /** The effective "=" definition, if there is one, then each "=/" that adds an alternative. */
  readonly definitions: NonEmpty<LocatedDefinition>;
  /** The other definitions, which either repeat these or conflict with them. */
  readonly restatements: readonly LocatedDefinition[];
  readonly expression: Expression;
  /** It has only "=/", and adds to a rule from elsewhere. */
  readonly extension: boolean;
  readonly broken: boolean;
  readonly scope: Scope;
}

/** Resolves the names that the rules of one grammar use. */
export interface Scope {
  lookup(name: string): Rule | undefined;
  /** The rule that an extension adds to. */
  baseOf(name: string): Rule | undefined;
  /** The rule that a prose value cites, if the cited document is available. */
  cited(prose: Prose): Rule | undefined;
}
