import { INT } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../../checker/kernel/terms.js";
import { Rewriter } from "../../preprocess/rewriter.js";
import type { Poll, RewriteRules, Step } from "../../preprocess/simplifier.js";
import { by, type Fact, lazily, type ProofNode } from "../../proof/node.js";
import { carried, congruence, evaluated, followedBy, type Rewrite } from "../../proof/rewrites.js";
import { meaningOf, power } from "../meaning.js";
import { constantOf, plus, single, type Sum, times, UNIT, unknowns } from "../sum.js";
import type { BitVectorTerms } from "../terms.js";
import { learnRanges } from "./assertions.js";
import { boundary, inHalves } from "./bitwise.js";
import { divideByFields } from "./fields.js";
import { Laws } from "./laws.js";
import { leavesOf, type Numbers, taken } from "./numbers.js";
import type { Ranges } from "./ranges.js";
import type { Signedness } from "./signedness.js";
import { isTranslated, opaqueKind, wordRules } from "./words.js";

/** An Int term, and the theorem that it wraps to some bit-vector. */
interface Form {
  readonly number: Term;
  readonly proof: ProofNode;
}

/** A factor is wrapped round before it is multiplied once it has this many times the bits of its word. */
const LONGEST_FACTOR = 3;

/**
 * Rewrites formulas about bit-vectors into formulas about integers. Each word becomes `(bv.of a)` for a linear sum `a`,
 * unless it is an unknown or an opaque operation. It is wrapped round only where its value is read, and not even there if
 * its range fits. What is left of bit-vectors are the *leaves*: `bv.nat` or `bv.int` of those two kinds.
 */
export class Translation {
  readonly bv: BitVectorTerms;
  readonly numbers: Numbers;
  readonly laws: Laws;
  private readonly terms: Terms;
  private readonly divisions = new Set<string>();
  private readonly words: Rewriter;
  private readonly integers: Rewriter;

  constructor(
    readonly ranges: Ranges,
    private readonly signedness: Signedness,
    poll: Poll,
  ) {
    const { bv, terms } = (this.numbers = ranges.numbers);
    [this.bv, this.terms] = [bv, terms];
    this.laws = new Laws(bv);
    const inScope = (term: Term): boolean => isTranslated(bv, term);
    const rules = wordRules(bv);
    const { constant, unfold, slice, bitwiseIdentity } = rules;
    const own: RewriteRules = {
      operator: (term) => this.operator(term),
      arithmetic: (term) => this.arithmetic(term),
      equation: (term) => this.equation(term),
    };
    // Ranges and cuts bring new literals to light.
    const late: RewriteRules = { unfold, constant, slice, bitwiseIdentity, cut: (term) => this.cut(term) };
    this.words = new Rewriter(terms, [rules], poll, inScope);
    this.integers = new Rewriter(terms, [own, late], poll, inScope);
  }

  normal(term: Term): Rewrite {
    const simplified = this.words.normal(term);
    return followedBy(simplified, this.integers.normal(simplified.term));
  }

  fact({ formula, proof }: Fact): Fact {
    return carried(proof, this.normal(formula));
  }

  /** The same for a formula about leaves, whose words must stay as they are. */
  lemma(fact: Fact): Fact {
    return this.integers.fact(fact);
  }

  /** Whether a conversion, or a division by a constant, stays as it is. */
  isLeaf(number: Term): boolean {
    return this.integers.normal(number).term === number;
  }

  /** An Int term that wraps to the bit-vector. */
  numberOf(vector: Term): Term {
    return this.form(this.normal(vector).term).number;
  }

  /** For a word in normal form. */
  form(vector: Term): Form {
    const { bv } = this;
    if (bv.operator(vector) === "of")
      return { number: this.terms.arg(vector, 0), proof: by("eq_refl", vector) };
    const kind = this.signedness.isSigned(vector) ? "int" : "nat";
    return { number: bv.make(kind, vector), proof: by(`bv.of_${kind}`, vector) };
  }

  private operator(term: Term): Step | undefined {
    const { bv, terms } = this;
    const operator = bv.operator(term);
    const [x, y, z] = terms.args(term);
    const of = (number: Term, proof: ProofNode): Rewrite => ({ term: this.wrap(number, term), proof });
    const withForms = (op: Op): Rewrite => {
      const [a, b] = [this.form(x), this.form(y)];
      return of(terms.make(op, a.number, b.number), by(`bv.of_${operator}`, a.proof, b.proof));
    };
    const signed = (result: Term): Rewrite => ({ term: result, proof: by("bv.signed", term) });
    const int = (vector: Term): Term => bv.make("int", vector);
    const meaning = (): Rewrite => {
      const { number, proof } = meaningOf(bv, term)!;
      return of(number, proof);
    };
    if (terms.op(term) === Op.Ite) return bv.width(term) > 0 ? this.choice(term, x, [y, z]) : undefined;
    // prettier-ignore
    switch (operator) {
      case "of": return this.reduced(term);
      case "nat": case "int": return this.value(term);
      case "add": return withForms(Op.Add);
      case "sub": return withForms(Op.Sub);
      case "mul": return this.factors(term) ?? withForms(Op.Mul);
      case "not": return of(terms.make(Op.Sub, terms.make(Op.Neg, bv.int(1)), this.form(x).number), by("bv.of_not", this.form(x).proof));
      case "extract": return this.slice(term);
      case "concat": case "sign_extend": return meaning();
      case "udiv": case "urem": return bv.isLiteral(y) ? meaning() : this.noteDivision(x, y);
      case "ashr": return bv.isLiteral(y) && bv.value(y)! < bv.width(x) ? signed(this.wrap(terms.make(Op.Div, int(x), power(bv, Number(bv.value(y)))), term)) : undefined;
      case "ult": return this.unsigned(term, Op.Lt);
      case "slt": return signed(terms.make(Op.Lt, int(x), int(y)));
      case "bit": return bv.index(term, 1) === bv.width(x) - 1 ? signed(terms.make(Op.Lt, int(x), bv.int(0))) : undefined;
      default: return undefined;
    }
  }

