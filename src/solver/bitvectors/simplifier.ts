import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { Rewriter } from "../preprocess/rewriter.js";
import { type Elimination, final, type Poll, type RewriteRules } from "../preprocess/simplifier.js";
import type { Simplifier, SimplifierFactory, Step } from "../preprocess/simplifier.js";
import { by } from "../proof/node.js";
import { carried, type Rewrite } from "../proof/rewrites.js";
import { BOOL, INT } from "../../checker/kernel/sorts.js";
import { Algebra } from "./algebra.js";
import { byBits, simplifyBitwise } from "./bitwise.js";
import { calculate } from "./semantics.js";
import { CONNECTIVES } from "./gates.js";
import { unfold } from "./operators.js";
import { simplifyConcat, simplifySlice } from "./slices.js";
import { constantOf, single, UNIT } from "./sum.js";
import { Words } from "./words.js";

const BITWISE = ["and", "or", "xor"];

export const bitVectorSimplifier: SimplifierFactory = (terms) => new BitVectorSimplifier(new Words(terms));

/** Rewriting above the level of bits. */
export class BitVectorSimplifier implements Simplifier {
  readonly algebra: Algebra;
  /** Applications of `and`, `or` and `xor` in normal form. */
  private readonly commutative = new Set<Term>();

  readonly rules: RewriteRules = {
    literalInRange: this.on(["of"], (term) => this.literal(term)),
    slice: this.on(["extract"], (term) => simplifySlice(this.words, term)),
    unfold: this.on("any", (term) => unfold(this.words, term)),
    polynomial: this.on("any", (term) => final(this.algebra.simplify(term))),
    constant: this.on("any", (term) => this.constant(term)),
    concat: this.on(["concat"], (term) => simplifyConcat(this.words, term)),
    bitwiseIdentity: this.on(BITWISE, (term) => simplifyBitwise(this.words, term)),
    commute: this.on(BITWISE, (term) => this.commute(term)),
    powerOfTwo: this.on(["udiv", "urem"], (term) => this.halve(term)),
    lessThanItself: this.on(["ult"], (term) => this.lessThanItself(term)),
    equation: (term) => this.equation(term),
  };

  readonly elimination: Elimination = {
    covers: (sort) => this.words.terms.sorts.width(sort) > 0,
    isolate: ({ formula, proof }, isFree, isNormal) => {
      const moved = isNormal ? this.algebra.isolate(formula, isFree) : undefined;
      return moved && carried(proof, moved);
    },
  };

  constructor(readonly words: Words) {
    this.algebra = new Algebra(words);
  }

  /** For the atoms of a search. It leaves alone whatever is no operator on words and no connective. */
  rewriter(poll: Poll): Rewriter {
    const { words } = this;
    const { terms } = words;
    return new Rewriter(terms, [this.rules], poll, (term) => {
      const op = terms.op(term);
      if (op === Op.Eq || op === Op.Ite)
        return terms.sort(terms.arg(term, 1)) === BOOL || words.width(terms.arg(term, 1)) > 0;
      return terms.sort(term) !== INT && (words.operator(term) !== "" || CONNECTIVES.has(op));
    });
  }

  /** Has a rule look only at these operators. */
  private on(operators: readonly string[] | "any", rule: (term: Term) => Step | undefined): typeof rule {
    return (term) => {
      const operator = this.words.operator(term);
      if (operators === "any" ? operator === "" : !operators.includes(operator)) return undefined;
      this.words.checkedWidth(term);
      return rule(term);
    };
  }

  private literal(term: Term): Rewrite | undefined {
    const value = this.words.value(term);
    const isInRange = value === undefined || BigInt.asUintN(this.words.width(term), value) === value;
    return isInRange ? undefined : this.wrapped(term, "eq_refl", value);
  }

  /** For an operator that is not linear, on literals. */
  private constant(term: Term): Rewrite | undefined {
    const { words } = this;
    const { terms } = words;
    const [operator, width, args] = [words.operator(term), words.width(term), terms.args(term)];
    if (operator === "of" || terms.sort(term) === INT) return undefined;
    if (!args.every((arg) => words.isLiteral(arg) || terms.op(arg) === Op.Numeral)) return undefined;
    const operands = args.map((arg) => ({
      value: words.value(arg) ?? terms.value(arg).num,
      width: words.width(arg),
    }));
    if (operator === "bit" && operands[1].value < 0n) return undefined;
    const result = calculate(operator, operands, width);
    if (typeof result === "boolean")
      return { term: result ? TRUE : FALSE, proof: by(operator === "ult" ? "bv.meaning" : "bv.value", term) };
    if (BITWISE.includes(operator) || operator === "repeat")
      return byBits(words, term, words.literal(result, width), []);
    return this.wrapped(term, "bv.meaning", result);
  }

  /** `rule` says that the word is some constant Int term, which comes to `value`. */
  private wrapped(word: Term, rule: string, value: bigint): Rewrite {
    const width = this.words.width(word);
    const { sum, proof } = this.algebra.wrapped(by(rule, word), single(UNIT, value), width);
    return { term: this.words.literal(constantOf(sum)!, width), proof };
  }

  /** Of the two orders of the arguments, the one that was met first is normal. */
  private commute(term: Term): Rewrite | undefined {
    const { words, commutative } = this;
    const args = words.terms.args(term);
    const turned = words.make(words.operator(term), args[1], args[0]);
    return commutative.has(turned) ? byBits(words, term, turned, args) : void commutative.add(term);
  }

  private halve(term: Term): Rewrite | undefined {
    const { words } = this;
    const [x, y] = words.terms.args(term);
    const divisor = words.value(y) ?? 0n;
    if (divisor === 0n || (divisor & (divisor - 1n)) !== 0n) return undefined;
    const exponent = divisor.toString(2).length - 1;
    const result =
      words.operator(term) === "udiv"
        ? words.slice(x, exponent)
        : words.make("and", x, words.literal(divisor - 1n, words.width(term)));
    return { term: result, proof: by("bv.halve", term, words.int(exponent)) };
  }

  private lessThanItself(term: Term): Rewrite | undefined {
    const [x, y] = this.words.terms.args(term);
    return x === y ? { term: FALSE, proof: by("bv.meaning", term) } : undefined;
  }

  private equation(equation: Term): Step | undefined {
    const { words } = this;
    const { terms } = words;
    if (terms.op(equation) !== Op.Eq || words.width(terms.arg(equation, 0)) === 0) return undefined;
    const [x, y] = terms.args(equation);
    if (words.isLiteral(x) && words.isLiteral(y)) return { term: FALSE, proof: by("bv.meaning", equation) };
    const [choice, literal] = words.isLiteral(x) ? [y, x] : [x, y];
    if (terms.op(choice) === Op.Ite && words.isLiteral(literal)) {
      const [condition, a, b] = terms.args(choice);
      if (words.isLiteral(a) && words.isLiteral(b)) {
        const result = a === literal ? condition : b === literal ? terms.make(Op.Not, condition) : FALSE;
        return byBits(words, equation, result, [condition]);
      }
    }
    return final(this.algebra.balance(equation));
  }
}
