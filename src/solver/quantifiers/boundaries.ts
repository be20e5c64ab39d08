import type { Binders } from "../../checker/kernel/binders.js";
import { Folder } from "../../checker/kernel/fold.js";
import { divide, integer, magnitude, negate, type Rational, ZERO } from "../../checker/kernel/rational.js";
import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isInequality } from "../../terms/operators.js";
import { heuristics } from "../heuristics.js";
import { boundVariables, isNumeric, openSubterms } from "../syntax.js";
import type { Quantifier } from "./quantifier.js";

/**
 * For each variable, the values at which a linear comparison between it and closed terms changes its truth, and
 * their neighbours. Such a term need not occur anywhere, so the E-graph may never offer it.
 */
export function boundaries(terms: Terms, binders: Binders, { body, sorts }: Quantifier): Term[][] {
  const folder = new Folder(terms);
  const found = sorts.map(() => new Set<Term>());
  const atoms = openSubterms(terms, [body]).filter((term) => {
    const op = terms.op(term);
    return (
      !terms.isClosed(term) && (isInequality(op) || op === Op.Eq) && isNumeric(terms.sort(terms.arg(term, 0)))
    );
  });
  for (const atom of atoms.slice(0, heuristics.instances.boundaries)) {
    const difference = terms.make(Op.Sub, ...terms.args(atom));
    const open = [...folder.linear(difference).coefficients].filter(([term]) => !terms.isClosed(term));
    if (open.length !== 1) continue;
    const [[variable, factor]] = open;
    const sort = terms.sort(difference);
    if (terms.op(variable) !== Op.Variable || terms.sort(variable) !== sort) continue;
    const number = (value: Rational): Term => terms.numeral(value, sort);
    const position = sorts.length - 1 - terms.index(variable);
    const atZero = boundVariables(terms, sorts).with(position, number(ZERO));
    const rest = folder.fold(binders.instantiate(difference, atZero));
    if (!terms.isClosed(rest)) continue;
    const root =
      sort === INT && magnitude(factor.num) !== 1n
        ? terms.make(Op.Div, rest, number(negate(factor)))
        : terms.make(Op.Mul, number(divide(integer(-1n), factor)), rest);
    for (const step of [0n, 1n, -1n])
      found[position].add(folder.fold(terms.make(Op.Add, root, number(integer(step)))));
  }
  return found.map((values) => [...values]);
}
