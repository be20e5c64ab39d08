import { INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isDivision } from "../../terms/operators.js";
import type { LemmaCache } from "../lemmas.js";
import type { Sums } from "./sums.js";

/** States what the operators that are not linear mean, with the rules of operators.rw. */
export class Operators {
  constructor(
    private readonly sums: Sums,
    private readonly lemmas: LemmaCache,
  ) {}

  /** Puts the definition of `term`, if it needs one, in force. */
  define(term: Term): void {
    const { sums } = this;
    const op = sums.terms.op(term);
    if (!(isDivision(op) || op === Op.Abs || op === Op.ToInt) || !sums.isLeaf(term)) return;
    const [x, y] = sums.terms.args(term);
    if (op === Op.Abs) this.defineAbs(term, x);
    else if (op === Op.ToInt) this.defineToInt(term, x);
    else if (sums.constant(y) === 0)
      return; // division by zero is a function of which nothing is known
    else if (op === Op.Divide) this.defineDivide(term, x, y);
    else this.defineDivMod(x, y);
  }

  defineIsInt(atom: Term): void {
    const { terms } = this.sums;
    const x = terms.arg(atom, 0);
    const whole = terms.make(Op.ToReal, terms.make(Op.ToInt, x));
    this.lemmas.axiom(terms.make(Op.Eq, atom, terms.make(Op.Le, x, whole)), "is_int_def", x);
  }

  private defineAbs(term: Term, x: Term): void {
    const { terms } = this.sums;
    const isNatural = terms.make(Op.Le, this.sums.number(0, terms.sort(x)), x);
    const cases = [x, terms.make(Op.Neg, x)].map((value) => terms.make(Op.Eq, term, value));
    this.lemmas.axiom(terms.make(Op.Ite, isNatural, ...cases), "abs_def", x);
  }

  private defineToInt(term: Term, x: Term): void {
    const { terms } = this.sums;
    const whole = terms.make(Op.ToReal, term);
    const next = terms.make(Op.Add, whole, this.sums.number(1, REAL));
    const range = terms.make(Op.And, terms.make(Op.Le, whole, x), terms.make(Op.Lt, x, next));
    this.lemmas.axiom(range, "to_int_def", x);
  }

  private defineDivide(term: Term, x: Term, y: Term): void {
    const { terms } = this.sums;
    const isZero = terms.make(Op.Eq, y, this.sums.number(0, REAL));
    const undoes = terms.make(Op.Eq, x, terms.make(Op.Mul, y, term));
    this.lemmas.axiom(terms.make(Op.Or, isZero, undoes), "divide_def", x, y);
  }

  private defineDivMod(x: Term, y: Term): void {
    const { terms } = this.sums;
    const zero = this.sums.number(0, INT);
    const rest = terms.make(Op.Mod, x, y);
    const total = terms.make(Op.Add, terms.make(Op.Mul, y, terms.make(Op.Div, x, y)), rest);
    const isSmall = terms.make(Op.Lt, rest, terms.make(Op.Abs, y));
    const range = terms.make(Op.And, terms.make(Op.Le, zero, rest), isSmall);
    const facts = terms.make(Op.And, terms.make(Op.Eq, x, total), range);
    this.lemmas.axiom(terms.make(Op.Or, terms.make(Op.Eq, y, zero), facts), "div_mod_def", x, y);
  }
}
