// Rewrites a call as the kernel does, and keeps what happened on the way. It guards against nothing: Coq does that.
import { Binders } from "../../../checker/kernel/binders.js";
import { refuse } from "../../../checker/kernel/refusal.js";
import { PROOF, type Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms, Value } from "../../../checker/kernel/terms.js";
import type { LoadedRule, RuleSet } from "../../../checker/script/rules.js";
import type { Recursion } from "../../../terms/recursion.js";
import type { Additions } from "./additions.js";
import type { Folds } from "./folds.js";
import type { Substitutions } from "./substitutions.js";
import { CLOSED, type Context, type Fact, type Local, type Supply } from "./text.js";

/** One call, and the rule that fired on it. */
export interface Derivation {
  readonly rule: LoadedRule;
  readonly args: readonly Value[];
  readonly line: number;
  readonly variables: Map<Term, Value>;
  /** What the sort parameters stand for, by slot. */
  readonly sorts: Int32Array;
  readonly context: Context;
  /** For `sk`: the variables in scope, each once, the outermost first. */
  readonly scope: readonly Term[];
  /** What became of the parts of the right side, by `keyOf`. */
  readonly outcomes: Map<string, Outcome>;
  /** The parts that Coq cannot see to be equal to what they became. */
  readonly restated: Set<Term>;
  value: Value;
}

export interface Outcome {
  value: Value;
  readonly context: Context;
  derivation?: Derivation;
  /** That a subproof takes its hypothesis to its result, or that a restated part is equal to its value. */
  proof?: Fact;
}

/** A part that mentions none of the rule's binders is rewritten once, outside them all. */
export const keyOf = (terms: Terms, term: Term, depth: number): string =>
  `${term} ${terms.isClosed(term) ? 0 : depth}`;

/** So that the budget looks at the heap often enough. */
const WORK_PER_CALL = 200;
const NO_SORTS = new Int32Array();

export interface Host {
  readonly supply: Supply;
  readonly additions: Additions;
  readonly folds: Folds;
  readonly substitutions: Substitutions;
  /** Runs a hypothesis lambda on a theorem, and sets the `proof` of `outcome`. */
  suppose(closure: Term, hypothesis: Value, outcome: Outcome): Recursion<Value>;
}

export class ProvingMachine {
  private readonly binders: Binders;
  private readonly cached = new WeakMap<Context, Map<string, Derivation>>();

  constructor(
    private readonly terms: Terms,
    private readonly rules: RuleSet["byHead"],
    private readonly host: Host,
  ) {
    this.binders = new Binders(terms);
  }

  /** Sets the `derivation` of `outcome`. */
  *call(op: Op, args: readonly Value[], line: number, outcome: Outcome): Recursion<Value> {
    const { terms } = this;
    terms.budget.charge(WORK_PER_CALL);
    const isOpen = op !== Op.Sk && args.some((arg) => arg > 0 && !terms.isClosed(arg));
    const outer = isOpen ? outcome.context : CLOSED;
    const isCached =
      terms.symbols[op].kind === "helper" && args.every((arg) => arg > 0 && terms.op(arg) !== Op.Closure);
    if (isCached && !this.cached.has(outer)) this.cached.set(outer, new Map());
    const [cache, key] = isCached ? [this.cached.get(outer), `${op} ${args}`] : [];
    outcome.derivation = cache?.get(key!);
    if (outcome.derivation) return outcome.derivation.value;

    // A call of sk is proved for all values of its scope, so it has variables of its own.
    const scope = op === Op.Sk ? [...new Set(terms.listed(args[0]))].reverse() : [];
    const own: Local[] = [];
    for (const variable of scope) own[terms.index(variable)] = this.variable(terms.sort(variable));
    const context = op === Op.Sk ? own : outer;
    const { rule, variables, sorts } = this.match(op, args);
    const derivation = {
      rule,
      variables,
      sorts,
      args,
      line,
      context,
      scope,
      outcomes: new Map(),
      restated: new Set<Term>(),
      value: 0,
    };
    derivation.value = yield this.evaluate(derivation, derivation.rule.right, context);
    cache?.set(key!, derivation);
    return (outcome.derivation = derivation).value;
  }

