import type { Sort } from "../../checker/kernel/sorts.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Definition } from "../syntax.js";
import { commonest, type Universe, type Value } from "./values.js";

export interface Row {
  readonly args: readonly Value[];
  readonly result: Value;
}

/**
 * An interpretation: a universe, and for each function a finite table and one result for all other arguments.
 * What a theory leaves open, such as a quotient by zero, is such a table too.
 */
export class Model {
  /** The functions that are given by a term instead. Their tables serve where a guard is false. */
  definitions: ReadonlyMap<Op, Definition> = new Map();
  private readonly tables = new Map<Op, Map<string, Row>>();
  private readonly defaults = new Map<Op, Value>();
  private readonly witnessesBySort = new Map<Sort, Set<Value>>();

  constructor(readonly universe: Universe) {}

  /** The first result given for these arguments stays. */
  define(op: Op, args: readonly Value[], result: Value): void {
    let table = this.tables.get(op);
    if (!table) this.tables.set(op, (table = new Map()));
    if (!table.has(args.join())) table.set(args.join(), { args, result });
    const { kind, result: sort } = this.universe.terms.symbols[op];
    if (kind === "skolem" && args.length === 0 && !this.witnessesBySort.get(sort)?.add(result))
      this.witnessesBySort.set(sort, new Set([result]));
  }

  /** The values of Skolem constants: where the search found that some quantifier is decided. */
  witnesses(sort: Sort): ReadonlySet<Value> {
    return this.witnessesBySort.get(sort) ?? new Set();
  }

  rows(op: Op): Row[] {
    return [...(this.tables.get(op)?.values() ?? [])];
  }

  /** The result where the table has no row. */
  otherwise(op: Op, sort: Sort): Value {
    let value = this.defaults.get(op);
    if (value === undefined) {
      value = commonest(this.rows(op).map((row) => row.result)) ?? this.universe.domain(sort).first();
      this.defaults.set(op, value);
    }
    return value;
  }

  apply(op: Op, args: readonly Value[], sort: Sort): Value {
    return this.tables.get(op)?.get(args.join())?.result ?? this.otherwise(op, sort);
  }
}
