import type { Term } from "../../checker/kernel/terms.js";
import { TrailedStack } from "../backtrack/containers.js";
import { heuristics } from "../heuristics.js";
import { type Literal, negate, type Variable, variableOf } from "../sat/literal.js";
import type { Core, Explainer, Explanation, TheorySolver } from "../theory.js";
import { Constraint, isConstraint, type Row } from "./constraint.js";

/** A row in which the formulas at `counted` leave no room for the one at `place`. */
interface Propagation {
  readonly row: Row;
  readonly counted: readonly number[];
  readonly place: number;
}

/**
 * Propagates by the slack of each constraint. Clauses are too weak for counting arguments, and the simplex is too slow
 * for puzzles, so the constraints go to arithmetic as well only if they are few, or keep turning up in conflicts.
 */
export class CardinalitySolver implements TheorySolver, Explainer {
  private readonly constraints = new Map<Variable, Constraint>();
  private readonly rows: TrailedStack<Row>;
  private readonly propagations: TrailedStack<Propagation>;
  /** How many reasons it has given in this check. */
  private reasons = 0;
  private readonly relaxed = new Set<Constraint>();

  constructor(private readonly core: Core) {
    this.rows = new TrailedStack(core.trail);
    this.propagations = new TrailedStack(core.trail);
  }

  /** The lemmas of a relaxation are relevant only as long as the assertions that the search had then. */
  begin(): void {
    this.reasons = 0;
    this.relaxed.clear();
  }

  claim(atom: Term, literal: Literal): boolean {
    if (!isConstraint(this.core.terms, atom)) return false;
    this.constraints.set(variableOf(literal), new Constraint(this.core, atom));
    return true;
  }

  assign(literal: Literal): void {
    const constraint = this.constraints.get(variableOf(literal))!;
    const rows = constraint.rows(literal);
    for (const row of rows) this.rows.push(row);
    if (rows.length === 0) this.relax(constraint);
  }

  propagate(): void {
    const { few, patience } = heuristics.cardinality;
    const wantsSimplex = this.constraints.size <= few || this.reasons >= patience * this.rows.length;
    for (const row of this.rows.items) {
      if (this.core.inConflict) return;
      if (wantsSimplex) this.relax(row.constraint);
      this.scan(row);
    }
  }

  explain(_: Literal, hint: number): Explanation {
    const { row, counted, place } = this.propagations.items[hint];
    return this.reason(row, counted, [...counted, place]);
  }

  private scan(row: Row): void {
    const { core } = this;
    const { literals, constraint } = row;
    core.poll(1 + (literals.length >> 5));
    let slack = row.most;
    for (let i = 0; i < literals.length; i++) if (core.value(literals[i]) > 0) slack -= constraint.weights[i];
    let counted: number[] | undefined;
    const countedNow = (): number[] =>
      (counted ??= [...literals.keys()].filter((i) => core.value(literals[i]) > 0));
    if (slack < 0) {
      const { premises, justify } = this.reason(row, countedNow(), countedNow());
      return core.conflict(premises, justify);
    }
    for (let place = 0; place < literals.length; place++) {
      if (constraint.weights[place] <= slack || core.value(literals[place]) !== 0) continue;
      core.propagate(
        negate(literals[place]),
        this,
        this.propagations.push({ row, counted: countedNow(), place }) - 1,
      );
    }
  }

  private reason(row: Row, counted: readonly number[], overloading: readonly number[]): Explanation {
    const { constraint, literal, literals } = row;
    this.reasons++;
    return {
      premises: [...new Set([literal, ...counted.map((i) => literals[i])])],
      justify: constraint.overload(row, overloading),
    };
  }

  private relax(constraint: Constraint): void {
    if (!this.relaxed.has(constraint)) constraint.relax();
    this.relaxed.add(constraint);
  }
}