  private variable(sort: Sort): Local {
    return this.host.supply.local("x", this.host.additions.type(sort));
  }

  private match(op: Op, args: readonly Value[]): Pick<Derivation, "rule" | "variables" | "sorts"> {
    const { terms } = this;
    for (const rule of this.rules[op] ?? []) {
      const variables = new Map<Term, Value>();
      const sorts = rule.sortParameters.length > 0 ? new Int32Array(rule.sortParameters.length) : NO_SORTS;
      const allFit = (pattern: Term, values: readonly Value[]): boolean =>
        terms.arity(pattern) === values.length &&
        values.every((value, i) => fits(terms.arg(pattern, i), value));
      const fits = (pattern: Term, value: Value): boolean => {
        const head = terms.head(pattern);
        if (!terms.sorts.match(terms.sort(pattern), terms.sort(value), sorts)) return false;
        if (head === Op.PatternVariable)
          return (variables.get(pattern) ?? variables.set(pattern, value).get(pattern)) === value;
        if (head === Op.Known) return fits(terms.arg(pattern, 0), ~value);
        return head === Op.Numeral
          ? pattern === value
          : head === terms.head(value) && allFit(pattern, terms.args(value));
      };
      if (allFit(rule.left, args)) return { rule, variables, sorts };
    }
    refuse(`no rule for ${terms.symbols[op].name} fires`, { stuck: { op, args: [...args] } });
  }

  private *evaluate(derivation: Derivation, term: Term, context: Context): Recursion<Value> {
    const { terms, binders } = this;
    const depth = context.length - derivation.context.length;
    if (depth > 0 && terms.isClosed(term))
      return binders.shift(yield this.evaluate(derivation, term, derivation.context), depth);
    const op = terms.op(term);
    if (op === Op.PatternVariable) return derivation.variables.get(term)!;
    const key = keyOf(terms, term, depth);
    if (derivation.outcomes.has(key)) return derivation.outcomes.get(key)!.value;

    const outcome: Outcome = { value: 0, context };
    const sort = terms.sorts.instantiate(terms.sort(term), derivation.sorts);
    const inner = op === Op.Lambda ? [this.variable(terms.sorts.info(sort).args[0]), ...context] : context;
    const args: Value[] = [];
    for (const arg of terms.args(term)) args.push(yield this.evaluate(derivation, arg, inner));
    const { kind } = terms.symbols[op];
    if (kind === "rule" || kind === "helper")
      outcome.value = yield this.call(op, args, derivation.line, outcome);
    else if (op === Op.Apply && sort === PROOF)
      outcome.value = yield this.host.suppose(args[0], args[1], outcome);
    else {
      outcome.value = this.make(term, sort, args);
      outcome.proof = this.equation(op, args, outcome, derivation.line);
      if (outcome.proof) derivation.restated.add(term);
    }
    derivation.outcomes.set(key, outcome);
    return outcome.value;
  }

  private make(term: Term, sort: Sort, args: Value[]): Value {
    const { terms } = this;
    const [op, head] = [terms.op(term), terms.head(term)];
    // prettier-ignore
    switch (op) {
      case Op.Numeral: return term;
      case Op.Variable: return terms.variable(terms.index(term), sort);
      case Op.Nil: return terms.nil(sort);
      case Op.Lambda: return terms.lambda(terms.sorts.info(sort).args[0], args[0]);
      case Op.Known: return ~args[0];
      case Op.Apply: return this.binders.apply(args[0], args[1]);
      case Op.Fold: return this.host.folds.folder.fold(args[0]);
      case Op.Build: return terms.tryMake(terms.index(args[0]), terms.listed(args[1]));
      default: return head === op ? terms.tryMake(op, args) : terms.member(head, args, sort);
    }
  }

  private equation(
    op: Op,
    [first, second]: Value[],
    { value, context }: Outcome,
    line: number,
  ): Fact | undefined {
    const { folds, substitutions } = this.host;
    if (op === Op.Fold) return value === first ? undefined : folds.prove(first, context, line);
    if (op === Op.Neg) return substitutions.negation(first, line);
    return op === Op.Apply && value !== this.terms.arg(first, 0)
      ? substitutions.prove(first, second, context, line)
      : undefined;
  }
}
