import { integer } from "../../../../checker/kernel/rational.js";
import { BOOL, INT } from "../../../../checker/kernel/sorts.js";
import { Op } from "../../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../../checker/kernel/terms.js";
import { isDeclared, isInequality } from "../../../../terms/operators.js";
import { isAnnotation, meaningfulSubterms } from "../../../../terms/walks.js";
import { heuristics } from "../../../heuristics.js";
import type { Logic } from "../../../logic.js";
import { Model } from "../../../model/model.js";
import { truth, Universe } from "../../../model/values.js";
import type { Procedure } from "../../../portfolio/procedure.js";
import { conjunctsOf } from "../../../proof/junctions.js";
import type { Fact, ProofNode } from "../../../proof/node.js";
import { gaveUp, Stop } from "../../../reasons.js";
import { FALSE_LITERAL, type Literal, negate } from "../../../sat/literal.js";
import { ENCODED, Encoding, type Range, type Unknown } from "./encoding.js";

/** Whether terms with these heads are formulas over constants that are integers or truth values, and may hold a product. */
export function mayHaveSmallValues(terms: Terms, heads: ReadonlySet<Op>): boolean {
  const isConstant = (op: Op): boolean => {
    const { params, result, kind, definition } = terms.symbols[op];
    return kind === "query" && !definition && params?.length === 0 && (result === INT || result === BOOL);
  };
  const isEncoded = (op: Op): boolean =>
    isDeclared(op) ? isAnnotation(terms, op) || isConstant(op) : ENCODED.has(op);
  return heads.has(Op.Mul) && [...heads].every(isEncoded);
}

/**
 * Looks for a model of nonlinear integer arithmetic in which the unknowns are small, with a SAT solver and ever more bits
 * (Fuhs and others, "SAT Solving for Termination Analysis with Polynomial Interpretations"). It refutes nothing.
 */
export class SmallValues implements Procedure {
  private readonly poll: (work: number) => void;
  private readonly formulas: Term[];
  private readonly parts: Term[];
  private readonly ranges = new Map<Term, Range>();
  /** The unknowns under a product. Digits cost far more for them than for the others. */
  private readonly factors: ReadonlySet<Term>;
  private readonly longestNumeral: number;
  /** The unknowns that have needed more digits than they had at first. */
  private readonly widths = new Map<Term, number>();
  private encoding?: Encoding;
  /** How many of the `parts` the encoding has. */
  private encoded = 0;
  /** Each unknown's high digits, and then its overflow. They are assumed false until a refutation has rested on one. */
  private unused: { readonly unknown: Unknown; readonly literals: Literal[] }[] = [];
  /** An overflow is no longer assumed false, so a model only shows that the other unknowns have enough digits. */
  private isOutgrown = false;
  private nextRelease = 0;

  constructor(
    private readonly terms: Terms,
    facts: readonly Fact[],
    poll: (work: number) => void,
  ) {
    let spent = 0;
    this.poll = (work) => {
      if ((spent += work) > heuristics.smallValues.work) throw new Stop(gaveUp("no small values were found"));
      poll(work);
    };
    const written = facts.map(({ formula }) => formula);
    const all = [...meaningfulSubterms(terms, written)];
    const varying = new Set<Term>();
    for (const part of all.filter((each) => terms.op(each) !== Op.Numeral))
      if (isDeclared(terms.op(part)) || terms.args(part).some((arg) => varying.has(arg))) varying.add(part);
    const products = all.filter(
      (part) => terms.op(part) === Op.Mul && terms.args(part).every((arg) => varying.has(arg)),
    );
    const numerals = all.filter((part) => terms.op(part) === Op.Numeral);
    if (products.length === 0 || numerals.some((numeral) => terms.sort(numeral) !== INT))
      throw new Stop(gaveUp("no product of integers has unknown factors"));
    this.factors = new Set(meaningfulSubterms(terms, products));
    const lengths = numerals.map((each) => terms.value(each).num.toString(2).length);
    this.longestNumeral = lengths.reduce((a, b) => Math.max(a, b), 0);
    this.formulas = conjunctsOf(terms, facts).map(({ formula }) => formula);
    this.parts = [...meaningfulSubterms(terms, this.formulas)];
    for (const formula of this.formulas) this.noteBound(formula);
  }

  get refutation(): ProofNode {
    throw new Error("a search for small values refutes nothing");
  }

