// The laws of the opaque operators, exactly as in rules/bitvectors-values.rw.
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { conjunction } from "../../premises.js";
import { by, type Fact, supposing } from "../../proof/node.js";
import { equation, type Rewrite } from "../../proof/rewrites.js";
import type { BitVectorTerms } from "../terms.js";

export class Laws {
  constructor(private readonly bv: BitVectorTerms) {}

  /** For `udiv` and `urem` of these words. */
  unsignedDivision(x: Term, y: Term): Fact {
    const { bv, make, all } = this;
    const quotient = bv.make("udiv", x, y);
    const [a, b, q, r] = [x, y, quotient, bv.make("urem", x, y)].map(this.nat);
    const byZero = all(make(Op.Eq, quotient, this.of(this.minusOne, x)), make(Op.Eq, r, a));
    const exact = [make(Op.Eq, q, make(Op.Div, a, b)), make(Op.Eq, r, make(Op.Mod, a, b))];
    const otherwise = all(...exact, make(Op.Le, q, a), make(Op.Le, r, a), make(Op.Lt, r, b));
    return {
      formula: make(Op.Ite, make(Op.Eq, b, bv.int(0)), byZero, otherwise),
      proof: by("bv.divide", quotient),
    };
  }

  /** For `sdiv` and `srem`. */
  signedDivision(x: Term, y: Term): Fact {
    const { bv, make, all } = this;
    const [zero, quotient] = [bv.int(0), bv.make("sdiv", x, y)];
    const [a, b, q, r] = [x, y, quotient, bv.make("srem", x, y)].map((vector) => bv.make("int", vector));
    const abs = (number: Term): Term => make(Op.Abs, number);
    const ordered = (u: Term, v: Term, w: Term): Term => all(make(Op.Le, u, v), make(Op.Le, v, w));
    const isNegative = make(Op.Lt, a, zero);
    const unit = this.of(make(Op.Ite, isNegative, bv.int(1), this.minusOne), x);
    const rebuilds = make(Op.Eq, a, make(Op.Add, make(Op.Mul, b, q), r));
    const otherwise = all(
      make(Op.Ite, bv.make("sdivo", x, y), make(Op.Eq, q, a), rebuilds),
      make(Op.Lt, abs(r), abs(b)),
      make(Op.Le, abs(q), abs(a)),
      make(Op.Ite, isNegative, ordered(a, r, zero), ordered(zero, r, a)),
    );
    const byZero = all(make(Op.Eq, quotient, unit), make(Op.Eq, r, a));
    return {
      formula: make(Op.Ite, make(Op.Eq, b, zero), byZero, otherwise),
      proof: by("bv.divide", quotient),
    };
  }

  /** For `and`, `or` and `xor`. Of one bit, it says all. */
  overlap(x: Term, y: Term): Fact {
    const { bv, make } = this;
    const [a, b] = [x, y].map(this.nat);
    const [both, either, odd] = ["and", "or", "xor"].map((operator) => this.nat(bv.make(operator, x, y)));
    const formula = this.all(
      make(Op.Eq, make(Op.Add, either, both), make(Op.Add, a, b)),
      make(Op.Eq, odd, make(Op.Sub, either, both)),
      make(Op.Le, both, a),
      make(Op.Le, both, b),
    );
    return { formula, proof: by("bv.overlap", x, y) };
  }

  /** What is linear in a shift, and the shift as a product or a quotient. */
  scale(shift: Term): { linear: Fact; nonlinear: Fact } {
    const { bv, make } = this;
    const [x, y] = bv.terms.args(shift);
    const isLeft = bv.operator(shift) === "shl";
    const factor = bv.make("shl", this.of(bv.int(1), x), y);
    const fits = make(Op.Lt, this.nat(y), bv.int(bv.width(x)));
    const bound = isLeft ? bv.make("ult", y, factor) : bv.make("ule", shift, x);
    const same = make(Op.Eq, shift, bv.make(isLeft ? "mul" : "udiv", x, factor));
    const both = by("bv.scale", shift);
    return {
      linear: {
        formula: make(Op.Ite, fits, bound, make(Op.Eq, shift, this.of(bv.int(0), x))),
        proof: by("elim_and1", both),
      },
      nonlinear: { formula: isLeft ? same : make(Op.Implies, fits, same), proof: by("elim_and2", both) },
    };
  }

  /** For `inner`, shifted on in its direction by `distance`. */
  merge(inner: Term, distance: Term): Fact {
    const { bv, make } = this;
    const [operator, [x, y]] = [bv.operator(inner), bv.terms.args(inner)];
    const twice = bv.make(operator, inner, distance);
    const fits = make(Op.Lt, make(Op.Add, this.nat(y), this.nat(distance)), bv.int(bv.width(x)));
    const once = make(Op.Ite, fits, bv.make(operator, x, bv.make("add", y, distance)), this.of(bv.int(0), x));
    return { formula: make(Op.Eq, twice, once), proof: by("bv.merge", twice) };
  }

  /** If the distance of a shift is this constant, it is a shift by a literal. */
  atDistance(shift: Term, distance: bigint): Fact {
    const { bv, make } = this;
    const { terms } = bv;
    const [x, y] = terms.args(shift);
    const shifted = (vector: Term): Term => make(terms.op(shift), x, vector);
    const literal = bv.literal(distance, bv.width(y));
    const isAt = make(Op.Eq, y, literal);
    const shifting = terms.lambda(terms.sort(y), shifted(terms.variable(0, terms.sort(y))));
    return {
      formula: make(Op.Implies, isAt, make(Op.Eq, shift, shifted(literal))),
      proof: supposing("assume", isAt, (holds) => by("cong", holds, shifting)),
    };
  }

  equation(term: Term, rewrite: Rewrite): Fact {
    return { formula: this.make(Op.Eq, term, rewrite.term), proof: equation(rewrite) };
  }

  private readonly make = (op: Op, ...args: Term[]): Term => this.bv.terms.make(op, ...args);
  private readonly all = (...formulas: Term[]): Term => conjunction(this.bv.terms, formulas);
  private readonly nat = (vector: Term): Term => this.bv.make("nat", vector);

  private get minusOne(): Term {
    return this.make(Op.Neg, this.bv.int(1));
  }

  private of(number: Term, like: Term): Term {
    return this.bv.sized("of", this.bv.width(like), number);
  }
}
