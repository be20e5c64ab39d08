import { FALSE_LITERAL, type Literal, negate, positive, TRUE_LITERAL } from "../../../sat/literal.js";
import type { Source } from "../../../sat/log.js";
import { SatSolver } from "../../../sat/solver.js";

/** A whole number: the sum of the weights of the true literals. `TRUE_LITERAL` has the constant. */
export type Weighted = ReadonlyMap<Literal, bigint>;

const UNPROVED: Source = {
  refute() {
    throw new Error("a search for small values writes no proof");
  },
};

/** Adds to the weight of a literal. */
export function addWeight(sum: Map<Literal, bigint>, literal: Literal, weight: bigint): void {
  if (literal === FALSE_LITERAL) return;
  const total = (sum.get(literal) ?? 0n) + weight;
  if (total === 0n) sum.delete(literal);
  else sum.set(literal, total);
}

/** Clauses for gates and for weighted sums, by Warners' columns of adders. They serve only to find models. */
export class Adders {
  readonly solver: SatSolver;
  private readonly conjunctions = new Map<string, Literal>();
  /** No clause is longer. */
  private readonly clause = new Int32Array(4);

  constructor(private readonly poll: (work: number) => void) {
    this.solver = new SatSolver(undefined, poll);
  }

  input(): Literal {
    return positive(this.solver.newVariable(false));
  }

  require(...literals: Literal[]): void {
    const { clause } = this;
    let size = 0;
    this.poll(1);
    for (let i = 0; i < literals.length; i++) {
      if (literals.includes(negate(literals[i]))) return;
      if (literals.indexOf(literals[i]) === i) clause[size++] = literals[i];
    }
    this.solver.add(clause, size, UNPROVED);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) [a, b] = [b, a];
    if (a === TRUE_LITERAL || a === b) return b;
    if (a === FALSE_LITERAL || a === negate(b)) return FALSE_LITERAL;
    let gate = this.conjunctions.get(`${a} ${b}`);
    if (gate === undefined) {
      this.conjunctions.set(`${a} ${b}`, (gate = this.input()));
      this.require(negate(gate), a);
      this.require(negate(gate), b);
      this.require(gate, negate(a), negate(b));
    }
    return gate;
  }

  or(a: Literal, b: Literal): Literal {
    return negate(this.and(negate(a), negate(b)));
  }

  choice(condition: Literal, then: Literal, otherwise: Literal): Literal {
    return this.or(this.and(condition, then), this.and(negate(condition), otherwise));
  }

  isZero(sum: Weighted): Literal {
    const { digits, offset } = this.binary(sum);
    if (offset > 0n || -offset >> BigInt(digits.length) > 0n) return FALSE_LITERAL;
    const matches = digits.map((digit, i) => ((-offset >> BigInt(i)) & 1n ? digit : negate(digit)));
    return matches.reduce((a, b) => this.and(a, b), TRUE_LITERAL);
  }

  isNatural(sum: Weighted): Literal {
    const { digits, offset } = this.binary(sum);
    if (offset >= 0n) return TRUE_LITERAL;
    if (-offset >> BigInt(digits.length) > 0n) return FALSE_LITERAL;
    const reaches = (below: Literal, digit: Literal, i: number): Literal =>
      (-offset >> BigInt(i)) & 1n ? this.and(digit, below) : this.or(digit, below);
    return digits.reduce(reaches, TRUE_LITERAL);
  }

  /** The same number, with as few literals as binary digits need. */
  compact(sum: Weighted): Weighted {
    const span = [...sum].reduce(
      (total, [literal, weight]) => total + (literal === TRUE_LITERAL ? 0n : weight < 0n ? -weight : weight),
      0n,
    );
    if (sum.size <= span.toString(2).length + 1) return sum;
    const { digits, offset } = this.binary(sum);
    const result = new Map<Literal, bigint>();
    addWeight(result, TRUE_LITERAL, offset);
    digits.forEach((digit, i) => addWeight(result, digit, 1n << BigInt(i)));
    return result;
  }

  /** The sum as `offset` plus a natural number, whose digits begin with the lowest. */
  private binary(sum: Weighted): { digits: Literal[]; offset: bigint } {
    const columns: Literal[][] = [];
    let offset = 0n;
    for (const [literal, weight] of sum) {
      if (literal === TRUE_LITERAL || weight < 0n) offset += weight;
      if (literal === TRUE_LITERAL) continue;
      for (let rest = weight < 0n ? -weight : weight, i = 0; rest > 0n; rest >>= 1n, i++)
        if (rest & 1n) (columns[i] ??= []).push(weight < 0n ? negate(literal) : literal);
    }
    const digits: Literal[] = [];
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i] ?? [];
      let next = 0;
      for (; next + 1 < column.length; next += 3) {
        const [a, b, c] = [column[next], column[next + 1], column[next + 2]];
        const [digit, carry] = this.add(a, b, c ?? FALSE_LITERAL);
        (columns[i + 1] ??= []).push(carry);
        if (c === undefined) column.push(FALSE_LITERAL);
        column.push(digit);
      }
      digits.push(column[next] ?? FALSE_LITERAL);
    }
    return { digits, offset };
  }

  /** A full adder. */
  private add(a: Literal, b: Literal, c: Literal): [digit: Literal, carry: Literal] {
    const [digit, carry] = [this.input(), this.input()];
    for (const flip of [(literal: Literal): Literal => literal, negate]) {
      const [x, y, z, sum, more] = [a, b, c, digit, carry].map(flip);
      this.require(x, y, z, negate(sum));
      for (const [p, q, r] of [
        [x, y, z],
        [y, z, x],
        [z, x, y],
      ]) {
        this.require(p, q, negate(more));
        this.require(p, q, negate(r), sum);
        this.require(negate(p), sum, more);
      }
    }
    return [digit, carry];
  }
}