  /** If the divisor is not 0, the law of a division bounds its results. */
  private noteDivision(x: Term, y: Term): undefined {
    const { divisions } = this;
    if (divisions.size === divisions.add(`${x} ${y}`).size) return;
    learnRanges(this.ranges, [this.lemma(this.laws.unsignedDivision(x, y))]);
  }

  private wrap(number: Term, like: Term): Term {
    return this.bv.sized("of", this.bv.width(like), number);
  }

  /** Coefficients go to the least magnitude, so that `x * -1` is small. A literal stays in its unsigned range. */
  private reduced(vector: Term): Rewrite | undefined {
    const { numbers } = this;
    const [width, given] = [this.bv.checkedWidth(vector), this.terms.arg(vector, 0)];
    const exact = numbers.sumOf(given);
    const least = new Map([...exact].map(([key, value]) => [key, -BigInt.asIntN(width, -value)]));
    const sum = times(least, 1n);
    const literal = constantOf(sum);
    const result = literal === undefined ? sum : single(UNIT, BigInt.asUintN(width, literal));
    const number = numbers.termOf(result);
    if (number === given) return undefined;
    const plan = (): ProofNode => {
      const excess = [...plus(exact, result, -1n)].map(
        ([key, value]) => [key, value >> BigInt(width)] as const,
      );
      return by("bv.wrap", by("eq_refl", vector), number, numbers.termOf(new Map(excess)));
    };
    return { term: this.wrap(number, vector), proof: lazily(plan) };
  }

  /** Of `bv.nat` or `bv.int`. */
  private value(conversion: Term): Rewrite | undefined {
    const { bv, terms } = this;
    const vector = terms.arg(conversion, 0);
    const { number, proof } = this.form(vector);
    if (number === conversion) return undefined;
    const width = bv.checkedWidth(vector);
    const wrapped = (dividend: Term): Term => terms.make(Op.Mod, dividend, power(bv, width));
    if (bv.operator(conversion) === "nat") return { term: wrapped(number), proof: by("bv.nat_of", proof) };
    const half = power(bv, width - 1);
    const term = terms.make(Op.Sub, wrapped(terms.make(Op.Add, number, half)), half);
    return { term, proof: by("bv.int_of", proof) };
  }

  /** Puts the factors of a product in order, and keeps their ranges from growing without end. */
  private factors(product: Term): Rewrite | undefined {
    const { bv, terms, numbers } = this;
    const [x, y] = terms.args(product);
    if (bv.isLiteral(x) || bv.isLiteral(y)) return undefined;
    const longest = 1n << BigInt(LONGEST_FACTOR * bv.width(product));
    const isLong = (factor: Term): boolean =>
      this.ranges.both(numbers.sumOf(this.form(factor).number))?.some(({ value }) => value > longest) ??
      false;
    const wrapped = (factor: Term): Rewrite =>
      isLong(factor)
        ? { term: this.wrap(bv.make("nat", factor), factor), proof: by("bv.of_nat", factor) }
        : { term: factor };
    if (isLong(x) || isLong(y)) return congruence(terms, product, [wrapped(x), wrapped(y)]);
    const isSorted = this.form(x).number <= this.form(y).number;
    return isSorted ? undefined : { term: bv.make("mul", y, x), proof: by("bv.commute", product) };
  }

  private slice(term: Term): Rewrite | undefined {
    const { bv, terms } = this;
    const [offset, vector] = [bv.index(term, 0), terms.arg(term, 1)];
    const end = offset + bv.width(term);
    if (offset >= bv.width(vector) || end <= 0) return undefined;
    const scaled = (number: Term): Term =>
      this.wrap(
        offset > 0
          ? terms.make(Op.Div, number, power(bv, offset))
          : terms.make(Op.Mul, power(bv, -offset), number),
        term,
      );
    // The bits above the word are 0, so only a slice that takes some must know its value.
    if (end > bv.width(vector))
      return {
        term: scaled(bv.make("nat", vector)),
        proof: by(offset > 0 ? "bv.meaning" : "bv.raised", term),
      };
    const { number, proof } = this.form(vector);
    return { term: scaled(number), proof: by(offset > 0 ? "bv.of_slice" : "bv.of_shift", term, proof) };
  }

