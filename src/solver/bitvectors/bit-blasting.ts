import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../heuristics.js";
import { TooLarge } from "../preprocess/simplifier.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import { Dependencies } from "../proof/dependencies.js";
import { type Fact, lazily, type ProofNode, prove, shared } from "../proof/node.js";
import { ResolutionWriter } from "../proof/resolution.js";
import type { Rewrite } from "../proof/rewrites.js";
import { FALSE_LITERAL, type Literal, NO_LITERAL, variableOf } from "../sat/literal.js";
import { ClauseLog } from "../sat/log.js";
import { type DerivedClause, SatSolver } from "../sat/solver.js";
import { Blaster } from "./blaster.js";
import { MAX_GATES } from "./circuit.js";
import { calculate } from "./semantics.js";
import { Signals } from "./signals.js";
import type { BitVectorSimplifier } from "./simplifier.js";
import { inStages } from "./stages.js";
import { signedDigits } from "./sum.js";
import type { BitVectorTerms } from "./terms.js";

const STAGED = new Set(["mul", "udiv", "urem", "shl", "lshr"]);
/** A product or a quotient of 128 bits. */
const HUGE_CELLS = 1 << 14;
const WORK_PER_CELL = 8;

/** A circuit for formulas in normal form, a SAT solver on it, and the proofs of both. */
export class BitBlastingSolver {
  readonly solver: SatSolver;
  readonly blaster: Blaster;
  readonly bv: BitVectorTerms;
  /** The operators that are inputs for now. */
  readonly deferred = new Set<Term>();
  expansions = 0;

  private readonly announced = new Set<Term>();
  private readonly writers = new WeakMap<ProofBuilder, ResolutionWriter>();
  /** The next writer uses it up. */
  private unwritten?: Dependencies;
  /** How many of the blaster's inputs `complete` has seen. */
  private completed = 0;

  constructor(
    private readonly simplifier: BitVectorSimplifier,
    isLogging: boolean,
    poll: (work: number) => void,
  ) {
    this.bv = simplifier.bv;
    this.solver = new SatSolver(isLogging ? new ClauseLog() : undefined, poll);
    this.blaster = new Blaster(new Signals(this.bv), this.solver, (vector) => this.meet(vector));
  }

  assert({ formula, proof }: Fact): void {
    const literal = this.blaster.formula(formula);
    const assertion = shared(proof);
    const state = (p: ProofBuilder): Proof => this.literalOf(p, { formula, proof: assertion });
    this.solver.add(Int32Array.of(literal), literal === FALSE_LITERAL ? 0 : 1, { state, assertion });
  }

  /** Blasts each new input whole, and the terms whose values it is to be checked against. */
  complete(argumentsOf: (input: Term) => readonly Term[] = () => []): void {
    const { blaster, bv } = this;
    while (this.completed < blaster.inputs.length) {
      const input = blaster.inputs[this.completed++];
      for (const term of [input, ...(this.deferred.has(input) ? bv.terms.args(input) : argumentsOf(input))])
        if (bv.width(term) > 0) blaster.bits(term);
        else blaster.formula(term);
    }
  }

  /** In the last model: the value of a bit-vector that is blasted whole, or 1 or 0 for a formula that is blasted. */
  value(term: Term): bigint {
    const { blaster, bv } = this;
    const { model } = this.solver;
    if (bv.width(term) === 0) return this.truth(term) > 0 ? 1n : 0n;
    const { first } = blaster.signals.row(term);
    let value = 0n;
    for (let top = bv.width(term); top > 0; top -= 30) {
      const size = Math.min(30, top);
      let chunk = 0;
      for (let i = 1; i <= size; i++) chunk = 2 * chunk + (model[blaster.find(first + top - i)] > 0 ? 1 : 0);
      value = (value << BigInt(size)) | BigInt(chunk);
    }
    return value;
  }

  /**
   * The inputs on which the values of `roots` depend in the last model. A choice depends on one branch, and a
   * conjunction or disjunction on one argument if that decides it.
   */
  support(roots: Iterable<Term>): Term[] {
    const { blaster, bv } = this;
    const { terms } = bv;
    const seen = new Set(roots);
    const found: Term[] = [];
    for (const term of seen) {
      const op = terms.op(term);
      const args = terms.args(term);
      if (blaster.isInput(term)) found.push(term);
      let parts = args;
      if (op === Op.Ite && this.truth(args[0]) !== 0)
        parts = [args[0], args[this.truth(args[0]) > 0 ? 1 : 2]];
      else if (op === Op.And || op === Op.Or || op === Op.Implies) {
        const decisive = (i: number): number => (op === Op.And || (op === Op.Implies && i === 0) ? -1 : 1);
        const deciding = args.find((arg, i) => this.truth(arg) === decisive(i));
        if (deciding !== undefined) parts = [deciding];
      }
      for (const part of parts) if (terms.isClosed(part)) seen.add(part);
    }
    this.solver.database.poll(seen.size >> 1);
    return found;
  }

