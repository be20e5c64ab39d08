import type { Sort } from "../../checker/kernel/sorts.js";
import type { ModelPrinter } from "../model/print.js";
import type { Domain } from "../model/semantics.js";
import { commonest, type Universe, type Value } from "../model/values.js";

interface Contents {
  readonly entries: ReadonlyMap<Value, Value>;
  /** What it holds at every other index. */
  readonly otherwise: Value;
}

export const arraysOf = (universe: Universe, sort: Sort): ArrayDomain => universe.domain(sort) as ArrayDomain;

/** The values of an array sort. */
export class ArrayDomain implements Domain {
  readonly index: Sort;
  readonly element: Sort;
  private readonly arrays = new Map<Value, Contents>();
  private readonly byContents = new Map<string, Value>();

  constructor(
    private readonly universe: Universe,
    private readonly sort: Sort,
  ) {
    [this.index, this.element] = universe.terms.sorts.info(sort).args;
  }

  contents(array: Value): Contents {
    return this.arrays.get(array)!;
  }

  /**
   * The one value of the array with these contents. In its normal form no entry repeats `otherwise`, which is
   * the commonest element (the least of them, on a tie). It may change `entries`, and keeps them.
   */
  array(entries: Map<Value, Value>, otherwise: Value): Value {
    const indices = entries.size > 0 && this.universe.list(this.index, 2 * entries.size);
    if (indices) {
      for (const index of indices) if (!entries.has(index)) entries.set(index, otherwise);
      otherwise = commonest(entries.values())!;
    }
    for (const [index, element] of entries) if (element === otherwise) entries.delete(index);
    const key = `${otherwise} ${[...entries].sort(([i], [j]) => i - j).join()}`;
    let array = this.byContents.get(key);
    if (array === undefined) {
      this.byContents.set(key, (array = this.universe.constant(this.sort)));
      this.arrays.set(array, { entries, otherwise });
    }
    return array;
  }

  size(): number {
    const elements = this.universe.domain(this.element).size();
    return elements === 1 ? 1 : elements ** this.universe.domain(this.index).size();
  }

  all(): Value[] {
    const indices = this.universe.list(this.index, Infinity)!;
    return this.universe
      .tuples(indices.map(() => this.element))
      .map((row) => this.array(new Map(row.map((element, i) => [indices[i], element])), row[0]));
  }

  first(): Value {
    return this.array(new Map(), this.universe.domain(this.element).first());
  }

  second(): Value {
    return this.array(new Map(), this.universe.domain(this.element).second());
  }

  fresh(): undefined {}

  indices(array: Value): Iterable<Value> {
    return this.contents(array).entries.keys();
  }

  text(array: Value, printer: ModelPrinter): string {
    const { entries, otherwise } = this.contents(array);
    const constant = `((as const ${printer.sort(this.sort)}) ${printer.value(otherwise)})`;
    const writes = [...entries].map(
      ([index, element]) => ` ${printer.value(index)} ${printer.value(element)})`,
    );
    return `${"(store ".repeat(entries.size)}${constant}${writes.join("")}`;
  }
}