  step(): "sat" | "unknown" {
    const { conflicts, stepConflicts } = heuristics.smallValues;
    const encoding = (this.encoding ??= new Encoding(this.terms, this.widthOf, this.ranges, this.poll));
    if (this.encoded < this.parts.length) return this.encodeNext(encoding);
    const { solver } = encoding.adders;
    const assumptions = this.unused.flatMap(({ literals }) => literals.map(negate));
    this.poll(assumptions.length);
    const status = solver.solve(assumptions, stepConflicts);
    if (status === "sat" && !this.isOutgrown) return status;
    if (status !== "unsat" && this.isOutgrown)
      [this.encoding, this.encoded, this.isOutgrown] = [undefined, 0, false];
    else if (status === "unsat" || solver.conflicts >= this.nextRelease) {
      this.nextRelease = solver.conflicts + conflicts;
      this.release(status === "unsat" ? new Set(solver.failure.literals) : undefined);
    }
    return "unknown";
  }

  model(logic: Logic): Model {
    const { terms } = this;
    const model = new Model(new Universe(logic));
    for (const part of this.parts.filter((each) => terms.symbols[terms.op(each)].kind === "query")) {
      const found = this.encoding!.valueOf(part);
      const value = typeof found === "boolean" ? truth(found) : terms.numeral(integer(found), INT);
      model.define(terms.op(part), [], value);
    }
    return model;
  }

  statistics(): Record<string, number> {
    return { widenedUnknowns: this.widths.size, ...this.encoding?.adders.solver.statistics() };
  }

  private readonly widthOf = (unknown: Term): number =>
    this.widths.get(unknown) ?? heuristics.smallValues.firstWidth + (this.factors.has(unknown) ? 0 : 1);

  /** One more digit for each unknown that is `blamed`, or for all. Those with digits to spare go before those without. */
  private release(blamed?: ReadonlySet<Literal>): void {
    const cramped = this.unused.filter(({ literals }) => literals.some((each) => blamed?.has(each) ?? true));
    if (cramped.length === 0 && blamed) throw new Stop(gaveUp("no values are left to try"));
    const roomy = cramped.filter(({ unknown, literals }) => literals[0] !== unknown.overflow);
    for (const { unknown, literals } of roomy.length > 0 ? roomy : cramped) {
      if (literals.shift() !== unknown.overflow) continue;
      const { term } = unknown;
      const width = Math.max(
        2 * this.widthOf(term) + 1,
        this.factors.has(term) ? 0 : this.longestNumeral + 1,
      );
      if (width > heuristics.smallValues.lastWidth) throw new Stop(gaveUp("no model has small values"));
      this.widths.set(term, width);
      this.isOutgrown = true;
    }
  }

  private encodeNext(encoding: Encoding): "unknown" {
    encoding.encode(this.parts[this.encoded++]);
    if (this.encoded < this.parts.length) return "unknown";
    for (const formula of this.formulas) encoding.require(formula);
    this.unused = encoding.unknowns.map((unknown) => {
      const { term, digits, overflow } = unknown;
      const high = digits.slice(this.widths.has(term) ? digits.length >> 1 : 1);
      return { unknown, literals: overflow === FALSE_LITERAL ? high : [...high, overflow] };
    });
    this.nextRelease = heuristics.smallValues.conflicts;
    return "unknown";
  }

  private noteBound(formula: Term): void {
    const { terms } = this;
    const holds = terms.op(formula) !== Op.Not;
    const atom = holds ? formula : terms.arg(formula, 0);
    const op = terms.op(atom);
    const side = isInequality(op) ? terms.args(atom).findIndex((arg) => terms.op(arg) === Op.Numeral) : -1;
    if (side < 0) return;
    const [bounded, { num }] = [terms.arg(atom, 1 - side), terms.value(terms.arg(atom, side))];
    const gap = (op === Op.Lt || op === Op.Gt) === holds ? 1n : 0n;
    const isUpper = ((op === Op.Le || op === Op.Lt) === holds) === (side === 1);
    const range = this.ranges.get(bounded) ?? {};
    if (isUpper && (range.high === undefined || num - gap < range.high)) range.high = num - gap;
    if (!isUpper && (range.low === undefined || num + gap > range.low)) range.low = num + gap;
    this.ranges.set(bounded, range);
  }
}
