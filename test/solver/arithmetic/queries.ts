import { seeded } from "../../support/random.js";

const DECLARATIONS = `
  (declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const w Int)
  (declare-const r Real) (declare-const s Real) (declare-const t Real)
  (declare-const p Bool) (declare-const q Bool)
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
  "machine words": (random) => {
    const modulus = () => 2n ** BigInt(random.pick([1, 3, 4, 8, 32, 64]));
    const term = (depth) =>
      depth === 0
        ? random.pick(["x", "y", `${random.pick([0, 1, 8, 24])}`])
        : random.pick([
            () => `(mod ${term(depth - 1)} ${modulus()})`,
            () => `(mod (${random.pick(["+", "-"])} ${term(depth - 1)} ${term(0)}) ${modulus()})`,
            () => `(div ${term(depth - 1)} ${modulus()})`,
            () => `(* ${random.pick([2, 3, 16])} ${term(depth - 1)})`,
          ])();
    return `(${random.pick(["=", "=", "<", "distinct"])} ${term(2)} ${term(random.below(2))})`;
  },
};

/** Atoms that the solver may leave undecided. */
const OPEN_FAMILIES = {
  "integer products": (random) => compare(random, () => polynomial(random, ["x", "y", "z", "2", "(- 1)"], 2)),
  "real products": (random) => compare(random, () => polynomial(random, ["r", "s", "t", "1.0", "0.5"], 2)),
  "mixed products": (random) =>
    compare(random, () => polynomial(random, ["r", "(to_real x)", "(to_real (* x y))", "(/ s r)", "2.0"], 2)),
  "unknown divisors": (random) => {
    const part = () => polynomial(random, ["x", "y", "z", "1"], 1);
    const side = () =>
      random.pick([part(), `(${random.pick(["div", "mod"])} ${part()} ${random.pick(["y", "z", "3"])})`]);
    return compare(random, side);
  },
  "products under functions": (random) => {
    const part = () => polynomial(random, ["x", "y", "(f x)", "(ite p y 1)", "1"], 1);
    return compare(random, () => random.pick([part(), `(f ${part()})`]));
  },
  "integer quantifiers": (random) =>
    quantified(random, "Int", ["x", "y", "(f x)"], (leaf) =>
      random.pick([sum(random, leaf), leaf(), `(${random.pick(["div", "mod"])} (+ ${leaf()} ${leaf()}) 3)`]),
    ),
  "real quantifiers": (random) =>
    quantified(random, "Real", ["r", "s"], (leaf) =>
      random.pick([sum(random, leaf, ".0"), leaf(), leaf(), `(to_real (to_int ${leaf()}))`]),
    ),
};

/** Formulas that there is something to simplify in. */
const SIMPLIFIABLE_FAMILIES = {
  definitions: (random) => {
    const number = (depth) =>
      depth === 0
        ? random.pick([...INTEGERS, "0", "1"])
        : random.pick([
            () => `(${random.pick(["+", "-"])} ${number(depth - 1)} ${number(0)})`,
            () => `(ite ${formula(depth - 1)} ${number(depth - 1)} ${number(0)})`,
            () => `(f ${number(0)})`,
            () => number(0),
          ])();
    const formula = (depth) =>
      depth === 0
        ? random.pick(["p", "q", "(not p)", "true", "false", compare(random, () => number(0))])
        : `(${random.pick(["and", "or", "=>", "xor", "=", "ite p"])} ${formula(depth - 1)} ${formula(0)})`;
    return random.pick([
      () => `(= ${random.pick(INTEGERS)} ${number(2)})`,
      () => `(= (- ${number(0)} ${number(0)}) 1)`,
      () => `(not (not (= ${formula(1)} q)))`,
      () => `(distinct ${number(0)} ${number(1)} 2)`,
      () => compare(random, () => number(1)),
      () => formula(2),
    ])();
  },
  tables: (random) => {
    const table = (depth) =>
      depth === 0 || random.chance(0.3)
        ? random.pick(["0", "1", "2", "3", random.pick(["1", "x", "(+ x 1)"])])
        : `(ite ${random.pick(["p", "q", `(= ${table(depth - 1)} 1)`, "(< x y)"])} ${table(depth - 1)} ${table(depth - 1)})`;
    return compare(random, () => table(3));
  },
  cases: (random) => {
    const names = random.pick([INTEGERS, REALS, ["r", "(to_real x)", "(to_real y)"]]);
    const offset = () => numeral(random.between(-2, 2), names === INTEGERS ? "" : ".5");
    const link = (a, b) => `(${random.pick(["<=", "<", "=", "<="])} (- ${a} ${b}) ${offset()})`;
    const [from, to] = [random.pick(names), random.pick(names)];
    const path = (via = random.pick(names)) =>
      random.pick([
        link(from, to),
        `(and ${link(from, via)} ${link(via, to)})`,
        `(not (or q (not ${link(from, to)})))`,
      ]);
    const step = () => `(+ ${to} ${offset()})`;
    return random.pick([
      () => `(or (or ${path()} ${path()}) ${path()})`,
      () => `(not (and (not ${path()}) (not ${path()})))`,
      () => `(ite p ${path()} ${path()})`,
      () => `(and (=> (not (not q)) ${path()}) (or q ${path()}))`,
      () => `(< ${from} (ite p ${step()} (ite ${link(from, to)} ${step()} ${to})))`,
      () => `(= ${offset()} (ite (< ${from} ${to}) ${to} ${from}))`,
      () => link(from, to),
    ])();
  },
};

function polynomial(random, leaves, depth) {
  if (depth === 0 || random.chance(0.25)) return random.pick(leaves);
  const part = () => polynomial(random, leaves, depth - 1);
  return `(${random.pick(["*", "*", "+", "-"])} ${part()} ${part()})`;
}

function quantified(random, sort, parameters, side) {
  const bound = ["i", "j"].slice(0, random.between(1, 2));
  const atom = () => compare(random, () => side(() => random.pick([...bound, ...bound, ...parameters])));
  if (random.chance(0.3)) return compare(random, () => side(() => random.pick(parameters)));
  const body = `(${random.pick(["and", "or", "or"])} ${atom()} ${atom()})`;
  return bound.reduce(
    (inner, name) => `(${random.pick(["forall", "exists"])} ((${name} ${sort})) ${inner})`,
    body,
  );
}

const compare = (random, side) => `(${random.pick(COMPARISONS)} ${side()} ${side()})`;

function sum(random, leaf, suffix = "") {
  const parts = Array.from({ length: random.between(1, 2) }, () => {
    return `(* ${numeral(random.between(-9, 9), suffix)} ${leaf()})`;
  });
  return `(+ ${parts.join(" ")} ${numeral(random.between(-12, 12), suffix)})`;
}

export const FAMILY_NAMES = Object.keys(FAMILIES);
export const OPEN_FAMILY_NAMES = Object.keys(OPEN_FAMILIES);
export const SIMPLIFIABLE_FAMILY_NAMES = Object.keys(SIMPLIFIABLE_FAMILIES);

export function randomQuery(family, seed) {
  const random = seeded(seed);
  const atom = () => (FAMILIES[family] ?? OPEN_FAMILIES[family] ?? SIMPLIFIABLE_FAMILIES[family])(random);
  const clause = () => (random.chance(0.6) ? atom() : `(or ${atom()} (not ${atom()}))`);
  const most = family.endsWith("quantifiers")
    ? 4
    : family === "machine words" || family in OPEN_FAMILIES
      ? 8
      : 14;
  return query(...Array.from({ length: random.between(3, most) }, clause));
}
