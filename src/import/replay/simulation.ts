import { mix, SEED } from "../../checker/kernel/nodes.js";
import { BOOL, INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";

/** What a term is in each world. A formula is 0 or 1. */
type Values = Float64Array;

/** What equivalent terms very likely share. */
export interface Signature {
  /** Of the values, or for a formula that is true in the first world, of those of its negation. */
  readonly hash: number;
  readonly isNegated: boolean;
  /** It has one value almost everywhere, so the hash says little. */
  readonly isFlat: boolean;
}

const truth = Number;
const quotient = (x: number, y: number): number => (y === 0 ? 0 : Math.sign(y) * Math.floor(x / Math.abs(y)));

// prettier-ignore
const OPERATIONS: Partial<Record<Op, (x: number, y: number, z: number) => number>> = {
  [Op.True]: () => 1, [Op.False]: () => 0, [Op.Not]: (x) => 1 - x,
  [Op.And]: (x, y) => x & y, [Op.Or]: (x, y) => x | y, [Op.Implies]: (x, y) => (1 - x) | y, [Op.Xor]: (x, y) => x ^ y,
  [Op.Eq]: (x, y) => truth(x === y), [Op.Ite]: (x, y, z) => (x ? y : z),
  [Op.Le]: (x, y) => truth(x <= y), [Op.Lt]: (x, y) => truth(x < y),
  [Op.Ge]: (x, y) => truth(x >= y), [Op.Gt]: (x, y) => truth(x > y),
  [Op.Add]: (x, y) => x + y, [Op.Sub]: (x, y) => x - y, [Op.Neg]: (x) => -x, [Op.Mul]: (x, y) => x * y,
  [Op.Divide]: (x, y) => (y === 0 ? 0 : x / y), [Op.Div]: quotient, [Op.Mod]: (x, y) => x - y * quotient(x, y),
  [Op.Abs]: (x) => Math.abs(x), [Op.ToReal]: (x) => x, [Op.ToInt]: (x) => Math.floor(x), [Op.IsInt]: (x) => truth(x % 1 === 0),
};

/** The same for numbers that differ only by rounding. */
const digest = (value: number): number =>
  (Math.abs(value) < 2 ** 20 ? value * 1024 + 0.37 : Math.log(Math.abs(value)) * 2 ** 20) | 0;

function scramble(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 16), 0x7feb352d);
  return Math.imul(hash ^ (hash >>> 15), 0x846ca68b) >>> 8;
}

/**
 * Evaluates terms in many pseudo-random worlds, to guess which are equivalent. It only guesses, so floating point will
 * do, and whatever it does not know is a random function of its arguments.
 */
export class Simulation {
  private readonly values = new Map<Term, Values>();
  private readonly numbers: number[];

  /** The unknowns take values near the `numerals`. */
  constructor(
    private readonly terms: Terms,
    numerals: readonly Term[],
  ) {
    this.numbers = [0, 1, ...numerals.map((numeral) => this.numberOf(numeral))];
  }

  /** Whether it knows what the term's head means. */
  interprets(term: Term): boolean {
    const op = this.terms.op(term);
    return op in OPERATIONS || ["query", "skolem"].includes(this.terms.symbols[op].kind);
  }

  /** An argument that has not been given before, such as the body of a quantifier, counts as a constant. */
  signature(term: Term): Signature {
    if (!this.values.has(term)) this.values.set(term, this.evaluate(term));
    const values = this.values.get(term)!;
    const isNegated = this.terms.sort(term) === BOOL && values[0] === 1;
    let [hash, unusual] = [this.terms.sort(term) as number, 0];
    for (const value of values) {
      hash = mix(hash, digest(isNegated ? 1 - value : value));
      if (value !== values[0]) unusual++;
    }
    return {
      hash,
      isNegated,
      isFlat: unusual < 2 || (this.terms.sort(term) === BOOL && unusual === heuristics.replay.worlds - 1),
    };
  }

  private evaluate(term: Term): Values {
    const { terms } = this;
    const op = terms.op(term);
    const { worlds } = heuristics.replay;
    const result = new Float64Array(worlds);
    if (op === Op.Numeral) return result.fill(this.numberOf(term));
    const args = terms.args(term).map((arg) => this.values.get(arg) ?? new Float64Array(worlds).fill(arg));
    const operation = OPERATIONS[op];
    const [x = result, y = x, z = x] = args;
    if (operation) {
      for (let world = 0; world < worlds; world++) result[world] = operation(x[world], y[world], z[world]);
      return result;
    }
    if (op === Op.Select) return result.map((_, world) => this.read(term, world, y[world]));
    return result.map((_, world) =>
      this.draw(
        term,
        world,
        args.reduce((hash, arg) => mix(hash, digest(arg[world])), mix(SEED, op)),
      ),
    );
  }

  /** Follows the stores and choices of an array down to the element at `index`. */
  private read(select: Term, world: number, index: number): number {
    const { terms, values } = this;
    const at = (array: Term, arg: number): number => values.get(terms.arg(array, arg))![world];
    for (let array = terms.arg(select, 0); ;) {
      if (terms.op(array) === Op.Ite) array = terms.arg(array, at(array, 0) ? 1 : 2);
      else if (terms.op(array) !== Op.Store)
        return this.draw(select, world, mix(digest(values.get(array)![world]), digest(index)));
      else if (at(array, 1) === index) return at(array, 2);
      else array = terms.arg(array, 0);
    }
  }

  /** A value of the term's sort. Worlds differ in how likely a formula is, and in how many values there are. */
  private draw(term: Term, world: number, key: number): number {
    const sort = this.terms.sort(term);
    const chance = scramble(mix(key, world));
    if (sort === BOOL) return truth(chance % 8 < [4, 1, 4, 7][world % 4]);
    const choice = chance % (1 + (world % heuristics.replay.choices));
    if (sort !== INT && sort !== REAL) return choice;
    const number = this.numbers[scramble(mix(mix(SEED, world), choice)) % this.numbers.length];
    const nudge = world % 5 < 2 ? 0 : ((chance >> 8) % 3) - 1;
    return sort === INT ? Math.round(number) + nudge : number + nudge / 2;
  }

  private numberOf(numeral: Term): number {
    const { num, den } = this.terms.value(numeral);
    return Number(num) / Number(den);
  }
}
