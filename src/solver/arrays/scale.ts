import { integer } from "../../checker/kernel/rational.js";
import { INT, type Sort } from "../../checker/kernel/sorts.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { bitVectorLiteral } from "../../checker/smtlib/bit-vectors.js";
import { by, type ProofNode } from "../proof/node.js";

/** A sort whose values are integers in their order: Int, or bit-vectors without a sign. */
export class Scale {
  private constructor(
    private readonly terms: Terms,
    /** 0 for Int. */
    private readonly width: number,
  ) {}

  static of(terms: Terms, sort: Sort): Scale | undefined {
    const width = terms.sorts.width(sort);
    return sort === INT || width > 0 ? new Scale(terms, width) : undefined;
  }

  /** Its least number, and the least above all of them, if it has such. */
  get ends(): [bigint, bigint] | [] {
    return this.width === 0 ? [] : [0n, 1n << BigInt(this.width)];
  }

  /** Whether the sort has a value for the number. */
  has(number: bigint): boolean {
    return this.width === 0 || BigInt.asUintN(this.width, number) === number;
  }

  /** The number that a literal stands for. */
  valueOf(literal: Term): bigint | undefined {
    const { terms } = this;
    const numeral = terms.familyName(literal) === "bv.of" ? terms.arg(literal, 0) : literal;
    const number = terms.op(numeral) === Op.Numeral ? terms.value(numeral).num : undefined;
    return number !== undefined && this.has(number) ? number : undefined;
  }

  literal(number: bigint): Term {
    const { terms, width } = this;
    return width === 0 ? terms.numeral(integer(number), INT) : bitVectorLiteral(terms, number, width);
  }

  /** The Int term for a value, which `fold` works out for a literal. */
  number(term: Term): Term {
    return this.width === 0 ? term : this.terms.make(familyOp("bv.nat"), term);
  }

  less(a: Term, b: Term): Term {
    return this.terms.make(this.width === 0 ? Op.Lt : familyOp("bv.ult"), a, b);
  }

  /** For a comparison or an equation that `fold` does not decide: proves it equal to the same of the two numbers. */
  meaning(atom: Term): ProofNode {
    return by(this.width === 0 ? "eq_refl" : "bv.meaning", atom);
  }
}
