import { BOOL, INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { Rewriter } from "../preprocess/rewriter.js";
import { type Elimination, final, type Poll, type RewriteRules } from "../preprocess/simplifier.js";
import type { Simplifier, SimplifierFactory, Step } from "../preprocess/simplifier.js";
import { by } from "../proof/node.js";
import { carried, type Rewrite } from "../proof/rewrites.js";
import { Algebra } from "./algebra.js";
import { byBits, simplifyBitwise } from "./bitwise.js";
import { CONNECTIVES } from "./gates.js";
import { unfold } from "./operators.js";
import { calculate } from "./semantics.js";
import { simplifyConcat, simplifySlice } from "./slices.js";
import { constantOf, single, UNIT } from "./sum.js";
import { BitVectorTerms } from "./terms.js";

const BITWISE = ["and", "or", "xor"];

export const bitVectorSimplifier: SimplifierFactory = (terms) =>
  new BitVectorSimplifier(new BitVectorTerms(terms));

/** Rewriting above the level of bits. */
export class BitVectorSimplifier implements Simplifier {
  readonly algebra: Algebra;
  /** Applications of `and`, `or` and `xor` in normal form. */
  private readonly commutative = new Set<Term>();

  readonly rules: RewriteRules = {
    literalInRange: this.on(["of"], (term) => this.literal(term)),
    slice: this.on(["extract"], (term) => simplifySlice(this.bv, term)),
    unfold: this.on("any", (term) => unfold(this.bv, term)),
    polynomial: this.on("any", (term) => final(this.algebra.simplify(term))),
    constant: this.on("any", (term) => this.constant(term)),
    concat: this.on(["concat"], (term) => simplifyConcat(this.bv, term)),
    bitwiseIdentity: this.on(BITWISE, (term) => simplifyBitwise(this.bv, term)),
    commute: this.on(BITWISE, (term) => this.commute(term)),
    powerOfTwo: this.on(["udiv", "urem"], (term) => this.halve(term)),
    lessThanItself: this.on(["ult"], (term) => this.lessThanItself(term)),
    equation: (term) => this.equation(term),
  };

  readonly elimination: Elimination = {
    covers: (sort) => this.bv.terms.sorts.width(sort) > 0,
    isolate: ({ formula, proof }, isFree, isNormal) => {
      const moved = isNormal ? this.algebra.isolate(formula, isFree) : undefined;
      return moved && carried(proof, moved);
    },
  };

  constructor(readonly bv: BitVectorTerms) {
    this.algebra = new Algebra(bv);
  }

  /** For the atoms of a search. It leaves alone whatever is no operator on bit-vectors and no connective. */
  rewriter(poll: Poll): Rewriter {
    const { bv } = this;
    const { terms } = bv;
    return new Rewriter(terms, [this.rules], poll, (term) => {
      const op = terms.op(term);
      if (op === Op.Eq || op === Op.Ite)
        return terms.sort(terms.arg(term, 1)) === BOOL || bv.width(terms.arg(term, 1)) > 0;
      return terms.sort(term) !== INT && (bv.operator(term) !== "" || CONNECTIVES.has(op));
    });
  }

  /** Has a rule look only at these operators. */
  private on(operators: readonly string[] | "any", rule: (term: Term) => Step | undefined): typeof rule {
    return (term) => {
      const operator = this.bv.operator(term);
      if (operators === "any" ? operator === "" : !operators.includes(operator)) return undefined;
      this.bv.checkedWidth(term);
      return rule(term);
    };
  }

  private literal(term: Term): Rewrite | undefined {
    const value = this.bv.value(term);
    const isInRange = value === undefined || BigInt.asUintN(this.bv.width(term), value) === value;
    return isInRange ? undefined : this.wrapped(term, "eq_refl", value);
  }

  /** For an operator that is not linear, on literals. */
  private constant(term: Term): Rewrite | undefined {
    const { bv } = this;
    const { terms } = bv;
    const [operator, width, args] = [bv.operator(term), bv.width(term), terms.args(term)];
    if (operator === "of" || terms.sort(term) === INT) return undefined;
    if (!args.every((arg) => bv.isLiteral(arg) || terms.op(arg) === Op.Numeral)) return undefined;
    const operands = args.map((arg) => ({
      value: bv.value(arg) ?? terms.value(arg).num,
      width: bv.width(arg),
    }));
    if (operator === "bit" && operands[1].value < 0n) return undefined;
    const result = calculate(operator, operands, width);
    if (typeof result === "boolean")
      return { term: result ? TRUE : FALSE, proof: by(operator === "ult" ? "bv.meaning" : "bv.value", term) };
    if (BITWISE.includes(operator) || operator === "repeat")
      return byBits(bv, term, bv.literal(result, width), []);
    return this.wrapped(term, "bv.meaning", result);
  }

  /** `rule` says that the bit-vector is some constant Int term, which comes to `value`. */
  private wrapped(vector: Term, rule: string, value: bigint): Rewrite {
    const width = this.bv.width(vector);
    const { sum, proof } = this.algebra.wrapped(by(rule, vector), single(UNIT, value), width);
    return { term: this.bv.literal(constantOf(sum)!, width), proof };
  }

  /** Of the two orders of the arguments, the one that was met first is normal. */
  private commute(term: Term): Rewrite | undefined {
    const { bv, commutative } = this;
    const args = bv.terms.args(term);
    const turned = bv.make(bv.operator(term), args[1], args[0]);
    return commutative.has(turned) ? byBits(bv, term, turned, args) : void commutative.add(term);
  }

  private halve(term: Term): Rewrite | undefined {
    const { bv } = this;
    const [x, y] = bv.terms.args(term);
    const divisor = bv.value(y) ?? 0n;
    if (divisor === 0n || (divisor & (divisor - 1n)) !== 0n) return undefined;
    const exponent = divisor.toString(2).length - 1;
    const result =
      bv.operator(term) === "udiv"
        ? bv.slice(x, exponent)
        : bv.make("and", x, bv.literal(divisor - 1n, bv.width(term)));
    return { term: result, proof: by("bv.halve", term, bv.int(exponent)) };
  }

  private lessThanItself(term: Term): Rewrite | undefined {
    const [x, y] = this.bv.terms.args(term);
    return x === y ? { term: FALSE, proof: by("bv.meaning", term) } : undefined;
  }

  /** An extension of a constant equals a literal just if the constant equals its low bits, and so can be solved for. */
  private narrowed(equation: Term, extension: Term, value: bigint): Rewrite | undefined {
    const { bv } = this;
    const { terms } = bv;
    const operator = bv.operator(extension);
    if (operator !== "sign_extend" && (operator !== "extract" || bv.index(extension, 0) !== 0))
      return undefined;
    const constant = terms.args(extension).at(-1)!;
    const [width, room] = [bv.width(constant), bv.width(extension)];
    if (terms.arity(constant) > 0 || width > room) return undefined;
    const low = (operator === "extract" ? BigInt.asUintN : BigInt.asIntN)(width, value);
    const same =
      BigInt.asUintN(room, low) === value ? terms.make(Op.Eq, constant, bv.literal(low, width)) : FALSE;
    return byBits(bv, equation, same, [constant]);
  }

  private equation(equation: Term): Step | undefined {
    const { bv } = this;
    const { terms } = bv;
    if (terms.op(equation) !== Op.Eq || bv.width(terms.arg(equation, 0)) === 0) return undefined;
    const [x, y] = terms.args(equation);
    if (bv.isLiteral(x) && bv.isLiteral(y)) return { term: FALSE, proof: by("bv.meaning", equation) };
    const [choice, literal] = bv.isLiteral(x) ? [y, x] : [x, y];
    const narrowed = bv.isLiteral(literal) ? this.narrowed(equation, choice, bv.value(literal)!) : undefined;
    if (narrowed) return narrowed;
    if (terms.op(choice) === Op.Ite && bv.isLiteral(literal)) {
      const [condition, a, b] = terms.args(choice);
      if (bv.isLiteral(a) && bv.isLiteral(b)) {
        const result = a === literal ? condition : b === literal ? terms.make(Op.Not, condition) : FALSE;
        return byBits(bv, equation, result, [condition]);
      }
    }
    return final(this.algebra.balance(equation));
  }
}
