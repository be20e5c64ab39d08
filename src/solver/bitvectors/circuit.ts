import { mix } from "../../checker/kernel/nodes.js";
import { TooLarge } from "../preprocess/simplifier.js";
import { grown } from "../sat/buffers.js";
import {
  FALSE_LITERAL,
  type Literal,
  positive,
  TRUE_LITERAL,
  type Variable,
  variableOf,
} from "../sat/literal.js";
import type { Source } from "../sat/log.js";
import type { SatSolver } from "../sat/solver.js";
import { ALWAYS, clausesOf, COLUMNS, compose, dependsOn, OUTPUT, type Table } from "./gates.js";

export const MAX_GATES = 1 << 21;

/**
 * Gates as clauses. A gate is any function of three literals or fewer. It is simplified by its truth table, and made
 * only once.
 */
export class Circuit {
  /** Four integers for each variable: its table, and its inputs in descending order, with 0 for none. */
  private gates = new Int32Array(64);
  /** Open addressing over the gates' variables, at most half full. */
  private slots = new Int32Array(64);
  private readonly inputs = new Int32Array(4);
  private readonly clause = new Int32Array(4);

  /** The detail of a gate's clauses is its variable. */
  constructor(
    readonly solver: SatSolver,
    private readonly source: Source,
  ) {}

  input(phase: boolean): Literal {
    if (this.solver.variables >= MAX_GATES)
      throw new TooLarge(`the circuit has more than ${MAX_GATES} gates`);
    const variable = this.solver.newVariable(phase);
    if (4 * variable + 4 > this.gates.length) this.gates = grown(this.gates, 0);
    return positive(variable);
  }

  /** If it makes a variable, the literal is positive. */
  gate(function_: Table, a = FALSE_LITERAL, b = FALSE_LITERAL, c = FALSE_LITERAL): Literal {
    const { inputs, solver } = this;
    const table = this.reduce(function_, a, b, c);
    if (inputs[0] === 0) return table === 0 ? FALSE_LITERAL : TRUE_LITERAL;
    if (inputs[1] === 0) return (2 * inputs[0] + (table & 1)) as Literal;
    const slot = this.slotOf(table, inputs, 0);
    const known = this.slots[slot];
    if (known !== 0) return (2 * known + (this.gates[4 * known] === table ? 0 : 1)) as Literal;
    let row = 0;
    for (let i = 0; i < 3; i++) if (solver.phase((2 * inputs[i]) as Literal)) row |= 1 << i;
    const variable = variableOf(this.input(((table >> row) & 1) === 1));
    this.slots[slot] = variable;
    this.gates[4 * variable] = table;
    for (let i = 0; i < 3; i++) this.gates[4 * variable + 1 + i] = inputs[i];
    this.constrain(variable, table);
    if (2 * variable >= this.slots.length) this.rehash();
    return positive(variable);
  }

  /** Makes what was an input equal to a literal. */
  tie(variable: Variable, literal: Literal): void {
    this.constrain(variable, this.reduce(COLUMNS[0], literal, FALSE_LITERAL, FALSE_LITERAL));
  }

  /** Leaves in `inputs` the variables that the function depends on, and returns its table over those. */
  private reduce(function_: Table, a: Literal, b: Literal, c: Literal): Table {
    const { inputs } = this;
    const top = Math.max(a >> 1, b >> 1, c >> 1);
    const middle = Math.max(below(a, top), below(b, top), below(c, top));
    inputs[0] = top;
    inputs[1] = middle;
    inputs[2] = Math.max(below(a, middle), below(b, middle), below(c, middle));
    let table = compose(function_, this.column(a), this.column(b), this.column(c));
    for (let i = 2; i >= 0; i--) {
      if (inputs[i] === 0 || dependsOn(table, i)) continue;
      inputs.copyWithin(i, i + 1, 3);
      inputs[2] = 0;
      table = compose(table, COLUMNS[0], COLUMNS[i < 1 ? 0 : 1], COLUMNS[i < 2 ? 1 : 2]);
    }
    return table;
  }

  private column(literal: Literal): Table {
    const { inputs } = this;
    const variable = literal >> 1;
    const column =
      variable === 0 ? ALWAYS : COLUMNS[variable === inputs[0] ? 0 : variable === inputs[1] ? 1 : 2];
    return literal & 1 ? column ^ ALWAYS : column;
  }

  /** Where the gate is, or its negation, or else where it belongs. Its inputs are at `source[from]`. */
  private slotOf(table: Table, source: Int32Array, from: number): number {
    const { slots, gates } = this;
    const u = source[from];
    const v = source[from + 1];
    const w = source[from + 2];
    const mask = slots.length - 1;
    for (
      let slot = mix(mix(mix(Math.min(table, table ^ ALWAYS), u << 8), v), w) & mask;
      ;
      slot = (slot + 1) & mask
    ) {
      const at = 4 * slots[slot];
      if (at === 0) return slot;
      const isSame = gates[at] === table || gates[at] === (table ^ ALWAYS);
      if (isSame && gates[at + 1] === u && gates[at + 2] === v && gates[at + 3] === w) return slot;
    }
  }

  private rehash(): void {
    const { gates, slots } = this;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.solver.variables)));
    for (const variable of slots)
      if (variable !== 0) this.slots[this.slotOf(gates[4 * variable], gates, 4 * variable + 1)] = variable;
  }

  private constrain(variable: Variable, table: Table): void {
    const { inputs, clause, solver } = this;
    inputs[OUTPUT] = variable;
    for (const pattern of clausesOf(table)) {
      for (let i = 0; i < pattern.length; i++) clause[i] = 2 * inputs[pattern[i] >> 1] + (pattern[i] & 1);
      solver.add(clause, pattern.length, this.source, variable);
    }
  }
}

/** The literal's variable if that is below `limit`, and otherwise 0. */
const below = (literal: Literal, limit: number): number => (literal >> 1 < limit ? literal >> 1 : 0);
