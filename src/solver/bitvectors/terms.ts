import { integer } from "../../checker/kernel/rational.js";
import { INT } from "../../checker/kernel/sorts.js";
import { familyOp, Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { TooLarge } from "../preprocess/simplifier.js";

/** The widest bit-vector that the solver reasons about. The product of two is within the checker's digits. */
const MAX_WIDTH = 1 << 14;

/** Reads and makes terms over bit-vectors. An operator goes by its family's name without the `bv.`. */
export class BitVectorTerms {
  /** By symbol. */
  private readonly operators: string[] = [];
  private readonly numerals: Term[] = [];
  private readonly values = new Map<Term, bigint | undefined>();

  constructor(readonly terms: Terms) {}

  /** The empty string if the term's head is no operator on bit-vectors. */
  operator(term: Term): string {
    const { terms, operators } = this;
    const op = terms.op(term);
    while (operators.length <= op) {
      const { family, name } = terms.symbols[operators.length];
      operators.push(family !== undefined && name.startsWith("bv.") ? name.slice(3) : "");
    }
    return operators[op];
  }

  /** 0 for a term that is no bit-vector. */
  width(term: Term): number {
    return this.terms.sorts.width(this.terms.sort(term));
  }

  checkedWidth(term: Term): number {
    const width = this.width(term);
    if (width > MAX_WIDTH) throw new TooLarge(`a bit-vector is wider than ${MAX_WIDTH} bits`);
    return width;
  }

  /** The number that a literal is written with, which is in range once it has been rewritten. */
  value(term: Term): bigint | undefined {
    const { terms, values } = this;
    if (this.operator(term) !== "of") return undefined;
    if (!values.has(term)) {
      const number = terms.arg(term, 0);
      values.set(term, terms.op(number) === Op.Numeral ? terms.value(number).num : undefined);
    }
    return values.get(term);
  }

  isLiteral(term: Term): boolean {
    return this.value(term) !== undefined;
  }

  /** A numeral argument, such as a slice's offset. It is exact up to 2^53, and NaN if it is no numeral. */
  index(term: Term, position: number): number {
    const { terms } = this;
    const numeral = terms.arg(term, position);
    return terms.op(numeral) === Op.Numeral ? Number(terms.value(numeral).num) : NaN;
  }

  int(value: number | bigint): Term {
    if (typeof value === "bigint" || value < 0 || value > MAX_WIDTH)
      return this.terms.numeral(integer(BigInt(value)), INT);
    return (this.numerals[value] ??= this.int(BigInt(value)));
  }

  /** For an operator whose arguments fix its sort. */
  make(operator: string, ...args: Term[]): Term {
    return this.terms.make(familyOp(`bv.${operator}`), ...args);
  }

  sized(operator: string, width: number, ...args: Term[]): Term {
    return this.terms.member(familyOp(`bv.${operator}`), args, this.terms.sorts.bitVector(width));
  }

  literal(value: bigint, width: number): Term {
    return this.sized("of", width, this.int(BigInt.asUintN(width, value)));
  }

  /** `width` bits of `vector`, from `offset` up. Those that it does not have are 0. */
  slice(vector: Term, offset: number | bigint, width = this.width(vector)): Term {
    return this.sized("extract", width, this.int(offset), vector);
  }

  bit(vector: Term, index: number): Term {
    return this.make("bit", vector, this.int(index));
  }

  sign(vector: Term): Term {
    return this.bit(vector, this.width(vector) - 1);
  }
}
