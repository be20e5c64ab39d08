import { BOOL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "../../proof/builder.js";
import { closeOver } from "../../proof/rewrites.js";
import { FALSE_LITERAL, isNegative, type Literal, type Variable, variableOf } from "../../sat/literal.js";
import type { GateShape } from "../gates.js";

/** A shape over literals. */
export interface Gate {
  readonly shape: GateShape;
  readonly inputs: readonly Literal[];
}

/** In a conclusion: the variable of whatever formula the law is applied to. */
export const SUBJECT = -1 as Variable;

/**
 * Laws of gates. One is stated for any formulas in the places of the variables, and proved by its truth table the first
 * time that it is needed. There are few, however large the circuit.
 */
export class Laws {
  private readonly proved = new Map<number, Proof>();
  /** The variables of the law at hand, and a key that spells its pattern in base 16. */
  private variables: Variable[] = [];
  private key = 0;

  constructor(
    private readonly terms: Terms,
    private readonly proof: ProofBuilder,
    private readonly atom: (variable: Variable) => Proof,
  ) {}

  /** From `(= g GATE)` to a clause, in which `subject` is g. */
  clause(gate: Gate, subject: Variable, literals: readonly Literal[], definition: Proof): Proof {
    this.begin(0, gate);
    const own = literals.map((literal) =>
      variableOf(literal) === subject ? 2 * SUBJECT + (literal & 1) : literal,
    );
    for (const literal of own) this.note(literal as Literal);
    const conclude = (): Term =>
      own
        .map((literal) => this.formula(literal as Literal))
        .reduceRight((rest, one) => this.terms.make(Op.Or, one, rest));
    return this.use(gate, conclude, definition);
  }

  /** From `(= g GATE)` to `(= g LITERAL)`, where the literal is constant, or its variable is among the inputs. */
  simplification(gate: Gate, literal: Literal, definition: Proof): Proof {
    this.begin(1, gate);
    this.note(literal);
    return this.use(gate, () => this.equation(literal), definition);
  }

  /** From `(= g GATE)` and `(= h TWIN)` to `(= g LITERAL)`, where the literal's variable is h. */
  duplicate(gate: Gate, twin: Gate, literal: Literal, definition: Proof, twinDefinition: Proof): Proof {
    const { terms } = this;
    this.begin(2, gate);
    this.noteGate(twin);
    this.note(literal);
    const conclude = (): Term => {
      const premise = terms.make(Op.Eq, this.formula((literal & ~1) as Literal), this.gateFormula(twin));
      return terms.make(Op.Implies, premise, this.equation(literal));
    };
    return this.proof.rule("mp", this.use(gate, conclude, definition), twinDefinition);
  }

  private begin(kind: number, gate: Gate): void {
    this.variables = [];
    this.key = 1 + kind;
    this.noteGate(gate);
  }

  private noteGate({ shape, inputs }: Gate): void {
    this.key = 16 * this.key + shape.id;
    for (let i = 0; i < 3; i++) this.note(inputs[i] ?? FALSE_LITERAL);
  }

  private note(literal: Literal): void {
    const { variables } = this;
    const variable = variableOf(literal);
    if (variable > 0 && !variables.includes(variable)) variables.push(variable);
    const place = variable > 0 ? 2 + variables.indexOf(variable) : -variable;
    this.key = 16 * this.key + 2 * place + (literal & 1);
  }

  private use(gate: Gate, conclude: () => Term, definition: Proof): Proof {
    const { proof, variables } = this;
    let law = this.proved.get(this.key);
    if (law === undefined) {
      const statement = this.statement(gate, conclude());
      this.proved.set(this.key, (law = proof.define(() => proof.rule("bv.table", proof.term(statement)))));
    }
    if (variables.length > 0) law = proof.apply("bv.at", [law, ...variables.map(this.atom)]);
    return proof.rule("bv.by", law, definition);
  }

  private statement(gate: Gate, conclusion: Term): Term {
    const { terms } = this;
    const premise = terms.make(Op.Eq, terms.variable(0, BOOL), this.gateFormula(gate));
    const bound = [...this.variables, SUBJECT].map((variable) => this.formula((2 * variable) as Literal));
    return closeOver(terms, bound, terms.make(Op.Implies, premise, conclusion), Op.Forall);
  }

  private equation(literal: Literal): Term {
    return this.terms.make(Op.Eq, this.terms.variable(0, BOOL), this.formula(literal));
  }

  private gateFormula({ shape, inputs }: Gate): Term {
    return shape.formula(
      this.terms,
      inputs.map((input) => this.formula(input)),
    );
  }

  private formula(literal: Literal): Term {
    const { terms, variables } = this;
    const variable = variableOf(literal);
    if (variable === 0) return isNegative(literal) ? FALSE : TRUE;
    const bound = terms.variable(
      variable === SUBJECT ? 0 : variables.length - variables.indexOf(variable),
      BOOL,
    );
    return isNegative(literal) ? terms.make(Op.Not, bound) : bound;
  }
}
