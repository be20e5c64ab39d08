import { KEY_WORK } from "../kernel/budget.js";
import { ARRAY, INT, LIST, REAL, type Sort, SYMBOL } from "../kernel/sorts.js";
import { isArithmetic, isCore, Op } from "../kernel/symbols.js";
import { type Term, type Terms, TRUE, type Value } from "../kernel/terms.js";

/** Reads an application as SMT-LIB abbreviates it: with many arguments, with Int for Real, or through a macro. */
export function elaborate(terms: Terms, op: Op, written: Value[], sort?: Sort): Term {
  const { nary, expand, kind } = terms.symbols[op];
  const refuse = (): never => terms.illSorted(op, written);
  if (written.some((arg) => arg < 0)) refuse();
  terms.budget.charge(KEY_WORK + 24 * written.length);
  const args = coerce(terms, op, written);
  const make = (head: Op, ...parts: Term[]): Term =>
    (expand && head === op ? expand(parts) : terms.tryMake(head, parts)) || refuse();

  if (op === Op.Sub && args.length === 1) return make(Op.Neg, args[0]);
  // Solvers accept (and p) and (+ x), and real queries have them.
  if (args.length === 1 && UNARY_IS_IDENTITY.includes(op)) return make(op, args[0], args[0]) && args[0];
  if (op === Op.Distinct) {
    if (args.length === 0 || !terms.sorts.holdsValues(terms.sort(args[0]))) refuse();
    if (args.length === 1) return TRUE;
    const empty = terms.nil(terms.sorts.apply(LIST, terms.sort(args[0])));
    const list = args.reduceRight((rest, arg) => make(Op.Cons, arg, rest), empty);
    return make(op, list);
  }
  if (op === Op.Select && args.length > 2) return args.reduce((array, index) => make(op, array, index));
  if (op === Op.Store && args.length > 3) {
    const indices = args.slice(1, -1);
    const arrays = [args[0]];
    for (const index of indices.slice(0, -1)) arrays.push(make(Op.Select, arrays.at(-1)!, index));
    return indices.reduceRight((element, index, i) => make(op, arrays[i], index, element), args.at(-1)!);
  }
  if (args.length > 2 && nary === "left") return args.reduce((left, right) => make(op, left, right));
  if (args.length > 2 && nary === "right") return args.reduceRight((right, left) => make(op, left, right));
  if (args.length > 2 && nary === "chain") {
    const links = args.slice(1).map((right, i) => make(op, args[i], right));
    return links.reduceRight((rest, link) => make(Op.And, link, rest));
  }
  if (kind === "family") return terms.member(op, args, sort) || refuse();
  return (expand ? expand(args, sort) : terms.tryMake(op, args)) || refuse();
}

const UNARY_IS_IDENTITY = [Op.And, Op.Or, Op.Add, Op.Mul];

/** Turns Int arguments into Real ones where those are wanted, and a Skolem constant into its symbol. */
export function coerce(terms: Terms, op: Op, args: Term[]): Term[] {
  const { params } = terms.symbols[op];
  const mixed = (isCore(op) || isArithmetic(op)) && args.some((arg) => terms.sort(arg) === REAL);
  const array = op === Op.Select || op === Op.Store ? terms.sorts.info(terms.sort(args[0] ?? 0)) : undefined;
  return args.map((arg, i) => {
    const wanted = mixed || op === Op.Divide ? REAL : array?.head === ARRAY ? array.args[i - 1] : params?.[i];
    if (op === Op.Skol && terms.symbols[terms.op(arg)].kind === "skolem" && terms.arity(arg) === 0) {
      return skolemSymbol(terms, terms.op(arg));
    }
    return wanted === REAL ? asReal(terms, arg) : arg;
  });
}

/** Leaves any term but an Int as it is. */
export function asReal(terms: Terms, term: Term): Term {
  if (terms.sort(term) !== INT) return term;
  return terms.op(term) === Op.Numeral ? terms.numeral(terms.value(term), REAL) : terms.make(Op.ToReal, term);
}

/** A Skolem symbol as a value, for `skol` and `build`. */
export function skolemSymbol(terms: Terms, op: Op): Term {
  return terms.leaf(Op.SkolemSymbol, terms.sorts.apply(SYMBOL, terms.symbols[op].result), op);
}
