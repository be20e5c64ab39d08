import { ZERO } from "../checker/kernel/rational.js";
import { BOOL, type Sort } from "../checker/kernel/sorts.js";
import { Op } from "../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../checker/kernel/terms.js";
import { fieldsOf } from "../checker/theories/datatypes.js";
import { applyMember, variantsOf } from "./anatomy.js";
import type { Logic } from "./logic.js";
import { isNumeric } from "./syntax.js";
import type { Core } from "./theory.js";

/** Terms for `count` different values of a sort, or for all that it has. `named` gives those of uninterpreted sorts. */
export function samples(logic: Logic, root: Sort, count: number, named: (sort: Sort) => Term[]): Term[] {
  const { terms } = logic;
  const found = new Map<Sort, Term[]>();
  const plain = (sort: Sort): Term[] => {
    const constants = logic.constantsOf(sort);
    if (!constants) return named(sort);
    const length = sort === BOOL ? 2 : Math.min(count, constants.size);
    return Array.from({ length }, (_, n) => constants.at(BigInt(n)));
  };
  const built = (sort: Sort): Term[] =>
    variantsOf(terms, sort)!.flatMap((variant) => {
      const extend = (rows: Term[][], field: Sort): Term[][] =>
        rows.flatMap((row) => (found.get(field) ?? []).map((value) => [...row, value])).slice(0, count);
      const tuples = fieldsOf(terms.sorts, sort, variant).reduce(extend, [[]]);
      return tuples.map((fields) => applyMember(terms, variant.maker, fields, sort));
    });
  const parts = variantsOf(terms, root) ? logic.anatomy.parts(root) : [root];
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

/** A term of any sort, for a variable whose value does not matter. */
export function arbitraryTerm(core: Core, sort: Sort): Term {
  const { terms } = core;
  if (sort === BOOL) return TRUE;
  if (isNumeric(sort)) return terms.numeral(ZERO, sort);
  return core.witness(terms.make(Op.Forall, terms.lambda(sort, FALSE)));
}
