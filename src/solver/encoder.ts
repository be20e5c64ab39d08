import { Op } from "../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import type { Deadline } from "./deadline.js";
import { conjunct, flatten, formulaOf, holds, isConjunction, isEquation } from "../terms/signs.js";
import { type Nest, opposite, peel, type Signed, signed } from "../terms/signs.js";
import type { Justification } from "./proof/builder.js";
import { Connectives } from "./proof/connectives.js";
import type { ProofNode } from "./proof/node.js";
import {
  ChoiceSource,
  type Conjunct,
  EquivalenceSource,
  JunctionSource,
  LemmaSource,
} from "./proof/sources.js";
import { AssertionSource, WHOLE } from "./proof/sources.js";
import { NO_CLAUSE } from "./sat/clauses.js";
import { FALSE_LITERAL, type Literal, negate, NO_LITERAL, positive, TRUE_LITERAL } from "./sat/literal.js";
import { type Variable, variableOf, withSign } from "./sat/literal.js";
import type { Propagator } from "./sat/propagator.js";
import { heuristics } from "./heuristics.js";
import type { LemmaOptions } from "./theory.js";

/** What a variable's formula is. `operands` holds the literals of a connective's parts. */
export const enum Gate {
  Atom,
  /** `and`. The operands are the disjuncts of its negation. */
  Conjunction,
  /** `or` or `=>`. The operands are its disjuncts. */
  Disjunction,
  /** `=` on Bool, or `xor`. */
  Equivalence,
  /** `ite`. */
  Choice,
}

const NO_OPERANDS: readonly Literal[] = [];

/** Turns formulas into literals and clauses. A subformula is its own Tseitin variable. */
export class Encoder {
  // By variable.
  readonly atoms: Term[] = [];
  readonly gates: Gate[] = [];
  readonly operands: (readonly Literal[])[] = [];
  readonly generations: number[] = [];
  generation = 0;

  readonly connectives: Connectives;
  private readonly literals = new Map<Term, Literal>();
  /** Connectives that were swallowed far down a wide clause. Each is so only once, which keeps the work linear. */
  private readonly swallowed = new Set<Term>();
  /** Gates that have a variable but no clauses yet. */
  private readonly undefinedGates: Variable[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly sat: Propagator,
    private readonly deadline: Pick<Deadline, "poll">,
  ) {
    this.connectives = new Connectives(terms, this);
    this.intern(signed(TRUE, true));
    this.literals.set(FALSE, FALSE_LITERAL);
    sat.assign(TRUE_LITERAL, NO_CLAUSE);
  }

  literal(formula: Term): Literal {
    const literal = this.intern(signed(formula, true));
    this.defineGates();
    return literal;
  }

  /** The literal of a claim, or `NO_LITERAL` if it has none yet. */
  find(part: Signed): Literal {
    const peeled = peel(this.terms, part);
    const literal = this.lookUp(formulaOf(peeled));
    return literal === undefined ? NO_LITERAL : withSign(literal, holds(peeled));
  }

  atom(literal: Literal): Term {
    return this.atoms[variableOf(literal)];
  }

  /** A new variable that stands for `true`, but has no value until it is decided. */
  guard(): Literal {
    return positive(this.newVariable(TRUE, Gate.Atom));
  }

  /** Adds a theorem, however many conjuncts it has, and returns its clauses. They hold while the `guard` is true. */
  assertion(formula: Term, proof: ProofNode, origin: unknown, guard?: Literal): Literal[][] {
    const { terms } = this;
    const clauses: Literal[][] = [];
    const seen = new Set<Signed>();
    const pending: Conjunct[] = [{ part: signed(formula, true), side: 0, parent: undefined }];
    while (pending.length > 0) {
      this.deadline.poll();
      const parent = pending.pop()!;
      const peeled = peel(terms, parent.part);
      if (seen.has(peeled)) continue;
      seen.add(peeled);
      if (isConjunction(terms, peeled)) {
        for (const side of [1, 0]) pending.push({ part: conjunct(terms, peeled, side), side, parent });
        continue;
      }
      const clause: Literal[] = [];
      const nest = this.disjuncts(parent.part, clause);
      const source = new AssertionSource(this.connectives, proof, parent, nest, origin);
      this.sat.addClause(guard === undefined ? clause : [negate(guard), ...clause], source, 0);
      clauses.push(clause);
    }
    return clauses;
  }

  /** Adds "the premises imply `conclusion`", and returns its clauses. */
  lemma(
    premises: readonly Literal[],
    conclusion: Term,
    justify: Justification,
    { origin, assertion }: LemmaOptions = {},
  ): Literal[][] {
    if (conclusion === FALSE) {
      const clause = premises.map(negate);
      this.sat.addClause(clause, { refute: justify, origin, assertion }, 0);
      return [clause];
    }
    const conjuncts = flatten(this.terms, signed(conclusion, true), this.fitsGate);
    const clauses: Literal[][] = [];
    for (let index = 0; index < conjuncts.length; index++) {
      if (conjuncts[index] < 0) continue;
      const clause = premises.map(negate);
      const nest = this.disjuncts(conjuncts[index], clause);
      const source = new LemmaSource(this.connectives, premises, justify, conjuncts, nest, origin, assertion);
      this.sat.addClause(clause, source, index);
      clauses.push(clause);
    }
    return clauses;
  }

