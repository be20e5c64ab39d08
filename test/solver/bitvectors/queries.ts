// Random queries about bit-vectors, in the operators that z3 4.8 has.
import { seeded } from "../../support/random.js";

const LIGHT = "bvand bvor bvxor bvnand bvnor bvxnor bvadd bvadd bvadd bvsub bvsub".split(" ");
const SHIFTS = ["bvshl", "bvlshr", "bvashr"];
const HEAVY = "bvmul bvmul bvmul bvudiv bvurem bvsdiv bvsrem bvsmod".split(" ");
const RELATIONS = "= = = distinct bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge".split(" ");

/**
 * `widest` bounds the bit-vectors' width, and `heaviest` that of products and quotients of unknowns. `mixed` brings in
 * integers, and `opaque` functions and arrays.
 */
export function randomQuery(seed, { widest, heaviest = 6, mixed = false, opaque = false }) {
  const random = seeded(seed);
  const declarations = new Map();
  const made = new Map();
  const sort = (width) => `(_ BitVec ${width})`;
  const declared = (name, signature) => (declarations.set(name, `(declare-fun ${name} ${signature})`), name);
  const base = random.between(1, widest);

  function literal(width) {
    const ones = (1n << BigInt(width)) - 1n;
    const power = 1n << BigInt(random.below(width));
    const noise = BigInt(`0b${Array.from({ length: width }, () => random.below(2)).join("")}`);
    const value = random.pick([0n, 1n, ones, power, power - 1n, BigInt(random.below(width + 2)), noise]);
    return `(_ bv${value & ones} ${width})`;
  }

  function array(width, depth) {
    const name = declared(`a${random.below(2)}_${width}`, `() (Array ${sort(base)} ${sort(width)})`);
    if (depth <= 0 || random.chance(0.4)) return name;
    if (random.chance(0.2)) return `(ite ${formula(depth - 1)} ${name} ${array(width, depth - 1)})`;
    return `(store ${array(width, depth - 1)} ${vector(base, depth - 1)} ${vector(width, depth - 1)})`;
  }

  function number(depth) {
    if (depth <= 0) return random.pick([declared("n", "() Int"), `${random.below(20)}`]);
    return random.chance(0.7)
      ? `(bv2nat ${vector(base, depth - 1)})`
      : `(+ ${number(depth - 1)} ${number(0)})`;
  }

  function compound(width, depth) {
    const same = () => vector(width, depth - 1);
    const part = random.between(1, width);
    const wider = Math.min(widest, width + random.below(width + 1));
    const low = random.below(wider - width + 1);
    return random.pick([
      () => `(${random.pick(LIGHT)} ${same()} ${same()})`,
      () => `(${random.pick(LIGHT)} ${same()} ${same()})`,
      () => `(${random.pick(LIGHT)} ${same()} ${literal(width)})`,
      () => `(${random.pick(["bvnot", "bvneg"])} ${same()})`,
      () => `(${random.pick(SHIFTS)} ${same()} ${width <= 32 ? same() : literal(width)})`,
      () => `(${random.pick(SHIFTS)} ${same()} ${literal(width)})`,
      () =>
        width <= heaviest
          ? `(${random.pick(HEAVY)} ${same()} ${same()})`
          : `(bvmul ${same()} (_ bv6 ${width}))`,
      () => `(${random.pick(HEAVY)} ${width <= heaviest ? same() : literal(width)} ${literal(width)})`,
      () => `((_ ${random.pick(["rotate_left", "rotate_right"])} ${random.below(width)}) ${same()})`,
      () => `((_ ${random.pick(["zero_extend", "sign_extend"])} ${width - part}) ${vector(part, depth - 1)})`,
      () => `((_ extract ${low + width - 1} ${low}) ${vector(wider, depth - 1)})`,
      () =>
        part === width ? same() : `(concat ${vector(part, depth - 1)} ${vector(width - part, depth - 1)})`,
      () => (width % part === 0 ? `((_ repeat ${width / part}) ${vector(part, depth - 1)})` : same()),
      () => `(ite ${formula(depth - 1)} ${same()} ${same()})`,
      ...(mixed ? [() => `((_ int2bv ${width}) ${number(depth - 1)})`] : []),
      ...(opaque
        ? [
            () => `(${declared(`f${width}`, `(${sort(base)}) ${sort(width)}`)} ${vector(base, depth - 1)})`,
            () => `(select ${array(width, depth - 1)} ${vector(base, depth - 1)})`,
            () => `(select ${array(width, depth - 1)} ${vector(base, 0)})`,
          ]
        : []),
    ])();
  }

  /** Terms come up again and again, which gives the rewriter something to cancel. */
  function vector(width, depth) {
    const earlier = made.get(width) ?? [];
    if (earlier.length > 0 && random.chance(0.2)) return random.pick(earlier);
    if (depth <= 0)
      return random.chance(0.2)
        ? literal(width)
        : declared(`x${random.below(2)}_${width}`, `() ${sort(width)}`);
    const term = compound(width, depth);
    if (term.length < 200) made.set(width, [...earlier, term]);
    return term;
  }

  function formula(depth) {
    if (mixed && random.chance(0.3))
      return `(${random.pick(["=", "<", "<="])} ${number(depth)} ${number(depth)})`;
    if (opaque && random.chance(0.05)) return `(= ${array(base, depth)} ${array(base, depth)})`;
    if (depth > 0 && random.chance(0.2))
      return `(${random.pick(["and", "or", "=>", "xor", "="])} ${formula(depth - 1)} (not ${formula(depth - 1)}))`;
    return `(${random.pick(RELATIONS)} ${vector(base, depth)} ${vector(base, random.below(depth + 1))})`;
  }

  const assertions = Array.from(
    { length: random.between(3, 8) },
    () => `(assert ${formula(random.between(1, 3))})`,
  );
  return [...declarations.values(), ...assertions, "(check-sat)"].join("\n");
}
