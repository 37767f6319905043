// Matches a text against a rule. It tries the fast automaton first, and falls back to the Earley
// parser. For example, matching "12x" against `1*DIGIT` gives:
//   { matched: false, offset: 2, expected: ["DIGIT", "the end"] }

import { print } from "../abnf/print.js";
import { isBuiltIn } from "../grammar/core.js";
import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { latin1Of, utf8Of } from "../source/bytes.js";
import { cached, groupBy, lazy, reachable } from "../source/collections.js";
import { LimitError } from "../source/error.js";
import { limits } from "../source/limits.js";
import { Automaton, enterAll, isLive, OutOfBudgetError, type State } from "./automaton.js";
import { directTree } from "./direct-tree.js";
import { type Call, Earley, type EarleyResult } from "./earley.js";
import { mayMatchWithImpliedSpace } from "./implied-space.js";
import { charactersIncludingProse } from "./prose-sets.js";
import { type ParseNode, type InputPositions, TreeBuilder, treeOf } from "./parse-tree.js";
import { referenceTermOf, subtermsOf, type Term } from "./term.js";

export interface MatchOptions {
  /** Match the octets of the text's UTF-8, not its code points. */
  readonly bytes?: boolean;
  /** Return the parse tree of a match. If there are several, earlier alternatives are preferred. */
  readonly tree?: boolean;
  /** Keep only these rules in the tree, besides its root. */
  readonly only?: readonly string[];
  /** Tell which rules were being tried where a match failed. */
  readonly trace?: boolean;
}

/** The rules that were open where a match failed, and what the innermost one expected. */
export interface FailedAttempt {
  /** From the outermost, each with the offset at which it began. */
  readonly rules: readonly { readonly rule: string; readonly start: number }[];
  readonly expected: readonly string[];
}

export interface MatchResult {
  /** Null if the answer depends on a prose value or an unresolved import. */
  readonly matched: boolean | null;
  /** Without a match: the furthest place reached, as an offset like those of the tree. */
  readonly offset?: number;
  /** Without a match: what could have come there. */
  readonly expected?: readonly string[];
  /** If `matched` is null: the rules that the answer depends on. */
  readonly dependsOn?: readonly string[];
  readonly tree?: ParseNode;
  readonly trace?: readonly FailedAttempt[];
}

/** A prose value matches nothing, unless it describes a set of characters. */
const describedCharacters = (term: Term) => charactersIncludingProse(term) ?? [];

export function match(
  rule: Rule,
  text: string | Uint8Array,
  options: MatchOptions = {},
): MatchResult {
  const input = inputOf(text, options.bytes);
  const { values } = input;
  const budget = limits.matchSteps + limits.matchStepsPerCharacter * values.length;
  try {
    const states = options.tree ? [] : undefined;
    const runEarley = lazy(() => new Earley(budget, describedCharacters).run(rule, values));
    const quick = runAutomaton(rule, values, states);
    const outcome = quick ?? runEarley();
    if (outcome.couldEnd && outcome.reached === values.length) {
      if (!states) return { matched: true };
      const kept = options.only && new Set(options.only.map((name) => name.toLowerCase()));
      const builder = () => new TreeBuilder(input, (key) => kept?.has(key) ?? true, budget / 10);
      const tree = quick && quickTree(rule, states, values, builder());
      return { matched: true, tree: tree ?? treeOf(runEarley().match!, builder()) };
    }
    const unknowns = isFullyDescribed(rule) ? [] : unknownsOf(rule);
    const optimistic =
      unknowns.length > 0
        ? new Earley(budget, describedCharacters, true).run(rule, values)
        : undefined;
    if (!optimistic?.match) {
      return mayMatchWithImpliedSpace(rule, Array.from(values))
        ? { matched: null, dependsOn: [IMPLIED_SPACE] }
        : failure(optimistic ?? (options.trace ? runEarley() : outcome), input, options.trace);
    }
    const reachedUnknowns = optimistic.expected.flatMap((term) =>
      term.kind === "unknown" ? term.name : [],
    );
    return {
      matched: null,
      dependsOn: [...new Set(reachedUnknowns.length > 0 ? reachedUnknowns : unknowns)],
    };
  } catch (error) {
    if (!(error instanceof OutOfBudgetError)) throw error;
    throw new LimitError(
      `matching "${rule.name}" exceeded the step limit; the rule is too ambiguous for a text this long`,
    );
  }
}

const fullyDescribedCache = new Cache<Rule, boolean>();

/** Whether each prose value that a rule reaches describes a set of characters. */
function isFullyDescribed(rule: Rule): boolean {
  return cached(fullyDescribedCache, rule, () =>
    [...reachable([referenceTermOf(rule)], subtermsOf)].every(
      (term) => term.kind !== "unknown" || charactersIncludingProse(term),
    ),
  );
}

const IMPLIED_SPACE = "the white space that the older notation implies";

/** The text before the position where its match failed, without any incomplete last character. */
export function textBeforeFailure(text: string, { offset }: MatchResult, bytes: boolean): string {
  if (!bytes) return text.slice(0, offset);
  return new TextDecoder().decode(utf8Of(text).subarray(0, offset)).replace(/\ufffd$/, "");
}