  private readonly fitsGate = (formula: Term, opened: number): boolean =>
    opened === 0 || (opened < heuristics.search.gateWidth && !this.literals.has(formula));

  private readonly fitsClause = (formula: Term, opened: number): boolean => {
    if (opened < heuristics.search.gateWidth) return !this.literals.has(formula);
    return this.swallowed.size < this.swallowed.add(formula).size;
  };

  /** Appends the disjuncts of a claim to `clause`, and returns the nest of its negation. */
  private disjuncts(part: Signed, clause: Literal[]): Nest {
    const nest = flatten(this.terms, opposite(part), this.fitsClause);
    this.deadline.poll(nest.length);
    for (let i = 0; i < nest.length; i++) if (nest[i] >= 0) clause.push(this.intern(opposite(nest[i])));
    this.defineGates();
    return nest;
  }

  private lookUp(formula: Term): Literal | undefined {
    const { terms, literals } = this;
    const literal = literals.get(formula);
    if (literal !== undefined || !isEquation(terms, formula)) return literal;
    return literals.get(terms.make(Op.Eq, terms.arg(formula, 1), terms.arg(formula, 0)));
  }

  private intern(part: Signed): Literal {
    const peeled = peel(this.terms, part);
    const formula = formulaOf(peeled);
    const known = this.lookUp(formula);
    if (known !== undefined) return withSign(known, holds(peeled));
    const variable = this.newVariable(formula, this.gateOf(formula));
    this.literals.set(formula, positive(variable));
    return withSign(positive(variable), holds(peeled));
  }

  private newVariable(formula: Term, gate: Gate): Variable {
    const variable = this.sat.newVariable();
    this.atoms.push(formula);
    this.gates.push(gate);
    this.operands.push(NO_OPERANDS);
    this.generations.push(this.generation);
    if (gate !== Gate.Atom) this.undefinedGates.push(variable);
    return variable;
  }

  private gateOf(formula: Term): Gate {
    switch (this.terms.op(formula)) {
      case Op.And:
        return Gate.Conjunction;
      case Op.Or:
      case Op.Implies:
        return Gate.Disjunction;
      case Op.Xor:
        return Gate.Equivalence;
      case Op.Eq:
        return isEquation(this.terms, formula) ? Gate.Atom : Gate.Equivalence;
      case Op.Ite:
        return Gate.Choice;
      default:
        return Gate.Atom;
    }
  }

  private defineGates(): void {
    while (this.undefinedGates.length > 0) {
      this.deadline.poll();
      const variable = this.undefinedGates.pop()!;
      const gate = this.gates[variable];
      if (gate === Gate.Equivalence) this.defineEquivalence(variable);
      else if (gate === Gate.Choice) this.defineChoice(variable);
      else this.defineJunction(variable, gate === Gate.Conjunction);
    }
  }

  private defineJunction(variable: Variable, isAnd: boolean): void {
    const nest = flatten(this.terms, signed(this.atoms[variable], isAnd), this.fitsGate);
    const all = withSign(positive(variable), isAnd);
    const source = new JunctionSource(this.connectives, all, nest);
    const disjuncts: Literal[] = [];
    for (let index = 0; index < nest.length; index++) {
      if (nest[index] < 0) continue;
      const literal = this.intern(nest[index]);
      disjuncts.push(negate(literal));
      this.sat.addClause([negate(all), literal], source, index);
    }
    this.sat.addClause([all, ...disjuncts], source, WHOLE);
    this.operands[variable] = disjuncts;
  }

  private defineEquivalence(variable: Variable): void {
    const formula = this.atoms[variable];
    const [left, right] = this.internOperands(variable);
    const same = withSign(positive(variable), this.terms.op(formula) === Op.Eq);
    const source = new EquivalenceSource(this.connectives, formula, same);
    for (let row = 0; row < 4; row++) {
      const [first, second] = [(row & 1) !== 0, (row & 2) !== 0];
      const clause = [withSign(left, !first), withSign(right, !second), withSign(same, first === second)];
      this.sat.addClause(clause, source, row);
    }
  }

  private defineChoice(variable: Variable): void {
    const [condition, then, otherwise] = this.internOperands(variable);
    const source = new ChoiceSource(this.connectives, this.atoms[variable]);
    for (let row = 0; row < 4; row++) {
      const [taken, value] = [(row & 1) !== 0, (row & 2) !== 0];
      const branch = withSign(taken ? then : otherwise, !value);
      this.sat.addClause(
        [withSign(condition, !taken), branch, withSign(positive(variable), value)],
        source,
        row,
      );
    }
  }

  private internOperands(variable: Variable): readonly Literal[] {
    const args = this.terms.args(this.atoms[variable]);
    return (this.operands[variable] = args.map((arg) => this.intern(signed(arg, true))));
  }
}
