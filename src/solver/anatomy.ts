// What the search and the models need to know of how sorts are built.
import { ARRAY, type Sort } from "../checker/kernel/sorts.js";
import type { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import type { Role, Variant } from "../checker/theories/datatypes.js";
import { type Recipes, recipesFrom, simplestRecipes } from "../checker/theories/inhabitants.js";
import type { Logic } from "./logic.js";

/** A sort with so many values has more than any search can name. */
export const AMPLE_SIZE = 2 ** 24;

export const roleOf = (terms: Terms, term: Term): Role | undefined => terms.symbols[terms.op(term)].role;

/** Undefined for a sort that is no datatype. */
export const variantsOf = (terms: Terms, sort: Sort): readonly Variant[] | undefined =>
  terms.sorts.info(sort).datatype?.variants;

/** Applies a constructor, selector or tester. A constructor needs the `sort` of its result. */
export const applyMember = (terms: Terms, member: Op, args: Term[], sort?: Sort): Term =>
  terms.symbols[member].expand!(args, sort);

interface Traits {
  /** The constructor that makes a value of least height, if any makes a finite one. */
  readonly simplest?: number;
  readonly isRecursive: boolean;
  readonly isSingleton: boolean;
  /** The field on the shortest way down to a sort with no end of plain values; 0 for such a sort itself. */
  readonly spare?: Sort;
}

/** What the values of sorts are made of. */
export class Anatomy {
  private readonly traits = new Map<Sort, Traits>();

  constructor(private readonly logic: Logic) {}

  /** The sort, and those of all that its values hold or are indexed by. */
  parts(sort: Sort): Sort[] {
    return [...this.recipes(sort).keys()];
  }

  /** Those of the `parts` that have finite values, each after the fields of its simplest constructor. */
  bottomUp(sort: Sort): Sort[] {
    const recipes = this.recipes(sort);
    return [...new Set([...bounded(recipes).keys(), ...simplestRecipes(recipes).keys()])];
  }

  /** The constructor of a value of least height. Undefined for a codatatype with no finite value. */
  simplest(sort: Sort): Variant | undefined {
    return variantsOf(this.logic.terms, sort)![this.traitsOf(sort).simplest ?? -1];
  }

  /** Whether there is no bound on the height of its values. */
  isRecursive(sort: Sort): boolean {
    return this.traitsOf(sort).isRecursive;
  }

  /** Whether it has one value in every model. */
  isSingleton(sort: Sort): boolean {
    return this.traitsOf(sort).isSingleton;
  }

  /** Whether a model can always make one more value, with a new number or element in it. */
  hasSpare(sort: Sort): boolean {
    return this.traitsOf(sort).spare !== undefined;
  }

  /** The sorts on the way down from `sort` to that new number or element. */
  pathToSpare(sort: Sort): Sort[] | undefined {
    if (!this.hasSpare(sort)) return undefined;
    const path: Sort[] = [];
    for (let part = sort; part !== 0; part = this.traitsOf(part).spare!) path.push(part);
    return path;
  }

  /** Each trait spreads from a sort to those that are made of it, as having a value does. */
  private traitsOf(sort: Sort): Traits {
    const { traits } = this;
    const { sorts } = this.logic.terms;
    if (traits.has(sort)) return traits.get(sort)!;
    const recipes = this.recipes(sort);
    const isPlain = (part: Sort): boolean => sorts.info(part).head !== ARRAY && !sorts.info(part).datatype;
    const singletons = simplestRecipes(
      recast(recipes, (ways, part) => (isPlain(part) || ways.length > 1 ? [] : ways)),
    );
    const holders = recast(recipes, (ways, part) => {
      if (sorts.info(part).datatype) return ways.flat().map((field) => [field]);
      return isPlain(part) && (this.logic.constantsOf(part)?.size ?? Infinity) >= AMPLE_SIZE ? [[]] : [];
    });
    const [simplest, flat, spares] = [simplestRecipes(recipes), bounded(recipes), simplestRecipes(holders)];
    for (const part of recipes.keys()) {
      if (traits.has(part)) continue;
      const spare = spares.has(part) ? (holders.get(part)![spares.get(part)!][0] ?? 0) : undefined;
      const isSingleton = singletons.has(part);
      traits.set(part, { simplest: simplest.get(part), isRecursive: !flat.has(part), isSingleton, spare });
    }
    return traits.get(sort)!;
  }

  /** Without the recipe for the infinite values of a codatatype. */
  private recipes(sort: Sort): Recipes {
    const recipes = recipesFrom(this.logic.terms, [sort], () => true);
    for (const [part, ways] of recipes) ways.length = variantsOf(this.logic.terms, part)?.length ?? 1;
    return recipes;
  }
}

type Ways = (readonly Sort[])[];

const recast = (recipes: Recipes, change: (ways: Ways, part: Sort) => Ways): Recipes =>
  new Map([...recipes].map(([part, ways]) => [part, change(ways, part)]));

/** The sorts whose values have a bounded height, each after all that it is made of. */
const bounded = (recipes: Recipes): Map<Sort, number> =>
  simplestRecipes(recast(recipes, (ways) => [ways.flat()]));
