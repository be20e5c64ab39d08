import { ARRAY, BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isArithmetic, isDeclared } from "../../terms/operators.js";
import { isArray } from "../arrays/families.js";
import { Tables } from "../arrays/tables.js";
import { arraysOf } from "../arrays/values.js";
import type { Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import type { Logic } from "../logic.js";
import { Evaluator } from "../model/evaluate.js";
import { Model } from "../model/model.js";
import { Universe, type Value } from "../model/values.js";
import { addTo } from "../multimap.js";
import { EquationSolver } from "../preprocess/equations.js";
import type { Rewriter } from "../preprocess/rewriter.js";
import type { Assertions } from "../preprocess/simplifier.js";
import type { Fact, ProofNode } from "../proof/node.js";
import { negate } from "../sat/literal.js";
import { Witnesses } from "../witnesses.js";
import { Arrays } from "./arrays.js";
import { BitBlastingSolver } from "./bit-blasting.js";
import { conjunctsInBits } from "./conjuncts.js";
import { flattening } from "./flattening.js";
import { Functions } from "./functions.js";
import { BitVectorSimplifier } from "./simplifier.js";
import { BitVectorTerms } from "./terms.js";

/** Whether terms with these heads have bit-vectors, and otherwise only formulas, and arrays and functions of both. */
export function isAboutBitVectors({ sorts, symbols }: Terms, heads: ReadonlySet<Op>): boolean {
  const leaves = (sort: Sort): Sort[] =>
    sorts.info(sort).head === ARRAY ? sorts.info(sort).args.flatMap(leaves) : [sort];
  const declared = [...heads].filter((op) => isDeclared(op) && symbols[op].kind !== "annotation");
  const results = declared.flatMap((op) => leaves(symbols[op].result));
  const isVector = (sort: Sort): boolean => sorts.width(sort) > 0;
  return (
    ![...heads].some(isArithmetic) &&
    results.some(isVector) &&
    results.every((sort) => sort === BOOL || isVector(sort))
  );
}

/**
 * Decides a query that `isAboutBitVectors` in one SAT solver: it solves equations, rewrites, blasts what is left, and
 * adds lemmas and circuits as models call for them (lemmas on demand: Brummayer and Biere, 2009). It does not compare
 * arrays that are arguments, indices or elements, so its model can be wrong.
 */
export class EagerSolver {
  readonly blasting: BitBlastingSolver;
  private readonly functions: Functions;
  private readonly arrays: Arrays;
  /** The formulas that a model must keep true: the facts, and the lemmas about arrays. */
  private readonly roots: Term[];
  private readonly assertions: Assertions;
  private readonly rewriter: Rewriter;
  /** The inputs on which the facts depend in the last model. */
  private support: readonly Term[] = [];

  constructor(
    private readonly terms: Terms,
    facts: readonly Fact[],
    isLogging: boolean,
    poll: (work?: number) => void,
    witnesses = new Witnesses(terms),
  ) {
    const tables = new Tables(terms, poll);
    const simplifier = new BitVectorSimplifier(new BitVectorTerms(terms));
    const equations = new EquationSolver(terms, [simplifier, flattening(terms, tables, poll)], poll);
    this.assertions = equations.solve({ facts: conjunctsInBits(simplifier.bv, facts), definitions: [] });
    this.rewriter = equations.rewriter();
    this.blasting = new BitBlastingSolver(simplifier, isLogging, poll);
    this.functions = new Functions(this.blasting);
    this.arrays = new Arrays(this.blasting, this.functions, tables, witnesses);
    this.roots = this.assertions.facts.map(({ formula }) => formula);
    const absurdity = this.assertions.facts.find(({ formula }) => formula === FALSE);
    for (const fact of absurdity ? [absurdity] : this.assertions.facts) this.blasting.assert(fact);
  }

  /** Does a bounded share of the work. */
  step(): "sat" | "unsat" | "unknown" {
    const { blasting, functions, arrays } = this;
    blasting.complete((input) => arrays.argumentsOf(input) ?? functions.application(input)?.args ?? []);
    const status = blasting.solver.solve([...arrays.guesses], heuristics.bitBlasting.stepConflicts);
    const blamed = status === "unsat" ? blasting.solver.failure.literals : [];
    for (const literal of blamed) arrays.guesses.delete(negate(literal));
    if (blamed.length > 0) return "unknown";
    if (status !== "sat") return status;
    this.support = blasting.support(this.roots);
    const congruences = functions.violations(this.support);
    const others = arrays.violations(this.support).map((lemma) => this.rewriter.fact(lemma));
    for (const lemma of congruences) blasting.assert(this.rewriter.fact(lemma));
    for (const lemma of others) {
      blasting.assert(lemma);
      this.roots.push(lemma.formula);
    }
    return congruences.length + others.length > 0 || blasting.refine(this.support) ? "unknown" : "sat";
  }

  /** Equations between arrays often hold by chance, so they are mere propositions until a model has failed. */
  resume(): boolean {
    return this.arrays.beginComparing();
  }

  /** After "unsat": proves `false`. */
  get refutation(): ProofNode {
    return this.blasting.refutation;
  }

  /** After "sat": a candidate model. */
  model(logic: Logic, deadline: Deadline): Model {
    const { terms } = this;
    const model = new Model(new Universe(logic));
    this.tabulate(model);
    const evaluator = new Evaluator(model, { deadline });
    for (const definition of this.assertions.definitions.toReversed()) {
      const [constant, term] = terms.args(definition.formula);
      const value = evaluator.evaluate(term);
      if (value !== undefined) model.define(terms.op(constant), [], value);
    }
    return model;
  }

  statistics(): Record<string, number> {
    const solvedEquations = this.assertions.definitions.length;
    const lemmas = { congruenceLemmas: this.functions.lemmas, arrayLemmas: this.arrays.lemmas };
    return { solvedEquations, ...lemmas, ...this.blasting.statistics() };
  }

  /** Gives the symbols their values at the inputs that matter. */
  private tabulate(model: Model): void {
    const { terms, blasting } = this;
    const { universe } = model;
    const valueOf = (term: Term): Value =>
      terms.sort(term) === BOOL
        ? blasting.value(term)
          ? TRUE
          : FALSE
        : blasting.bv.literal(blasting.value(term), blasting.bv.width(term));
    // A cell is the indices of a read, and then what it gives.
    const arrayOf = (sort: Sort, cells: readonly Value[][], fill?: Term): Value => {
      if (!isArray(terms.sorts, sort)) return cells[0][0];
      const domain = arraysOf(universe, sort);
      const { element } = domain;
      const rows = new Map<Value, Value[][]>();
      for (const [index, ...rest] of cells) addTo(rows, index, rest);
      const entries = [...rows].map(([index, row]) => [index, arrayOf(element, row)] as const);
      return domain.array(new Map(entries), fill ? valueOf(fill) : universe.domain(element).first());
    };
    const points = new Map<string, { op: Op; args: Value[]; cells: Value[][] }>();
    for (const input of this.support) {
      const application = this.functions.application(input);
      if (!application || terms.symbols[application.op].kind !== "query") continue;
      const { op } = application;
      const cell = [...application.args, input].map(valueOf);
      const args = cell.splice(0, terms.symbols[op].params!.length);
      if (!points.get(`${op} ${args}`)?.cells.push(cell))
        points.set(`${op} ${args}`, { op, args, cells: [cell] });
    }
    const fills = this.arrays.fills();
    for (const op of fills.keys())
      if (!points.has(`${op} `)) points.set(`${op} `, { op, args: [], cells: [] });
    for (const { op, args, cells } of points.values())
      model.define(op, args, arrayOf(terms.symbols[op].result, cells, fills.get(op)));
  }
}
