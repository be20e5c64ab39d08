import { describe, expect, test } from "vitest";
import { rootObject } from "../../../src/solver/arithmetic/algebraic/defining.js";
import { irreducibleFactors } from "../../../src/solver/arithmetic/algebraic/factoring.js";
import { UNCOUNTED as field } from "../../../src/solver/arithmetic/algebraic/field.js";
import { realRoots, simplestBetween } from "../../../src/solver/arithmetic/algebraic/roots.js";
import { ratio } from "../../../src/solver/arithmetic/rational.js";
import { seeded, seeds } from "../../support/random.js";

const { polynomials } = field;

/** The greatest real `degree`th root. */
const root = (x, degree = 2) => realRoots(field, [field.mul(x, -1), ...Array(degree - 1).fill(0), 1]).at(-1);
const sum = (...numbers) => numbers.reduce((a, b) => field.add(a, b));
const product = (...numbers) => numbers.reduce((a, b) => field.mul(a, b));

describe("numbers that are made in different ways", () => {
  test.each([
    ["a product of roots", () => [product(root(2), root(3)), root(6)]],
    ["a nested root", () => [sum(root(2), root(3)), root(sum(5, product(2, root(6))))]],
    ["an inverse", () => [field.inverse(sum(root(2), 1)), sum(root(2), -1)]],
    [
      "an inverse in a tower with a spare root",
      () => [field.inverse(sum(root(8), root(2))), root(ratio(1, 18))],
    ],
    ["roots in either order", () => [root(root(7, 3)), root(root(7), 3)]],
    ["Cardano's formula", () => [sum(root(sum(2, root(5)), 3), root(field.sub(2, root(5)), 3)), 1]],
  ])("are equal, and only just: %s", (_name, make) => {
    const [a, b] = make();
    const hair = ratio(1, 10n ** 40n);
    expect([b, field.add(b, hair), field.sub(b, hair)].map((other) => field.compare(a, other))).toEqual([
      0, -1, 1,
    ]);
  });

  test("are seen to be rational", () => {
    expect(field.simplified(product(root(2), root(ratio(8, 9))))).toEqual(ratio(4, 3));
    expect(field.simplified(root(ratio(1000, 343), 3))).toEqual(ratio(10, 7));
    const near = root(10n ** 40n + 1n);
    expect(field.simplified(near)).toBe(near);
    expect([near, product(near, -1), product(root(2), root(8))].map((x) => field.floor(x))).toEqual([
      10n ** 20n,
      -(10n ** 20n) - 1n,
      4,
    ]);
  });
});

test.each(seeds(30))("the roots of a product are those of its factors: seed %i", (seed) => {
  const random = seeded(seed);
  const rationals = Array.from({ length: random.below(4) }, () => [
    random.between(-9, 9),
    random.between(1, 4),
  ]);
  const squares = Array.from({ length: random.between(1, 3) }, () => random.pick([2, 3, 3, 50, -1, -7]));
  const factors = [...rationals.map(([num, den]) => [0 - num, den]), ...squares.map((n) => [-n, 0, 1])];
  const expected = new Set([
    ...rationals.map(([num, den]) => num / den),
    ...squares.filter((n) => n > 0).flatMap((n) => [Math.sqrt(n), -Math.sqrt(n)]),
  ]);
  const whole = factors.reduce((p, q) => polynomials.product(p, q));
  const found = realRoots(field, whole).map((x) => Number(field.floor(field.mul(x, 1_000_001))));
  expect(found).toEqual([...expected].sort((a, b) => a - b).map((x) => Math.floor(x * 1_000_001)));

  const irreducible = new Set(factors.map((factor) => polynomials.normal(factor).join()));
  expect(new Set(irreducibleFactors(polynomials.squarefree(whole)).map(String))).toEqual(irreducible);
});

test.each([
  [() => root(18), "(root-obj (+ (^ x 2) (- 18)) 2)"],
  [() => product(root(ratio(1, 2)), -1), "(root-obj (+ (* 2 (^ x 2)) (- 1)) 1)"],
  [() => product(sum(1, root(5)), ratio(1, 2)), "(root-obj (+ (^ x 2) (* (- 1) x) (- 1)) 2)"],
  [() => field.sub(root(2), root(3)), "(root-obj (+ (^ x 4) (* (- 10) (^ x 2)) 1) 2)"],
  [() => sum(root(2), root(8)), "(root-obj (+ (^ x 2) (- 18)) 2)"],
  [() => realRoots(field, [6, 0, -5, 0, 1])[2], "(root-obj (+ (^ x 2) (- 2)) 2)"],
])("a number is written with its minimal polynomial: %#", (make, text) => {
  expect(rootObject(field, make())).toBe(text);
});

test.each([
  [undefined, undefined, 0],
  [0, undefined, 1],
  [undefined, -2, -3],
  [0, 1, ratio(1, 2)],
  [-1, 0, ratio(-1, 2)],
  [ratio(157, 50), ratio(63, 20), ratio(22, 7)],
])("the simplest number between %s and %s is %s", (low, high, simplest) => {
  expect(simplestBetween(low, high)).toEqual(simplest);
});
