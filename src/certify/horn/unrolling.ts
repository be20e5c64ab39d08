// Bounded model checking for Horn clauses. The values that lead to an error are mostly fixed by constraints alone, so no
// trigger suggests them. Here they are unknowns of a ground formula, which says that a derivation of some depth exists.
import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import type { Formulas } from "../../import/formulas.js";
import { addTo } from "../../solver/multimap.js";
import { conjunction } from "../../solver/premises.js";
import { type Recursion, run } from "../../terms/recursion.js";

/** One use of a clause, with a new constant for each variable. */
export interface Firing {
  readonly clause: Term;
  readonly variables: readonly Term[];
  /** The clause's body holds, so that only its head can make it true. */
  readonly condition: Term;
  readonly head?: Term;
  readonly premises: readonly Derived[];
}

/** A fact about one predicate that may have been derived. */
interface Derived {
  readonly holds: Term;
  readonly args: readonly Term[];
  /** The ways to derive it. */
  readonly firings: Firing[];
}

export class Unrolling {
  private readonly terms: Terms;
  /** By the predicate of their head, or `Op.None`. */
  private readonly clauses = new Map<Op, Term[]>();
  /** Clauses share the facts of one depth, which keeps the formula linear and loses some derivations that branch. */
  private readonly facts = new Map<string, Derived>();
  private readonly unexplained: [fact: Derived, predicate: Op, depth: number][] = [];
  /** Each says that a fact holds only if some clause derives it. */
  private readonly explanations: Term[] = [];

  constructor(
    private readonly formulas: Formulas,
    clauses: readonly Term[],
    private readonly poll: () => void,
  ) {
    this.terms = formulas.terms;
    for (const clause of clauses) {
      const { head } = this.fire(clause, 0);
      addTo(this.clauses, head === undefined ? Op.None : this.terms.op(head), clause);
    }
  }

  /** The uses of clauses without a head, and formulas whose models derive one of them from so many levels of facts. */
  to(depth: number): { goals: Firing[]; formulas: Term[] } {
    const { terms, explanations } = this;
    const goals = (this.clauses.get(Op.None) ?? []).map((clause) => this.fire(clause, depth));
    for (let next; (next = this.unexplained.pop());) {
      const [fact, predicate, level] = next;
      for (const clause of this.clauses.get(predicate) ?? []) {
        const firing = this.fire(clause, level - 1);
        const condition = terms.make(Op.And, firing.condition, this.agree(firing.head!, fact));
        fact.firings.push({ ...firing, condition });
      }
      explanations.push(terms.make(Op.Implies, fact.holds, this.anyOf(fact.firings)));
    }
    return { goals, formulas: [...explanations, this.anyOf(goals)] };
  }

  /** Its premises are facts of this depth. */
  private fire(clause: Term, depth: number): Firing {
    const { terms, formulas } = this;
    const quantifier = quantifierOf(terms, clause);
    const variables = quantifier ? formulas.block(quantifier).sorts.map((sort) => this.constant(sort)) : [];
    const body = quantifier ? formulas.at(quantifier, variables) : clause;
    const premises = new Map<Derived, Op>();
    let head: Term | undefined;
    const replace = (atom: Term, isPositive: boolean): Term => {
      if (isPositive) head = atom;
      if (isPositive || depth === 0) return FALSE;
      const predicate = terms.op(atom);
      const fact = this.fact(
        predicate,
        depth,
        [...premises.values()].filter((op) => op === predicate).length,
      );
      premises.set(fact, predicate);
      return terms.make(Op.And, fact.holds, this.agree(atom, fact));
    };
    const matrix = quantifier && quantifier !== clause ? formulas.not(body) : body;
    const condition = formulas.not(run(this.replaced(matrix, true, replace, new Map())));
    return { clause, variables, condition, head, premises: [...premises.keys()] };
  }

  private *replaced(
    formula: Term,
    isPositive: boolean,
    replace: (atom: Term, isPositive: boolean) => Term,
    done: Map<number, Term>,
  ): Recursion<Term> {
    const { terms } = this;
    const [op, args, key] = [terms.op(formula), terms.args(formula), isPositive ? formula : -formula];
    this.poll();
    if (done.has(key)) return done.get(key)!;
    let result = terms.symbols[op].kind === "query" ? replace(formula, isPositive) : formula;
    if (op === Op.Not || op === Op.And || op === Op.Or || op === Op.Implies) {
      for (const [i, arg] of args.entries()) {
        const isNegated = op === Op.Not || (op === Op.Implies && i === 0);
        args[i] = yield this.replaced(arg, isPositive !== isNegated, replace, done);
      }
      result = terms.make(op, ...args);
    }
    done.set(key, result);
    return result;
  }

  /** `copy` tells apart the premises of one clause that have the same predicate. */
  private fact(predicate: Op, depth: number, copy: number): Derived {
    const key = `${predicate} ${depth} ${copy}`;
    if (!this.facts.has(key)) {
      const args = this.terms.symbols[predicate].params!.map((sort) => this.constant(sort));
      const fact = { holds: this.constant(BOOL), args, firings: [] };
      this.facts.set(key, fact);
      this.unexplained.push([fact, predicate, depth]);
    }
    return this.facts.get(key)!;
  }

  private agree(atom: Term, { args }: Derived): Term {
    const { terms, formulas } = this;
    return conjunction(
      terms,
      terms.args(atom).map((arg, i) => formulas.equal(arg, args[i])),
    );
  }

  private anyOf(firings: readonly Firing[]): Term {
    return firings.reduce((rest: Term, { condition }) => this.terms.make(Op.Or, condition, rest), FALSE);
  }

  private constant(sort: Sort): Term {
    return this.terms.make(this.terms.declare({ name: "unknown", kind: "query", params: [], result: sort }));
  }
}

/** The `forall` that a clause is, or the `exists` that it denies. */
export function quantifierOf(terms: Terms, clause: Term): Term | undefined {
  if (terms.op(clause) === Op.Forall) return clause;
  const denied = terms.op(clause) === Op.Not ? terms.arg(clause, 0) : undefined;
  return denied !== undefined && terms.op(denied) === Op.Exists ? denied : undefined;
}

/** The firings that a model of the unrolling makes use of. */
export function derivationIn(goals: readonly Firing[], valueOf: (term: Term) => Term | undefined): Firing[] {
  const used: Firing[] = [];
  const choices = new Set([goals]);
  for (const firings of choices) {
    const firing = firings.find(({ condition }) => valueOf(condition) === TRUE)!;
    used.push(firing);
    for (const fact of firing.premises) if (valueOf(fact.holds) === TRUE) choices.add(fact.firings);
  }
  return used;
}
