// Boolean functions of up to three inputs.
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";

/** A truth table. Bit r is the result where each input k has the value of bit k of r. */
export type Table = number;

export const ALWAYS: Table = 0xff;
/** The table of each input. */
export const COLUMNS: readonly Table[] = [0xaa, 0xcc, 0xf0];

/** An input's number, or a connective and its arguments. */
type Pattern = number | readonly [Op, ...Pattern[]];

let shapes = 0;

/** A formula over up to three others, as some rule writes it. */
export class GateShape {
  readonly id = shapes++;
  readonly table: Table;

  constructor(private readonly pattern: Pattern) {
    this.table = tabulate(pattern);
  }

  formula(terms: Terms, inputs: readonly Term[], pattern = this.pattern): Term {
    if (typeof pattern === "number") return inputs[pattern];
    const [op, ...parts] = pattern;
    if (parts.length === 0) return op === Op.True ? TRUE : FALSE;
    return terms.make(op, ...parts.map((part) => this.formula(terms, inputs, part)));
  }
}

function tabulate(pattern: Pattern): Table {
  if (typeof pattern === "number") return COLUMNS[pattern];
  const [op, ...parts] = pattern;
  const [a, b, c] = parts.map(tabulate);
  // prettier-ignore
  switch (op) {
    case Op.True: return ALWAYS;
    case Op.Not: return a ^ ALWAYS;
    case Op.And: return a & b;
    case Op.Or: return a | b;
    case Op.Implies: return (a ^ ALWAYS) | b;
    case Op.Xor: return a ^ b;
    case Op.Eq: return a ^ b ^ ALWAYS;
    case Op.Ite: return (a & b) | ((a ^ ALWAYS) & c);
    default: return 0;
  }
}

export const CONNECTIVES = new Map<Op, GateShape>([
  ...[Op.True, Op.False].map((op) => [op, new GateShape([op])] as const),
  [Op.Not, new GateShape([Op.Not, 0])],
  ...[Op.And, Op.Or, Op.Implies, Op.Xor, Op.Eq].map((op) => [op, new GateShape([op, 0, 1])] as const),
  [Op.Ite, new GateShape([Op.Ite, 0, 1, 2])],
]);

export const WIRE = new GateShape(0);
export const PARITY = new GateShape([Op.Xor, [Op.Xor, 0, 1], 2]);
export const CARRY = new GateShape([Op.Ite, [Op.Eq, 0, 1], 1, 2]);
export const BORROW = new GateShape([Op.Ite, [Op.Eq, 0, 1], 2, 1]);
export const AGREEMENT = new GateShape([Op.And, [Op.Eq, 0, 1], 2]);

/** The table of a function whose inputs have the tables `a`, `b` and `c`. */
export function compose(table: Table, a: Table, b: Table, c: Table): Table {
  let result = 0;
  for (let row = 0; row < 8; row++)
    if ((table >> row) & 1) result |= (row & 1 ? a : ~a) & (row & 2 ? b : ~b) & (row & 4 ? c : ~c);
  return result & ALWAYS;
}

export const dependsOn = (table: Table, input: number): boolean =>
  (table & COLUMNS[input]) >> (1 << input) !== (table & ~COLUMNS[input]);

/** The literals of a clause over a gate: `2k` says that input k holds and `2k + 1` that it does not. */
export type GateClause = readonly number[];

/** The gate's result counts as this input. */
export const OUTPUT = 3;

const clausesByTable: (readonly GateClause[] | undefined)[] = [];

/** All prime implicates of "the output is this function", so that unit propagation finds all that follows. */
export const clausesOf = (table: Table): readonly GateClause[] => (clausesByTable[table] ??= primes(table));

function primes(table: Table): GateClause[] {
  let cubes = [{ rows: ALWAYS, clause: [] as number[] }];
  COLUMNS.forEach((column, input) => {
    cubes = cubes.flatMap(({ rows, clause }) => [
      { rows, clause },
      { rows: rows & column, clause: [...clause, 2 * input + 1] },
      { rows: rows & ~column, clause: [...clause, 2 * input] },
    ]);
  });
  return [table, table ^ ALWAYS].flatMap((region, sign) => {
    const inside = cubes.filter(({ rows }) => (rows & ~region) === 0);
    return inside
      .filter((cube) => !inside.some((other) => other !== cube && (cube.rows & ~other.rows) === 0))
      .map(({ clause }) => [2 * OUTPUT + sign, ...clause]);
  });
}
