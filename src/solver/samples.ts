import { BOOL, type Sort } from "../checker/kernel/sorts.js";
import { FALSE, type Term, type Terms, TRUE } from "../checker/kernel/terms.js";
import { wordLiteral } from "../checker/smtlib/words.js";
import { fieldsOf } from "../checker/theories/datatypes.js";
import { isNumeric } from "./model/values.js";
import { Anatomy, applyMember, variantsOf } from "./anatomy.js";

/** Terms for `count` different values of a sort, or for all that it has. `named` gives those of uninterpreted sorts. */
export function samples(terms: Terms, root: Sort, count: number, named: (sort: Sort) => Term[]): Term[] {
  const found = new Map<Sort, Term[]>();
  const plain = (sort: Sort): Term[] => {
    const width = terms.sorts.width(sort);
    const numbers = Array.from({ length: width ? Math.min(count, 2 ** width) : count }, (_, n) => BigInt(n));
    if (sort === BOOL) return [FALSE, TRUE];
    if (isNumeric(sort)) return numbers.map((num) => terms.numeral({ num, den: 1n }, sort));
    return width > 0 ? numbers.map((n) => wordLiteral(terms, n, width)) : named(sort);
  };
  const built = (sort: Sort): Term[] =>
    variantsOf(terms, sort)!.flatMap((variant) => {
      const extend = (rows: Term[][], field: Sort): Term[][] =>
        rows.flatMap((row) => (found.get(field) ?? []).map((value) => [...row, value])).slice(0, count);
      const tuples = fieldsOf(terms.sorts, sort, variant).reduce(extend, [[]]);
      return tuples.map((fields) => applyMember(terms, variant.maker, fields, sort));
    });
  const parts = variantsOf(terms, root) ? Anatomy.of(terms).parts(root) : [root];
  for (const part of parts) found.set(part, variantsOf(terms, part) ? [] : plain(part));
  for (let grew = true; grew;) {
    grew = false;
    for (const part of parts.filter((one) => variantsOf(terms, one) && found.get(one)!.length < count)) {
      const more = built(part);
      grew ||= more.length > found.get(part)!.length;
      found.set(part, more);
    }
  }
  return found.get(root)!;
}
