import type { Sort } from "../kernel/sorts.js";
import { Op } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";

/** A first-order term for unification. A string is a variable. */
type Tree = string | { readonly head: number; readonly args: readonly Tree[] };

/** Whether some application matches both left sides. Sorts count: a rule for Int and one for Real do not overlap. */
export function overlap(terms: Terms, first: Term, second: Term): boolean {
  if (clash(terms, first, second)) return false;
  const sortTree = (sort: Sort, side: string): Tree => {
    const { slot, head, args } = terms.sorts.info(sort);
    return slot === undefined
      ? { head, args: args.map((arg) => sortTree(arg, side)) }
      : `${side} sort ${slot}`;
  };
  const tree = (term: Term, side: string): Tree => {
    const op = terms.op(term);
    const head = op === Op.Numeral ? -term : terms.head(term);
    const shape =
      op === Op.PatternVariable
        ? `${side} ${term}`
        : { head, args: terms.args(term).map((arg) => tree(arg, side)) };
    return { head: 0, args: [sortTree(terms.sort(term), side), shape] };
  };

  const bound = new Map<string, Tree>();
  const resolve = (a: Tree): Tree => (typeof a === "string" && bound.has(a) ? resolve(bound.get(a)!) : a);
  const occurs = (variable: string, within: Tree): boolean => {
    const a = resolve(within);
    terms.budget.spend(1);
    return typeof a === "string" ? a === variable : a.args.some((arg) => occurs(variable, arg));
  };
  const unify = (left: Tree, right: Tree): boolean => {
    const [a, b] = [resolve(left), resolve(right)];
    terms.budget.spend(1);
    if (a === b) return true;
    if (typeof a === "string") return !occurs(a, b) && bound.set(a, b).has(a);
    if (typeof b === "string") return unify(b, a);
    return (
      a.head === b.head && a.args.length === b.args.length && a.args.every((arg, i) => unify(arg, b.args[i]))
    );
  };
  return unify(tree(first, "first"), tree(second, "second"));
}

/** The quick and usual answer: two different heads stand at the same place. */
function clash(terms: Terms, a: Term, b: Term): boolean {
  terms.budget.charge(2);
  if (terms.op(a) === Op.PatternVariable || terms.op(b) === Op.PatternVariable) return false;
  if (terms.head(a) !== terms.head(b) || terms.arity(a) !== terms.arity(b)) return true;
  for (let i = terms.arity(a); i-- > 0;) if (clash(terms, terms.arg(a, i), terms.arg(b, i))) return true;
  return false;
}