  private choice(ite: Term, condition: Term, branches: readonly Term[]): Rewrite {
    const { terms, numbers } = this;
    const forms = branches.map((branch) => this.form(branch));
    const number = terms.make(Op.Ite, condition, ...forms.map((form) => form.number));
    const term = this.wrap(number, ite);
    const plan = (): ProofNode => {
      const wrapping = terms.lambda(INT, this.wrap(terms.variable(0, INT), ite));
      return numbers.byCases(terms.make(Op.Eq, ite, term), condition, (side, known) => {
        const back = by("cong", by("eq_symm", taken(side, known, number)), wrapping);
        return by("eq_trans", taken(side, known, ite), forms[side].proof, back);
      });
    };
    return { term, proof: lazily(plan) };
  }

  private unsigned(atom: Term, op: Op): Rewrite {
    const values = this.terms.args(atom).map((side) => this.bv.make("nat", side));
    return { term: this.numbers.folder.fold(this.terms.make(op, ...values)), proof: by("bv.meaning", atom) };
  }

  /** Adds to both sides what leaves the fewest wraps: nothing, the half that makes values signed, or minus one side. */
  private equation(atom: Term): Rewrite | undefined {
    const { bv, terms, numbers, ranges } = this;
    const sides = terms.args(atom);
    if (terms.op(atom) !== Op.Eq || bv.width(sides[0]) === 0) return undefined;
    const forms = sides.map((side) => this.form(side));
    const [a, b] = forms.map(({ number }) => numbers.sumOf(number));
    const size = 1n << BigInt(bv.checkedWidth(sides[0]));
    const half = single(UNIT, size / 2n);
    const wraps = (offset: Sum): number =>
      [a, b].filter((sum) => !ranges.window(plus(sum, offset), size)).length;
    const hasSign = [a, b].flatMap(leavesOf).some((leaf) => bv.operator(leaf) === "int");
    const plain = (hasSign ? wraps(half) <= wraps(new Map()) : wraps(half) < wraps(new Map()))
      ? half
      : undefined;
    const moved = plus(half, b, -1n);
    const cancels = unknowns(plus(a, b, -1n)) < new Set([a, b].flatMap(leavesOf)).size;
    const offset = wraps(moved) === 0 || cancels ? moved : plain;
    if (!offset) return this.unsigned(atom, Op.Eq);

    const [c, d] = [a, b].map((sum) => numbers.termOf(plus(sum, offset)));
    const [u, v] = [c, d].map((number) => this.wrap(number, sides[0]));
    const difference = by("bv.of_sub", forms[0].proof, forms[1].proof);
    const after = by("bv.of_sub", by("eq_refl", u), by("eq_refl", v));
    const same = by(
      "eq_trans",
      by("bv.wrap", difference, terms.make(Op.Sub, c, d), bv.int(0)),
      by("eq_symm", after),
    );
    const equation = terms.make(Op.Eq, u, v);
    return followedBy({ term: equation, proof: by("bv.move", same) }, this.unsigned(equation, Op.Eq));
  }

  private arithmetic(term: Term): Rewrite | undefined {
    const { terms, numbers } = this;
    const op = terms.op(term);
    if (op === Op.Div || op === Op.Mod) return divideByFields(this.ranges, term);
    if (op === Op.Ite) return this.decided(term);
    if (op !== Op.Eq && op !== Op.Lt) return undefined;
    const truth = terms.sort(terms.arg(term, 0)) === INT ? numbers.folder.fold(term) : term;
    return truth === TRUE || truth === FALSE ? evaluated(terms, term, truth) : undefined;
  }

  /** A choice by a comparison that the ranges decide, as they often do the sign of a word. */
  private decided(ite: Term): Rewrite | undefined {
    const { terms, numbers, ranges } = this;
    const [condition, first, second] = terms.args(ite);
    const [op, [a, b]] = [terms.op(condition), terms.args(condition)];
    if ((op !== Op.Lt && op !== Op.Eq) || terms.sort(a) !== INT) return undefined;
    const difference = plus(numbers.sumOf(a), numbers.sumOf(b), -1n);
    const [low, high] = [ranges.upper(times(difference, -1n)), ranges.upper(difference)];
    if (low && low.value < (op === Op.Lt ? 1n : 0n))
      return { term: second, proof: by("ite_else", numbers.denial(condition, low.proof), ite) };
    if (op === Op.Eq || !high || high.value >= 0n) return undefined;
    const holds = by("elim_notnot", numbers.denial(terms.make(Op.Not, condition), high.proof));
    return { term: first, proof: by("ite_then", holds, ite) };
  }

  private cut(term: Term): Rewrite | undefined {
    const { bv } = this;
    if (opaqueKind(bv, term) !== "bitwise") return undefined;
    const valueOf = (arg: Term): Sum => this.numbers.sumOf(this.integers.normal(bv.make("nat", arg)).term);
    const place = boundary(this.ranges, this.terms.args(term).map(valueOf), bv.width(term));
    return place === undefined ? undefined : inHalves(bv, term, place);
  }
}
