import { BOOL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "../../proof/builder.js";
import { prove } from "../../proof/node.js";
import { closeOver } from "../../proof/rewrites.js";
import { isNegative, type Literal, TRUE_LITERAL, type Variable, variableOf } from "../../sat/literal.js";
import type { Blaster } from "../blaster.js";
import { CONNECTIVES, WIRE } from "../gates.js";
import type { Cell, Signal, Signals } from "../signals.js";
import { type Gate, Laws } from "./laws.js";

/** The rules of congruence, by how many inputs a gate has. */
const CONGRUENCES = ["eq_refl", "cong", "bv.cong2", "bv.cong3"];

/**
 * Proves what a circuit's clauses say. A variable's formula is the signal that it was made for, so a proof covers only
 * the gates that it uses. Each signal that it needs has up to two theorems:
 *
 *     its definition   (= SIGNAL SHAPE), with the formulas of the inputs' literals in the shape
 *     its value        (= SIGNAL LITERAL), which is trivial for the signal that a variable was made for
 */
export class CircuitProof {
  private readonly signals: Signals;
  private readonly laws: Laws;
  private readonly atoms = new Map<Variable, Proof>();
  private readonly definitions = new Map<Variable, { gate: Gate; name: Proof }>();
  private readonly values = new Map<Signal, Proof>();
  private readonly lambdas = new Map<number, Term>();

  constructor(
    private readonly blaster: Blaster,
    private readonly proof: ProofBuilder,
  ) {
    this.signals = blaster.signals;
    this.laws = new Laws(this.signals.bv.terms, proof, (variable) => this.atom(variable));
  }

  /** A name for the variable's formula. */
  atom(variable: Variable): Proof {
    let name = this.atoms.get(variable);
    if (name === undefined)
      this.atoms.set(variable, (name = this.proof.define(() => this.spell(this.blaster.nameOf(variable)))));
    return name;
  }

  /** `(= formula LITERAL)`, for a formula that was blasted. */
  valueOf(formula: Term): Proof {
    const signal = this.signals.formula(formula);
    this.prepare([signal]);
    return this.value(signal);
  }

  /** A clause of the gate that has this output. */
  clause(variable: Variable, literals: readonly Literal[]): Proof {
    if (!this.definitions.has(variable)) this.prepare([~this.blaster.nameOf(variable)]);
    const { gate, name } = this.definitions.get(variable)!;
    return this.laws.clause(gate, variable, literals, name);
  }

  /** Writes the values of signals, and the definitions of complemented ones, each after what it needs. */
  private prepare(pending: number[]): void {
    const { blaster, proof } = this;
    while (pending.length > 0) {
      const goal = pending[pending.length - 1];
      const signal = goal < 0 ? ~goal : goal;
      const literal = blaster.find(signal);
      const variable = variableOf(literal);
      if (goal < 0 ? this.definitions.has(variable) : this.hasValue(signal)) {
        pending.pop();
        continue;
      }
      const cell = this.signals.cell(signal)!;
      const gate = { shape: cell.shape, inputs: cell.inputs.map((input) => blaster.find(input)) };
      const isTwin =
        goal >= 0 && variable !== 0 && gate.inputs.every((input) => variableOf(input) !== variable);
      const before = pending.length;
      for (const input of cell.inputs) if (!this.hasValue(input)) pending.push(input);
      if (isTwin && !this.definitions.has(variable)) pending.push(~blaster.nameOf(variable));
      if (pending.length > before) continue;
      const name = proof.define(() => {
        const definition = this.definition(signal, cell);
        if (goal < 0 || isVerbatim(gate)) return definition;
        if (!isTwin) return this.laws.simplification(gate, literal, definition);
        const twin = this.definitions.get(variable)!;
        return this.laws.duplicate(gate, twin.gate, literal, definition, twin.name);
      });
      if (goal < 0) this.definitions.set(variable, { gate, name });
      else this.values.set(signal, name);
    }
  }

  private hasValue(signal: Signal): boolean {
    return this.blaster.nameOf(variableOf(this.blaster.find(signal))) === signal || this.values.has(signal);
  }

  private value(signal: Signal): Proof {
    return (
      this.values.get(signal) ?? this.proof.rule("eq_refl", this.atom(variableOf(this.blaster.find(signal))))
    );
  }

  private definition(signal: Signal, { rule, shape, inputs }: Cell): Proof {
    const { proof, signals } = this;
    const { x, first, expansion } = signals.rowOf(signal);
    const premises = inputs.map((input) => this.value(input));
    switch (rule) {
      case "bv.value":
      case "bv.start":
        return proof.rule(rule, this.spell(signal));
      case "bv.same":
        return proof.rule(rule, prove(proof, expansion!.proof!), premises[0]);
      case "bv.wire":
      case "bv.high": {
        const outside = (): Proof => {
          const [vector, index] = signals.source(x, signal - first);
          return proof.rule("bv.outside", proof.term(vector), this.number(index));
        };
        return proof.rule(rule, proof.term(x), this.number(signal - first), premises[0] ?? outside());
      }
      case "cong": {
        const { terms } = signals.bv;
        if (!this.lambdas.has(shape.id)) {
          const open = inputs.map((_, i) => terms.variable(inputs.length - 1 - i, BOOL));
          this.lambdas.set(shape.id, closeOver(terms, open, shape.formula(terms, open)));
        }
        return proof.rule(CONGRUENCES[inputs.length], ...premises, proof.term(this.lambdas.get(shape.id)!));
      }
      default:
        return proof.apply(rule, premises);
    }
  }

  private spell(signal: Signal): Proof {
    const { proof } = this;
    const { kind, x, y, first } = this.signals.rowOf(signal);
    if (kind === "formula") return proof.term(x);
    const index = this.number(signal - first);
    return kind === "bit"
      ? proof.rule("bv.bit", proof.term(x), index)
      : proof.rule(`bv.${kind}`, proof.term(x), proof.term(y), index);
  }

  private number(value: number): Proof {
    return this.proof.term(this.signals.bv.int(value));
  }
}

/** Whether a gate is written just as the formula of the literal that it comes to. */
function isVerbatim({ shape, inputs }: Gate): boolean {
  if (shape !== CONNECTIVES.get(Op.Not)) return shape === WIRE || inputs.length === 0;
  return !isNegative(inputs[0]) && inputs[0] !== TRUE_LITERAL;
}
