import type { Sort } from "../../checker/kernel/sorts.js";
import type { Op } from "../../checker/kernel/symbols.js";
import type { Terms } from "../../checker/kernel/terms.js";
import { fieldsOf, type Variant } from "../../checker/theories/datatypes.js";
import { type Anatomy, applyMember, roleOf, variantsOf } from "../anatomy.js";
import type { Domain, Semantics } from "../model/semantics.js";
import { truth, type Universe, type Value } from "../model/values.js";

export const datatypeSemantics: Semantics = {
  // A codatatype whose values are not all made of finite ones counts as uninterpreted, and `Foreignness` says so.
  domain: (universe, sort) => universe.logic.anatomy.simplest(sort) && new Trees(universe, sort),
  interprets: (terms, op) => terms.symbols[op].role !== undefined,
  hasTable: (terms, op) => terms.symbols[op].role!.kind === "selector",
  isFixed: isOwn,

  apply({ terms, model }, term, args) {
    const op = terms.op(term);
    const { kind, field } = roleOf(terms, term)!;
    if (kind === "constructor") return terms.tryMake(op, args);
    if (kind === "tester") return truth(isOwn(terms, op, args));
    return isOwn(terms, op, args) ? terms.arg(args[0], field!) : model.apply(op, args, terms.sort(term));
  },
};

/** Whether a selector or a tester belongs to the constructor of its argument. */
function isOwn(terms: Terms, op: Op, [tree]: readonly Value[]): boolean {
  return roleOf(terms, tree)?.tag === terms.symbols[op].role!.tag;
}

type Fact = "first" | "second" | "size" | "sealedSize";

/** The values of a datatype. */
class Trees implements Domain {
  private readonly anatomy: Anatomy;
  private readonly variants: readonly Variant[];
  private readonly known: Partial<Record<Fact, number>> = {};

  constructor(
    private readonly universe: Universe,
    private readonly sort: Sort,
  ) {
    this.anatomy = universe.logic.anatomy;
    this.variants = variantsOf(universe.terms, sort)!;
  }

  size(): number {
    if (this.anatomy.isRecursive(this.sort)) return Infinity;
    return this.upwards(this.universe.isSealed ? "sealedSize" : "size", (part) => {
      const ways = (variant: Variant): number =>
        part
          .fieldsOf(variant)
          .reduce((product: number, field) => product * this.universe.domain(field).size(), 1);
      return part.variants.reduce((sum, variant) => sum + ways(variant), 0);
    });
  }

  all(): Value[] {
    const { universe, sort } = this;
    return this.variants.flatMap((variant) =>
      universe
        .tuples(this.fieldsOf(variant))
        .map((fields) => applyMember(universe.terms, variant.maker, fields, sort)),
    );
  }

  first(): Value {
    return this.upwards("first", (part) => part.built(this.anatomy.simplest(part.sort)!));
  }

  second(): Value {
    return this.upwards("second", (part) => {
      const simplest = this.anatomy.simplest(part.sort)!;
      const other = part.variants.find((variant) => variant !== simplest);
      return other ? part.built(other) : part.built(simplest, (field) => field.second());
    });
  }

  fresh(): Value | undefined {
    const path = this.anatomy.pathToSpare(this.sort) ?? [];
    let inner = path.pop();
    let value = inner && this.universe.domain(inner).fresh();
    for (; value !== undefined && path.length > 0; inner = path.pop()) {
      const [outer, slot, held] = [this.universe.domain(path.at(-1)!), this.universe.domain(inner!), value];
      if (!(outer instanceof Trees)) return undefined;
      const holder = outer.variants.find((variant) => outer.fieldsOf(variant).includes(inner!))!;
      value = outer.built(holder, (field): Value => (field === slot ? held : field.first()));
    }
    return value;
  }

  specimens(): Value[] {
    return this.variants.map((variant) => this.built(variant));
  }

  /** Computes something of the datatype, and first of those that it is made of, so that the stack stays shallow. */
  private upwards(fact: Fact, compute: (part: Trees) => number): number {
    for (const sort of fact in this.known ? [] : this.anatomy.bottomUp(this.sort)) {
      const part = this.universe.domain(sort);
      if (part instanceof Trees) part.known[fact] ??= compute(part);
    }
    return this.known[fact]!;
  }

  private fieldsOf(variant: Variant): Sort[] {
    return fieldsOf(this.universe.terms.sorts, this.sort, variant);
  }

  private built(variant: Variant, valueOf = (field: Domain): Value => field.first()): Value {
    const fields = this.fieldsOf(variant).map((field) => valueOf(this.universe.domain(field)));
    return applyMember(this.universe.terms, variant.maker, fields, this.sort);
  }
}
