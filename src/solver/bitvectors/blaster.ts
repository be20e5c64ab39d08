import { mix } from "../../checker/kernel/nodes.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { ProofBuilder } from "../proof/builder.js";
import type { Rewrite } from "../proof/rewrites.js";
import { grown, IntStack } from "../sat/buffers.js";
import { FALSE_LITERAL, type Literal, NO_LITERAL, type Variable, variableOf } from "../sat/literal.js";
import type { SatSolver } from "../sat/solver.js";
import { Circuit } from "./circuit.js";
import { WIRE } from "./gates.js";
import { CircuitProof } from "./proof/circuit-proof.js";
import type { Cell, Signal, Signals } from "./signals.js";

/** Gives signals their literals, each when it is first needed. */
export class Blaster {
  /** The bit-vectors and formulas that have become inputs of the circuit. */
  readonly inputs: Term[] = [];
  /** By signal: one more than its literal. */
  private literals = new Int32Array(64);
  /** By variable: the signal that it was made for, which is its formula in a proof. */
  private readonly names = new IntStack<Signal>();
  private readonly inputTerms = new Set<Term>();
  private readonly circuit: Circuit;
  private readonly proofs = new WeakMap<ProofBuilder, CircuitProof>();

  /** `expansionOf` is asked before a bit-vector becomes an input. */
  constructor(
    readonly signals: Signals,
    solver: SatSolver,
    private readonly expansionOf: (vector: Term) => Rewrite | undefined = () => undefined,
  ) {
    this.names.push(-1);
    this.circuit = new Circuit(solver, {
      state: (p, variable, literals) => this.proofIn(p).clause(variable as Variable, literals),
    });
  }

  proofIn(p: ProofBuilder): CircuitProof {
    if (!this.proofs.has(p)) this.proofs.set(p, new CircuitProof(this, p));
    return this.proofs.get(p)!;
  }

  /** `NO_LITERAL` if it has none yet. */
  find(signal: Signal): Literal {
    return signal < this.literals.length ? ((this.literals[signal] - 1) as Literal) : NO_LITERAL;
  }

  /** Whether it is among the `inputs`. */
  isInput(term: Term): boolean {
    return this.inputTerms.has(term);
  }

  nameOf(variable: Variable): Signal {
    return this.names.at(variable);
  }

  formula(formula: Term): Literal {
    return this.literal(this.signals.formula(formula));
  }

  /** The lowest first. */
  bits(vector: Term): Literal[] {
    const { first } = this.signals.row(vector);
    return Array.from({ length: this.signals.bv.width(vector) }, (_, i) => this.literal(first + i));
  }

  /** Ties the bits of a bit-vector that was an input to those of another. */
  expand(vector: Term, expansion: Rewrite): void {
    const row = this.signals.row(vector);
    const { first } = this.signals.row(expansion.term);
    row.expansion = expansion;
    for (let i = 0; i < this.signals.bv.width(vector); i++) {
      const input = this.find(row.first + i);
      if (input !== NO_LITERAL) this.circuit.tie(variableOf(input), this.literal(first + i));
    }
  }

  private literal(root: Signal): Literal {
    if (this.find(root) !== NO_LITERAL) return this.find(root);
    const { circuit, names } = this;
    const pending = [root];
    const cells = [this.cell(root)];
    while (pending.length > 0) {
      const cell = cells[cells.length - 1];
      const missing = cell?.inputs.find((input) => this.find(input) === NO_LITERAL);
      if (missing !== undefined) {
        pending.push(missing);
        cells.push(this.cell(missing));
        continue;
      }
      const signal = pending.pop()!;
      cells.pop();
      // An input starts at an arbitrary value, so that few bit-vectors are equal by chance.
      const literal = cell ? this.output(cell) : circuit.input((mix(mix(1, signal), 0) & 64) === 0);
      if (variableOf(literal) === names.size) names.push(signal);
      if (signal >= this.literals.length) this.literals = grown(this.literals, this.signals.count);
      this.literals[signal] = literal + 1;
      circuit.solver.database.poll(1);
    }
    return this.find(root);
  }

  private output({ shape, inputs }: Cell): Literal {
    const at = (i: number): Literal => (i < inputs.length ? this.find(inputs[i]) : FALSE_LITERAL);
    return shape === WIRE ? at(0) : this.circuit.gate(shape.table, at(0), at(1), at(2));
  }

  private cell(signal: Signal): Cell | undefined {
    const { signals, inputTerms } = this;
    const cell = signals.cell(signal);
    const row = signals.rowOf(signal);
    if (cell || inputTerms.has(row.x)) return cell;
    row.expansion = this.expansionOf(row.x);
    if (row.expansion) return signals.cell(signal);
    inputTerms.add(row.x);
    this.inputs.push(row.x);
    return undefined;
  }
}
