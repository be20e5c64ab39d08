import { expect, test } from "vitest";
import { checkText, rulesFrom } from "../support/checking.js";
import { seeded } from "../support/random.js";
import { parse } from "./reference.js";

const rules = rulesFrom("(rule (par (S) (t S)) (folded t) (known (= t (fold t))))");
const PRELUDE =
  "(declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-const p Bool) (declare-fun f (Int) Int)";
const write = (term) => (typeof term === "string" ? term : `(${term.map(write).join(" ")})`);

function fold(term) {
  const { printed, message } = checkText(PRELUDE, `(print (folded ${term}))`, { rules });
  if (printed.length === 0) throw new Error(message);
  return parse(printed[0])[0][1][2];
}

test.each([
  ["(+ 20 22)", "42"],
  ["(* 99999999999 99999999999)", "9999999999800000000001"],
  ["(div (- 7) 2)", "(- 4)"],
  ["(div 7 (- 2))", "(- 3)"],
  ["(div (- 7) (- 2))", "4"],
  ["(mod (- 7) (- 2))", "1"],
  ["(to_int (- 0.5))", "(- 1)"],
  ["(+ 0.1 0.2)", "0.3"],
  ["(/ 2 (- 6))", "(/ (- 1.0) 3.0)"],
  ["(div 1 0)", "(div 1 0)"],
  ["(mod 1 0)", "(mod 1 0)"],
  ["(/ 0.0 0.0)", "(/ 0.0 0.0)"],
  ["(= (div 1 0) (div 2 0))", "(= (div 1 0) (div 2 0))"],
  ["(- (* 2 (+ j i 1)) i)", "(+ (* 2 j) (+ i 2))"],
  ["(/ (+ x i) 2)", "(+ (* 0.5 x) (* 0.5 (to_real i)))"],
  ["(- (* i j) (* i j))", "0"],
  ["(f (+ 1 1))", "(f (+ 1 1))"],
  ["(ite (< 1 2) (+ i i) j)", "(* 2 i)"],
  ["(< (+ i j) (+ j i 1))", "true"],
  ["(<= (* 2 i) 1)", "(<= (* 2 i) 1)"],
  ["(or p (is_int 2.0))", "true"],
  ["(distinct 1 2 (- 3 2))", "false"],
  ["(distinct 1 i)", "(distinct 1 i)"],
])("%s folds to %s", (term, folded) => {
  expect(write(fold(term))).toBe(folded);
});

// An evaluator that shares nothing with fold. A number is a pair of bigints, not reduced, the second positive.
const sign = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));
const floor = (a, b) => (a >= 0n ? a / b : -((b - 1n - a) / b));
const euclid = (a, b) => (b > 0n ? floor(a, b) : -floor(a, -b));
const equal = (a, b) => (typeof a === "boolean" ? a === b : sign(a, b) === 0);

function evaluate(term, model) {
  if (typeof term === "string") {
    const [whole, decimals = ""] = term.split(".");
    return model[term] ?? [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
  }
  const [a, b, c] = term.slice(1).map((arg) => evaluate(arg, model));
  const whole = ([num, den]) => floor(num, den);
  const byZero = () => [whole(a) * 3n + model.atZero + BigInt(term[0].length), 1n];
  return {
    not: () => !a,
    and: () => a && b,
    or: () => a || b,
    "=>": () => !a || b,
    xor: () => a !== b,
    ite: () => (a ? b : c),
    "=": () => equal(a, b),
    distinct: () => !equal(a, b) && !equal(b, c) && !equal(a, c),
    "<": () => sign(a, b) < 0,
    "<=": () => sign(a, b) <= 0,
    ">": () => sign(a, b) > 0,
    ">=": () => sign(a, b) >= 0,
    "+": () => [a[0] * b[1] + b[0] * a[1], a[1] * b[1]],
    "-": () => (b ? [a[0] * b[1] - b[0] * a[1], a[1] * b[1]] : [-a[0], a[1]]),
    "*": () => [a[0] * b[0], a[1] * b[1]],
    "/": () => (b[0] === 0n ? byZero() : [a[0] * b[1] * b[0], a[1] * b[0] * b[0]]),
    div: () => (b[0] === 0n ? byZero() : [euclid(whole(a), whole(b)), 1n]),
    mod: () => (b[0] === 0n ? byZero() : [whole(a) - whole(b) * euclid(whole(a), whole(b)), 1n]),
    abs: () => [a[0] < 0n ? -a[0] : a[0], a[1]],
    to_real: () => a,
    to_int: () => [whole(a), 1n],
    is_int: () => a[0] % a[1] === 0n,
    f: () => [whole(a) ** 2n + 1n, 1n],
  }[term[0]]();
}

const GRAMMAR = {
  B: [
    "not B",
    "and B B",
    "or B B",
    "=> B B",
    "xor B B",
    "ite B B B",
    "= B B",
    "= I I",
    "= R R",
    "distinct I I I",
    "distinct B B B",
    "< I I",
    "<= R R",
    "> R R",
    ">= I I",
    "is_int R",
  ],
  I: [
    "+ I I",
    "+ I I",
    "- I I",
    "- I I",
    "- I",
    "* I I",
    "div I I",
    "mod I I",
    "abs I",
    "ite B I I",
    "to_int R",
    "f I",
  ],
  R: ["+ R R", "- R R", "- R", "* R R", "/ R R", "to_real I", "ite B R R"],
};
const LEAVES = {
  B: ["true", "false", "p"],
  I: ["0", "1", "2", "(- 3)", "7", "i", "j"],
  R: ["0.0", "0.5", "3.0", "(- 1.5)", "x"],
};

test("fold keeps a term's value in every model", () => {
  const { pick, between, chance } = seeded(1);
  const random = (sort, depth) => {
    if (depth === 0 || chance(0.15)) return pick(LEAVES[sort]);
    const [head, ...args] = pick(GRAMMAR[sort]).split(" ");
    return `(${head} ${args.map((arg) => random(arg, depth - 1)).join(" ")})`;
  };
  const number = () => BigInt(between(-4, 4));
  let changed = 0;
  for (let round = 0; round < 2000; round++) {
    const term = random(pick(["B", "I", "R"]), between(1, 4));
    const folded = fold(term);
    if (write(folded) !== term) changed++;
    for (let trial = 0; trial < 4; trial++) {
      const model = {
        true: true,
        false: false,
        p: chance(0.5),
        i: [number(), 1n],
        j: [number(), 1n],
        x: [number(), 2n],
        atZero: number(),
      };
      expect(equal(evaluate(parse(term)[0], model), evaluate(folded, model)), term).toBe(true);
    }
  }
  expect(changed).toBeGreaterThan(1000);
});
