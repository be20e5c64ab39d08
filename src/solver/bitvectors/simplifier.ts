import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { Algebra } from "./algebra.js";
import { byBits, simplifyBitwise } from "./bitwise.js";
import { Connectives } from "./connectives.js";
import { calculate } from "./semantics.js";
import { unfold } from "./operators.js";
import { by, type Rewrite } from "./proof/theorem.js";
import { simplifyConcat, simplifySlice } from "./slices.js";
import { constantOf, single, UNIT } from "./sum.js";
import type { Words } from "./words.js";

/** A rewrite. Unless it `isFinal`, its result is rewritten further. */
export type Step = Rewrite & { readonly isFinal?: boolean };

const final = (rewrite: Rewrite | undefined): Step | undefined => rewrite && { ...rewrite, isFinal: true };

/** The steps of word-level rewriting. Each looks at one term, whose arguments are in normal form. */
export class Simplifier {
  readonly algebra: Algebra;
  private readonly connectives: Connectives;
  /** Applications of `and`, `or` and `xor` in normal form. */
  private readonly commutative = new Set<Term>();

  constructor(readonly words: Words) {
    this.algebra = new Algebra(words);
    this.connectives = new Connectives(words.terms);
  }

  step(term: Term): Step | undefined {
    const { words } = this;
    const { terms } = words;
    const op = terms.op(term);
    if (words.operator(term) !== "") return this.operation(term);
    if (op === Op.Eq && words.width(terms.arg(term, 0)) > 0) return this.equation(term);
    if (op === Op.Distinct) return this.pairs(term);
    return this.connectives.simplify(term);
  }

  /** For an `ite` whose condition is `true` or `false`. */
  branch(choice: Term): Rewrite {
    const { terms } = this.words;
    const isTaken = terms.arg(choice, 0) === TRUE;
    const condition = by("eval", isTaken ? TRUE : terms.make(Op.Not, FALSE));
    return {
      term: terms.arg(choice, isTaken ? 1 : 2),
      why: by(isTaken ? "ite_then" : "ite_else", condition, choice),
    };
  }

  private operation(term: Term): Step | undefined {
    const { words, algebra } = this;
    const { terms } = words;
    const operator = words.operator(term);
    const width = words.checkedWidth(term);
    const args = terms.args(term);
    const [x, y] = args;
    if (operator === "of") return this.literal(term);
    if (operator === "extract" && Number.isNaN(words.index(term, 0))) return undefined;
    const step = operator === "extract" ? simplifySlice(words, term) : unfold(words, term);
    if (step) return step;
    if (algebra.isLinear(term)) return final(algebra.simplify(term));
    if (args.every((arg) => words.isLiteral(arg) || terms.op(arg) === Op.Numeral)) return this.constant(term);
    switch (operator) {
      case "concat":
        return simplifyConcat(words, term);
      case "and":
      case "or":
      case "xor": {
        const turned = words.make(operator, y, x);
        const identity = simplifyBitwise(words, term);
        if (identity) return identity;
        if (this.commutative.has(turned)) return byBits(words, term, turned, args);
        this.commutative.add(term);
        return undefined;
      }
      case "udiv":
      case "urem": {
        const divisor = words.value(y) ?? 0n;
        if (divisor === 0n || (divisor & (divisor - 1n)) !== 0n) return undefined;
        const exponent = divisor.toString(2).length - 1;
        const result =
          operator === "udiv"
            ? words.slice(x, exponent)
            : words.make("and", x, words.literal(divisor - 1n, width));
        return { term: result, why: by("bv.halve", term, words.int(exponent)) };
      }
      case "ult":
        return x === y ? { term: FALSE, why: by("bv.meaning", term) } : undefined;
      default:
        return undefined;
    }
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
    const [operator, width] = [words.operator(term), words.width(term)];
    if (operator !== "ult" && operator !== "bit" && width === 0) return undefined;
    const operands = terms
      .args(term)
      .map((arg) => ({ value: words.value(arg) ?? terms.value(arg).num, width: words.width(arg) }));
    if (operator === "bit" && operands[1].value < 0n) return undefined;
    const result = calculate(operator, operands, width);
    if (typeof result === "boolean")
      return { term: result ? TRUE : FALSE, why: by(operator === "ult" ? "bv.meaning" : "bv.value", term) };
    if (["and", "or", "xor", "repeat"].includes(operator))
      return byBits(words, term, words.literal(result, width), []);
    return this.wrapped(term, "bv.meaning", result);
  }

  /** `rule` says that the word is some constant Int term, which comes to `value`. */
  private wrapped(word: Term, rule: string, value: bigint): Rewrite {
    const width = this.words.width(word);
    const { sum, why } = this.algebra.wrapped(() => by(rule, word), single(UNIT, value), width);
    return { term: this.words.literal(constantOf(sum)!, width), why };
  }

  private equation(equation: Term): Step | undefined {
    const { words } = this;
    const { terms } = words;
    const [x, y] = terms.args(equation);
    if (x === y || (words.isLiteral(x) && words.isLiteral(y)))
      return { term: x === y ? TRUE : FALSE, why: by("bv.meaning", equation) };
    const [choice, literal] = words.isLiteral(x) ? [y, x] : [x, y];
    if (terms.op(choice) === Op.Ite && words.isLiteral(literal)) {
      const [condition, a, b] = terms.args(choice);
      if (words.isLiteral(a) && words.isLiteral(b) && a !== b) {
        const result = a === literal ? condition : b === literal ? terms.make(Op.Not, condition) : FALSE;
        return byBits(words, equation, result, [condition]);
      }
    }
    return final(this.algebra.balance(equation));
  }

  private pairs(distinct: Term): Rewrite {
    const { terms } = this.words;
    const [x, others] = terms.args(terms.arg(distinct, 0));
    const why = by("bv.pairs", distinct);
    const [y, rest] = terms.args(others);
    const differ = terms.make(Op.Not, terms.make(Op.Eq, x, y));
    if (terms.op(rest) !== Op.Cons) return { term: differ, why };
    const [first, second] = [terms.make(Op.Cons, x, rest), others].map((list) =>
      terms.make(Op.Distinct, list),
    );
    return { term: terms.make(Op.And, differ, terms.make(Op.And, first, second)), why };
  }
}
