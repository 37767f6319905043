import type { Expression, Prose } from "../abnf/tree.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { NonEmpty } from "../source/collections.js";

/** The definitions of one name in one grammar, folded. */
export interface Rule {
  readonly name: string;
  readonly key: string;
  /** The name of its blocks, or "". */
  readonly grammarName: string;
  /** The first "=", if there is one, then each "=/" that adds something. */
  readonly definitions: NonEmpty<LocatedDefinition>;
  /** The other definitions: the same again, or in conflict. */
  readonly restatements: readonly LocatedDefinition[];
  readonly expression: Expression;
  /** It has only "=/", and adds to a rule from elsewhere. */
  readonly extension: boolean;
  readonly broken: boolean;
  readonly scope: Scope;
}

/** What names mean to the rules of one grammar. */
export interface Scope {
  lookup(name: string): Rule | undefined;
  /** The rule that an extension adds to. */
  baseOf(name: string): Rule | undefined;
  /** The rule that a prose value cites, where its document is at hand. */
  cited(prose: Prose): Rule | undefined;
}