const unknowns = new Cache<Rule, readonly string[]>();

/** The names of the prose values and unresolved rules that a rule can reach. */
export function unknownsOf(rule: Rule): readonly string[] {
  return cached(unknowns, rule, () => [
    ...new Set(
      [...reachable([referenceTermOf(rule)], subtermsOf)].flatMap((term) =>
        term.kind === "unknown" ? term.name : [],
      ),
    ),
  ]);
}

const automata = new Cache<Rule, { automaton: Automaton; start?: State }>();

function freshAutomaton() {
  return {
    automaton: new Automaton(0, (term) =>
      term.kind === "unknown" ? describedCharacters(term) : enterAll(term),
    ),
  };
}

/** How many stacks and states the automaton of one rule may hold before it is replaced. */
const MAX_AUTOMATON_SIZE = 300_000;

const quickBudget = ({ length }: ArrayLike<number>) => 30_000 + 20 * length;

/**
 * The fast path: one lookup per character, once the automaton has cached its transitions. Returns
 * undefined on left recursion, and when ambiguity makes the states too large. The state before each
 * character is appended to `states`.
 */
function runAutomaton(
  rule: Rule,
  values: ArrayLike<number>,
  states?: State[],
): EarleyResult | undefined {
  const entry = cached(automata, rule, freshAutomaton);
  const { automaton } = entry;
  if (automaton.lossy) return undefined;
  try {
    automaton.budget = quickBudget(values);
    let state = (entry.start ??= automaton.start(referenceTermOf(rule)));
    let reached = 0;
    for (; reached < values.length; reached++) {
      const value = values[reached]!;
      let next = state.next.get(value);
      if (!next) {
        if (automaton.size > MAX_AUTOMATON_SIZE) throw new OutOfBudgetError();
        next = automaton.step(state, value);
      }
      if (!isLive(next)) break;
      states?.push(state);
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
    if (!(error instanceof OutOfBudgetError)) throw error;
    if (automaton.size > MAX_AUTOMATON_SIZE) automata.set(rule, freshAutomaton());
    return undefined;
  }
}

function quickTree(
  rule: Rule,
  states: readonly State[],
  values: ArrayLike<number>,
  builder: TreeBuilder,
): ParseNode | undefined {
  const { automaton } = automata.get(rule)!;
  try {
    automaton.budget = quickBudget(values);
    return directTree(automaton, referenceTermOf(rule), states, values, builder);
  } catch (error) {
    if (error instanceof OutOfBudgetError) return undefined;
    throw error;
  }
}

function failure(outcome: EarleyResult, input: Input, trace = false): MatchResult {
  const { reached, expected, couldEnd } = outcome;
  return {
    matched: false,
    offset: input.offsetOf(reached),
    expected: describeExpected(expected, couldEnd),
    ...(trace && { trace: attemptsIn(outcome, input) }),
  };
}

/**
 * A rule with several callers is shown under the first. A core rule is not shown as an open rule,
 * but as what its caller expected.
 */
function attemptsIn({ expected, expectedIn = [] }: EarleyResult, input: Input): FailedAttempt[] {
  const callerOf = (call: Call) => (call.id === 0 ? undefined : call.waiting[0]!.call);
  const shown = (call: Call): Call =>
    isBuiltIn(call.rule) && callerOf(call) ? shown(callerOf(call)!) : call;
  const byCall = groupBy(expected.keys(), (index) => shown(expectedIn[index]!));
  return Array.from(byCall, ([innermost, indexes]) => {
    const rules = [];
    for (let call: Call | undefined = innermost; call; call = callerOf(call)) {
      rules.push({ rule: call.rule.name, start: input.offsetOf(call.start) });
    }
    return {
      rules: rules.reverse(),
      expected: describeExpected(
        indexes.map((at) => expected[at]!),
        false,
      ),
    };
  });
}

/** The names of the terms that could come next, for use in a message. */
export function describeExpected(expected: readonly Term[], couldEnd: boolean): string[] {
  const describe = (term: Term) => {
    if (term.kind === "rule") return term.rule.name;
    return term.kind === "set"
      ? print(term.source)
      : term.kind === "unknown"
        ? `<${term.name}>`
        : [];
  };
  const names = [...new Set(expected.flatMap(describe))].sort();
  return couldEnd ? [...names, "the end"] : names;
}

interface Input extends InputPositions {
  readonly values: ArrayLike<number>;
}

function inputOf(given: string | Uint8Array, bytes = false): Input {
  if (typeof given !== "string" || bytes) {
    const values = typeof given === "string" ? utf8Of(given) : given;
    return { values, text: lazy(() => latin1Of(values)), offsetOf: (position) => position };
  }
  const values: number[] = [];
  const offsets: number[] | undefined = /[\ud800-\udbff]/.test(given) ? [] : undefined;
  for (let at = 0; at < given.length; at += values.at(-1)! > 0xffff ? 2 : 1) {
    values.push(given.codePointAt(at)!);
    offsets?.push(at);
  }
  const offsetOf = (index: number) => (offsets ? (offsets[index] ?? given.length) : index);
  return { values, offsetOf, text: () => given };
}
