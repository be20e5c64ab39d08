import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { quote } from "../../terms/printer.js";
import { heuristics } from "../heuristics.js";
import type { Logic } from "../logic.js";
import type { ModelPrinter } from "./print.js";
import type { Constants, Domain } from "./semantics.js";

/**
 * A value is a closed term: a theory's constant, a constructor applied to values, or a constant that `Universe` made.
 * Equal values are one node, and a value can be put in the place of a bound variable.
 */
export type Value = Term;

export const truth = (holds: boolean): Value => (holds ? TRUE : FALSE);

/** The values of a model, sort by sort. */
export class Universe {
  readonly terms: Terms;
  /** For each uninterpreted sort. */
  readonly elements = new Map<Sort, Value[]>();
  /** From now on an uninterpreted sort has just the elements made so far. Until then it has no end of them. */
  isSealed = false;
  /** With each element's place in its uninterpreted sort. */
  private readonly made = new Map<Value, number>();
  private readonly domains = new Map<Sort, Domain>();
  private readonly listings = new Map<Sort, Value[]>();

  constructor(readonly logic: Logic) {
    this.terms = logic.terms;
    for (const value of [FALSE, TRUE]) this.domain(BOOL).note!(value);
  }

  domain(sort: Sort): Domain {
    let domain = this.domains.get(sort);
    if (!domain) {
      const constants = this.logic.constantsOf(sort);
      domain = this.logic.ownerOf(sort)?.semantics?.domain?.(this, sort);
      this.domains.set(
        sort,
        (domain ??= constants ? new ConstantDomain(constants) : new Elements(this, sort)),
      );
    }
    return domain;
  }

  /** Every value of a sort, if it has no more than `most`. */
  list(sort: Sort, most = heuristics.models.listed): readonly Value[] | undefined {
    const domain = this.domain(sort);
    if (domain.size() > most) return undefined;
    if (!this.listings.has(sort))
      this.listings.set(sort, domain.size() === 1 ? [domain.first()] : domain.all());
    return this.listings.get(sort);
  }

  /** Every way to choose a value of each of these sorts, which are finite. */
  tuples(sorts: readonly Sort[]): Value[][] {
    const extend = (rows: Value[][], sort: Sort): Value[][] =>
      rows.flatMap((row) => this.list(sort, Infinity)!.map((value) => [...row, value]));
    return sorts.reduce(extend, [[]]);
  }

  /** A new name, for a value that no term spells. */
  constant(sort: Sort, position = 0): Value {
    const value = this.terms.make(
      this.terms.declare({ name: "value", kind: "opaque", params: [], result: sort }),
    );
    this.made.set(value, position);
    return value;
  }

  isMade(term: Term): boolean {
    return this.made.has(term);
  }

  position(element: Value): number {
    return this.made.get(element)!;
  }
}

/** The domain of a sort that has `Constants`. */
export class ConstantDomain implements Domain {
  private readonly given = new Set<Value>();
  /** All before it are given out. */
  protected next = 0n;

  constructor(private readonly constants: Constants) {}

  size(): number {
    return this.constants.size;
  }

  all(): Value[] {
    return Array.from({ length: this.size() }, (_, n) => this.give(BigInt(n)));
  }

  first(): Value {
    return this.give(0n);
  }

  second(): Value {
    return this.give(1n);
  }

  fresh(): Value | undefined {
    while (this.next < this.size() && this.given.has(this.constants.at(this.next))) this.next++;
    return this.next < this.size() ? this.give(this.next) : undefined;
  }

  note(value: Value): void {
    this.given.add(value);
  }

  private give(position: bigint): Value {
    const value = this.constants.at(position);
    this.note(value);
    return value;
  }
}

/** The domain of an uninterpreted sort. */
class Elements implements Domain {
  private readonly elements: Value[] = [];

  constructor(
    private readonly universe: Universe,
    private readonly sort: Sort,
  ) {}

  size(): number {
    return this.universe.isSealed ? this.elements.length || 1 : Infinity;
  }

  all(): Value[] {
    return this.elements;
  }

  first(): Value {
    return this.elements[0] ?? this.fresh();
  }

  second(): Value {
    const first = this.first();
    return this.elements[1] ?? this.fresh() ?? first;
  }

  fresh(): Value | undefined {
    const { universe, elements, sort } = this;
    if (universe.isSealed && elements.length > 0) return undefined;
    universe.elements.set(sort, elements);
    elements.push(universe.constant(sort, elements.length));
    return elements.at(-1);
  }

  text(element: Value, printer: ModelPrinter): string {
    const name = `${this.universe.terms.sorts.info(this.sort).name}_${this.universe.position(element)}`;
    return `(as ${quote(name).replace(/^\|?/, "$&@")} ${printer.sort(this.sort)})`;
  }
}

export function commonest(values: Iterable<Value>): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || a - b)[0]?.[0];
}