  /** Blasts those of the inputs that are operators, and have a wrong value. Returns whether there were any. */
  refine(inputs: readonly Term[]): boolean {
    const { bv, deferred } = this;
    const wrong = inputs.filter(
      (vector) => deferred.has(vector) && this.value(vector) !== this.result(vector),
    );
    const least = Math.min(...wrong.map((vector) => this.cells(vector)));
    // The small ones may settle the matter before a large one is needed.
    for (const vector of wrong.filter((one) => this.cells(one) <= 4 * least)) {
      if (this.announce(vector)) continue;
      if (this.cells(vector) > MAX_GATES / 2)
        throw new TooLarge(`a bv${bv.operator(vector)} of ${bv.width(vector)} bits takes too many gates`);
      deferred.delete(vector);
      this.blaster.expand(vector, this.expansion(vector));
      this.expansions++;
    }
    return wrong.length > 0;
  }

  /** Proves `false` from a failure of the solver. `assumed` gives the reason for each assumption. */
  refute(p: ProofBuilder, { literals, entry }: DerivedClause, assumed: readonly Fact[] = []): Proof {
    const { blaster, writers } = this;
    const premises = assumed.map((fact) => this.literalOf(p, fact));
    if (!writers.has(p)) {
      const circuit = blaster.proofIn(p);
      const atom = (literal: Literal): Proof => circuit.atom(variableOf(literal));
      writers.set(p, new ResolutionWriter(this.dependencies(), atom, p, this.solver.variables));
      this.unwritten = undefined;
    }
    const clause = writers.get(p)!.write(entry);
    return literals.length === 0 ? clause : p.apply("res", [clause, ...premises]);
  }

  /** Once the assertions alone have failed: a proof of `false`, whose arguments are those that it uses. */
  readonly refutation: ProofNode = lazily(() => {
    const { failure } = this.solver;
    const dependencies = this.dependencies();
    dependencies.plan(failure.entry);
    return {
      rule: (p) => this.refute(p, failure),
      args: dependencies.sources().flatMap(({ assertion }) => assertion ?? []),
    };
  });

  /** The theorem of the literal that a formula was blasted to. */
  literalOf(p: ProofBuilder, { formula, proof }: Fact): Proof {
    return p.rule("iff_mp", this.blaster.proofIn(p).valueOf(formula), prove(p, proof));
  }

  statistics(): Record<string, number> {
    const counts = Object.entries(this.solver.statistics());
    const renamed = counts.map(([name, count]) => [`bit${name[0].toUpperCase()}${name.slice(1)}`, count]);
    return { ...Object.fromEntries(renamed), lateCircuits: this.expansions };
  }

  /**
   * Building a huge circuit cannot pause. So the first time that one is wanted, its work is only counted, and other
   * members of the portfolio get their turn before it is done. Returns whether that is now.
   */
  private announce(vector: Term): boolean {
    const cells = this.cells(vector);
    if (cells < HUGE_CELLS || cells > MAX_GATES / 2 || this.announced.has(vector)) return false;
    this.announced.add(vector);
    this.solver.database.poll(WORK_PER_CELL * cells);
    return true;
  }

  private dependencies(): Dependencies {
    const { log, database } = this.solver;
    return (this.unwritten ??= new Dependencies(log!, (variable) => database.units[variable]));
  }

  /** 0 if the formula has no value in the last model. */
  private truth(formula: Term): number {
    const { blaster } = this;
    const literal = blaster.find(blaster.signals.formula(formula));
    return literal === NO_LITERAL ? 0 : (this.solver.model[literal] ?? 0);
  }

  /** What an operator gives for the values of its arguments. */
  private result(vector: Term): bigint {
    const { bv } = this;
    const width = bv.width(vector);
    const operands = bv.terms.args(vector).map((arg) => ({ value: this.value(arg), width }));
    return BigInt.asUintN(width, calculate(bv.operator(vector), operands, width) as bigint);
  }

  private meet(vector: Term): Rewrite | undefined {
    if (!STAGED.has(this.bv.operator(vector))) return undefined;
    if (this.cells(vector) <= heuristics.bitBlasting.eagerCells) return this.expansion(vector);
    this.deferred.add(vector);
    return undefined;
  }

  private factor(vector: Term): bigint | undefined {
    const { bv } = this;
    const [x, y] = bv.terms.args(vector);
    return bv.operator(vector) === "mul" ? (bv.value(x) ?? bv.value(y)) : undefined;
  }

  private cells(vector: Term): number {
    const [operator, width] = [this.bv.operator(vector), this.bv.width(vector)];
    const factor = this.factor(vector);
    if (factor !== undefined) return width * signedDigits(factor, width).length;
    return width * (operator === "shl" || operator === "lshr" ? Math.log2(width) : width);
  }

  private expansion(vector: Term): Rewrite {
    const { term, proof } =
      this.factor(vector) === undefined ? inStages(this.bv, vector) : this.simplifier.algebra.scaled(vector);
    return { term, proof: shared(proof!) };
  }
}
