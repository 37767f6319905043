import { print } from "../abnf/print.js";
import type { Rule } from "../grammar/grammar.js";
import { needsOf } from "../grammar/graph.js";
import { latin1Of, utf8Of } from "../source/bytes.js";
import { cached, lazy, Memo, reachable } from "../source/collections.js";
import { LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudget, type State } from "./automaton.js";
import { Earley, type Outcome } from "./earley.js";
import { type ParseNode, treeOf } from "./parse-tree.js";
import { callOf, partsOf, type Term } from "./term.js";

export interface MatchOptions {
  /** Match the octets of the text's UTF-8, not its code points. */
  readonly bytes?: boolean;
  /** Give the parse tree of a match. Of several, the one that prefers earlier alternatives. */
  readonly tree?: boolean;
  /** Keep only these rules in the tree, besides its root. */
  readonly only?: readonly string[];
}

export interface MatchResult {
  /** Null where it depends on a prose value or an unresolved import. */
  readonly matched: boolean | null;
  /** Without a match: the furthest place reached, as an offset like those of the tree. */
  readonly offset?: number;
  /** Without a match: what could have come there. */
  readonly expected?: readonly string[];
  /** For null: the rules that it depends on. */
  readonly dependsOn?: readonly string[];
  readonly tree?: ParseNode;
}

const NOTHING = () => [];

export function match(
  rule: Rule,
  text: string | Uint8Array,
  options: MatchOptions = {},
): MatchResult {
  const input = inputOf(text, options.bytes);
  const { values } = input;
  const budget = limits.matchSteps + limits.matchStepsPerCharacter * values.length;
  try {
    const outcome = runAutomaton(rule, values) ?? new Earley(budget, NOTHING).run(rule, values);
    if (outcome.couldEnd && outcome.reached === values.length) {
      if (!options.tree) return { matched: true };
      // The automaton gives a verdict alone.
      const root = outcome.match ?? new Earley(budget, NOTHING).run(rule, values).match!;
      const kept = options.only && new Set(options.only.map((name) => name.toLowerCase()));
      const keeps = (key: string) => kept?.has(key) ?? true;
      return { matched: true, tree: treeOf(root, keeps, input.place, budget / 10) };
    }
    const unknowns = unknownsOf(rule);
    if (mayBeImpliedSpace(rule, values)) return { matched: null, dependsOn: [IMPLIED_SPACE] };
    if (unknowns.length === 0) return failure(outcome, input);
    const hopeful = new Earley(budget, NOTHING, true).run(rule, values);
    if (!hopeful.match) return failure(hopeful, input);
    const met = hopeful.expected.flatMap((term) => (term.kind === "unknown" ? term.name : []));
    return { matched: null, dependsOn: [...new Set(met.length > 0 ? met : unknowns)] };
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    throw new LimitError(
      `matching "${rule.name}" passed the limit on work; the rule is too ambiguous for a text this long`,
    );
  }
}

const IMPLIED_SPACE = "the white space that the older notation implies";

/** The rules of the older notation do not show where white space may stand. */
function mayBeImpliedSpace(rule: Rule, values: ArrayLike<number>): boolean {
  return (
    Array.prototype.some.call(values, (value) => value === 0x20 || value === 0x09) &&
    impliesSpace(rule)
  );
}

const older = new Memo<Rule, boolean>();

export function impliesSpace(rule: Rule): boolean {
  return cached(older, rule, () =>
    [...reachable([rule], needsOf)].some(
      ({ definitions }) => definitions[0]!.fragment.notation === "older",
    ),
  );
}

/** The part of a text before the place where its match failed, less any character cut in two. */
export function textBefore(text: string, { offset }: MatchResult, bytes: boolean): string {
  if (!bytes) return text.slice(0, offset);
  return new TextDecoder().decode(utf8Of(text).subarray(0, offset)).replace(/\ufffd$/, "");
}

const unknowns = new Memo<Rule, readonly string[]>();

/** The names of the prose values and unresolved rules that a rule can reach. */
export function unknownsOf(rule: Rule): readonly string[] {
  return cached(unknowns, rule, () => [
    ...new Set(
      [...reachable([callOf(rule)], partsOf)].flatMap((term) =>
        term.kind === "unknown" ? term.name : [],
      ),
    ),
  ]);
}

const automata = new Memo<Rule, { automaton: Automaton; start?: State }>();

function freshAutomaton() {
  return { automaton: new Automaton(0, (term) => (term.kind === "rule" ? undefined : [])) };
}

/** Stacks and states that one rule's automaton may hold before it is started afresh. */
const MOST_KEPT = 300_000;

/**
 * The short cut: one look-up a character, once the automaton is warm. It gives up on left
 * recursion, and on ambiguity that makes its states grow.
 */
function runAutomaton(rule: Rule, values: ArrayLike<number>): Outcome | undefined {
  const entry = cached(automata, rule, freshAutomaton);
  const { automaton } = entry;
  if (automaton.lossy) return undefined;
  try {
    automaton.budget = 30_000 + 20 * values.length;
    let state = (entry.start ??= automaton.start(callOf(rule)));
    let reached = 0;
    for (; reached < values.length; reached++) {
      const value = values[reached]!;
      let next = state.next.get(value);
      if (!next) {
        if (automaton.size > MOST_KEPT) throw new OutOfBudget();
        next = automaton.step(state, value);
      }
      if (next.stacks.length === 0 && !next.accepting) break;
      state = next;
    }
    if (automaton.lossy) return undefined;
    return {
      match: undefined,
      reached,
      expected: state.stacks.map(({ term }) => term),
      couldEnd: state.accepting,
    };
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    if (automaton.size > MOST_KEPT) automata.set(rule, freshAutomaton());
    return undefined;
  }
}

function failure({ reached, expected, couldEnd }: Outcome, input: Input): MatchResult {
  const offset = input.place(reached, reached).start;
  return { matched: false, offset, expected: namesOf(expected, couldEnd) };
}

/** What could come next, as a message names it. */
export function namesOf(expected: readonly Term[], couldEnd: boolean): string[] {
  const describe = (term: Term) =>
    term.kind === "set" ? print(term.source) : term.kind === "unknown" ? `<${term.name}>` : [];
  const names = [...new Set(expected.flatMap(describe))].sort();
  return couldEnd ? [...names, "the end"] : names;
}

interface Input {
  readonly values: ArrayLike<number>;
  readonly place: (start: number, end: number) => Omit<ParseNode, "rule" | "children">;
}

function inputOf(given: string | Uint8Array, bytes = false): Input {
  if (typeof given !== "string" || bytes) {
    const values = typeof given === "string" ? utf8Of(given) : given;
    const text = lazy(() => latin1Of(values));
    return {
      values,
      place: (start, end) => ({ start, end, text: text().slice(start, end) }),
    };
  }
  const values: number[] = [];
  const offsets: number[] | undefined = /[\ud800-\udbff]/.test(given) ? [] : undefined;
  for (let at = 0; at < given.length; at += values.at(-1)! > 0xffff ? 2 : 1) {
    values.push(given.codePointAt(at)!);
    offsets?.push(at);
  }
  const offsetOf = (index: number) => (offsets ? (offsets[index] ?? given.length) : index);
  return {
    values,
    place(first, last) {
      const [start, end] = [offsetOf(first), offsetOf(last)];
      return { start, end, text: given.slice(start, end) };
    },
  };
}
