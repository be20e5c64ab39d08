import { describe, expect, test } from "vitest";
import { checkText } from "../../support/checking.js";
import { lacks } from "../../support/needs.js";
import { seeded, seeds } from "../../support/random.js";
import { outcome } from "../../support/solving.js";
import { askZ3 } from "../../support/z3.js";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const declared = (names) => names.map((name) => `(declare-const ${name} Bool)`).join(" ");
const asserted = (formulas) => formulas.map((formula) => `(assert ${formula})`).join(" ");

const ATOMS = range(5).map((i) => `p${i}`);
// prettier-ignore
const RELATIONS = {
  "at-most": (a, b) => a <= b, "at-least": (a, b) => a >= b,
  pble: (a, b) => a <= b, pbge: (a, b) => a >= b, pbeq: (a, b) => a === b,
};

/** Its text, and its value where the bits of a number give those of the atoms. */
function randomFormula(random, depth) {
  if (random.chance(0.25)) {
    const { text, holds } = randomFormula(random, depth);
    return { text: `(not ${text})`, holds: (bits) => !holds(bits) };
  }
  if (depth === 0) {
    const i = random.below(ATOMS.length + 1);
    return { text: ATOMS[i] ?? "false", holds: (bits) => ((bits >> i) & 1) === 1 };
  }
  const name = random.pick(Object.keys(RELATIONS));
  const parts = range(random.between(1, 5)).map(() =>
    randomFormula(random, random.chance(0.1) ? depth - 1 : 0),
  );
  const weights = name.startsWith("pb") ? parts.map(() => random.below(5)) : [];
  const bound = random.below(weights.length > 0 ? 8 : 4);
  const sum = (bits) => parts.reduce((all, { holds }, i) => all + (holds(bits) ? (weights[i] ?? 1) : 0), 0);
  return {
    text: `((_ ${name} ${[bound, ...weights].join(" ")}) ${parts.map(({ text }) => text).join(" ")})`,
    holds: (bits) => RELATIONS[name](sum(bits), bound),
  };
}

describe("random constraints", () => {
  const queries = seeds(120).map((seed) => {
    const random = seeded(seed);
    const formulas = range(random.between(1, 4)).map(() => randomFormula(random, 2));
    return {
      text: `${declared(ATOMS)} ${asserted(formulas.map(({ text }) => text))} (check-sat)`,
      isSat: range(2 ** ATOMS.length).some((bits) => formulas.every(({ holds }) => holds(bits))),
    };
  });

  test.each([
    ["with the simplex", {}],
    ["by slack alone", { "cardinality.few": 0, "cardinality.patience": 1e9 }],
  ])("get the answer of brute force, %s", (_, heuristics) => {
    expect(new Set(queries.map(({ isSat }) => isSat)).size).toBe(2);
    for (const { text, isSat } of queries)
      expect(outcome(text, { heuristics }), text).toBe(isSat ? "sat" : "certified");
  });

  test.skipIf(lacks("z3"))("mean the same to z3", () => {
    expect(askZ3(queries.map(({ text }) => text)).flat()).toEqual(
      queries.map(({ isSat }) => (isSat ? "sat" : "unsat")),
    );
  });
});

test("thirty pigeons are counted, not tried", () => {
  const pigeons = range(30).map((i) => range(29).map((j) => `p${i}_${j}`));
  const holes = range(29).map((j) => pigeons.map((row) => row[j]));
  const constraints = [
    ...pigeons.map((row) => `((_ at-least 1) ${row.join(" ")})`),
    ...holes.map((column) => `((_ at-most 1) ${column.join(" ")})`),
  ];
  expect(outcome(`${declared(pigeons.flat())} ${asserted(constraints)} (check-sat)`)).toBe("certified");
});

test.each([
  [
    "under a quantifier",
    "(declare-fun f (Int) Bool) (assert (forall ((n Int)) ((_ at-most 1) (f n) (f (+ n 1))))) (assert (and (f 3) (f 4)))",
    "certified",
  ],
  [
    "among real numerals",
    "(set-logic QF_LRA) (declare-const x Real) (assert ((_ at-least 2) (< x 1) (> x 2)))",
    "certified",
  ],
  ["in hexadecimal", "(assert ((_ pbge #x0b #b11 8) true false))", "certified"],
  ["with a number that z3 takes for a negative one", "(assert ((_ pbge 3000000000 1) false))", "unknown"],
])("a constraint %s", (_, query, expected) => {
  expect(outcome(`${query} (check-sat)`)).toBe(expected);
});

describe("in a proof", () => {
  const query = `${declared(["p", "q", "r"])} ${asserted(["(= p q)", "((_ at-most 1) p r)", "(not ((_ at-most 1) q r))"])}`;
  const stating = (symbol, body) =>
    checkText(
      query,
      `(initial id query) (let a (def.axiom (forall ((a Bool) (b Bool)) (= (${symbol} a b) ${body}))))`,
    ).message;
  const SUM = "(+ (ite a 1 0) (+ (ite b 1 0) 0))";

  test("a constraint is still a function of its formulas", () => {
    const proof = `(initial id query) (let rest (elim_and2 initial))
      (final (contra (iff_mp (cong (elim_and1 initial) (lambda ((a Bool)) ((_ at-most 1) a r))) (elim_and1 rest)) (elim_and2 rest)))`;
    expect(checkText(query, proof).word).toBe("valid");
  });

  test("only the true definition of one that the query has is an axiom", () => {
    expect(stating("(_ at-most 1)", `(<= ${SUM} 1)`)).toContain("ends without final");
    expect(stating("(_ at-most 1)", `(< ${SUM} 1)`)).toContain("def.axiom");
    expect(stating("(_ at-most 2)", `(<= ${SUM} 2)`)).toContain("def.axiom");
  });
});
