import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Formulas } from "../formulas.js";
import { type Fact, rule } from "./derivation.js";

/** With more products than this, there would be too many pairs. */
const MAX_PRODUCTS = 16;

/**
 * For each two products `x * y` and `z * y` in the formulas: their difference is `(x - z) * y`. A nonlinear lemma often
 * rests on `x - z` being a constant, and our arithmetic then needs only that product to be there.
 */
export function productDifferences(formulas: Formulas, roots: readonly Term[]): Fact[] {
  const { terms } = formulas;
  const products = [...formulas.subterms(roots)].filter(
    (term) =>
      terms.op(term) === Op.Mul &&
      terms.isClosed(term) &&
      terms.args(term).every((factor) => terms.op(factor) !== Op.Numeral),
  );
  if (products.length > MAX_PRODUCTS) return [];
  const times = (a: Term, b: Term): Term => terms.make(Op.Mul, a, b);
  const commuted = (a: Term, b: Term): Fact => ({
    formula: formulas.equal(times(a, b), times(b, a)),
    derivation: rule("mul_comm", a, b),
  });
  const splits = products.flatMap((product) => [terms.args(product), terms.args(product).reverse()]);
  return splits.flatMap(([x, y]) =>
    splits.flatMap(([z, common]) => {
      if (common !== y || z >= x) return [];
      const formula = formulas.equal(
        times(terms.make(Op.Sub, x, z), y),
        terms.make(Op.Sub, times(x, y), times(z, y)),
      );
      return [{ formula, derivation: rule("mul_sub", x, z, y) }, commuted(x, y), commuted(z, y)];
    }),
  );
}
