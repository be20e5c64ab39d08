import { seeded } from "../support/random.js";

const DECLARATIONS = `
  (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w Int)
  (declare-const r Real) (declare-const s Real) (declare-const t Real)
  (declare-fun f (Int) Int) (declare-fun g (Real) Real)`;

export const query = (...assertions) =>
  `${DECLARATIONS} ${assertions.map((assertion) => `(assert ${assertion})`).join("\n")} (check-sat)`;

const INTEGERS = ["x", "y", "z", "w"];
const REALS = ["r", "s", "t"];
const COMPARISONS = ["<=", "<", ">=", ">", "=", "distinct"];

const numeral = (n, suffix = "") => (n < 0 ? `(- ${-n}${suffix})` : `${n}${suffix}`);

/** Each family makes one random atom. */
const FAMILIES = {
  "unit inequalities": (random) => {
    const unit = () => random.pick([random.pick(INTEGERS), `(- ${random.pick(INTEGERS)})`]);
    return `(${random.pick(COMPARISONS)} (+ ${unit()} ${unit()}) ${numeral(random.between(-3, 3))})`;
  },
  differences: (random) => {
    const names = random.pick([INTEGERS, INTEGERS, REALS]);
    const side = random.chance(0.7) ? `(- ${random.pick(names)} ${random.pick(names)})` : random.pick(names);
    return `(${random.pick(COMPARISONS)} ${side} ${numeral(random.between(-3, 3))})`;
  },
  reals: (random) => compare(random, () => sum(random, () => random.pick(REALS), ".0")),
  integers: (random) => compare(random, () => sum(random, () => random.pick(INTEGERS))),
  "large numbers": (random) =>
    compare(random, () => sum(random, () => random.pick(REALS), random.pick([".0", "00000000000000007.5"]))),
  "integers and reals": (random) =>
    compare(random, () => sum(random, () => random.pick([...REALS, "(to_real x)", "(to_real y)"]), ".5")),
  functions: (random) => {
    const term = (depth) =>
      depth === 0 || random.chance(0.4)
        ? random.pick(["x", "y", "0", "1"])
        : random.pick([`(f ${term(depth - 1)})`, `(f ${term(depth - 1)})`, `(+ ${term(depth - 1)} 1)`]);
    return compare(random, () => term(2));
  },
  operators: (random) => {
    const divisor = () => numeral(random.between(-3, 4));
    const leaf = () => random.pick(["x", "y", numeral(random.between(-5, 5))]);
    const term = () =>
      random.pick([
        leaf(),
        `(div ${leaf()} ${divisor()})`,
        `(mod (+ x ${leaf()}) ${divisor()})`,
        `(abs (- ${leaf()} y))`,
        `(to_int (/ (+ r ${leaf()}) ${divisor()}))`,
        `(ite (is_int (* 2 r)) ${leaf()} ${leaf()})`,
      ]);
    return compare(random, term);
  },
};

const compare = (random, side) => `(${random.pick(COMPARISONS)} ${side()} ${side()})`;

function sum(random, leaf, suffix = "") {
  const parts = Array.from({ length: random.between(1, 2) }, () => {
    return `(* ${numeral(random.between(-9, 9), suffix)} ${leaf()})`;
  });
  return `(+ ${parts.join(" ")} ${numeral(random.between(-12, 12), suffix)})`;
}

export const FAMILY_NAMES = Object.keys(FAMILIES);

export function randomQuery(family, seed) {
  const random = seeded(seed);
  const atom = () => FAMILIES[family](random);
  const clause = () => (random.chance(0.6) ? atom() : `(or ${atom()} (not ${atom()}))`);
  return query(...Array.from({ length: random.between(3, 14) }, clause));
}
