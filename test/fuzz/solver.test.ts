// bench/mutants.js makes a long run, on a corpus.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/needs.js";
import { seeds } from "../support/random.js";
import { mutantOf, outcomeOf, shrunk } from "./solver.js";

const folder = join(root, "test/released/second/pairs");
const queries = readdirSync(folder)
  .filter((name) => name.endsWith(".smt2"))
  .sort()
  .map((name) => readFileSync(join(folder, name), "latin1"));

test("mutants of small queries give no crash and no rejected proof, and most are decided", () => {
  const outcomes = seeds(2 * queries.length).map((seed) => {
    const mutant = mutantOf(queries[seed % queries.length], seed, 10_000);
    const { outcome, detail } = outcomeOf(mutant);
    if (detail !== undefined)
      expect.fail(`seed ${seed}: ${outcome}\n${detail}\n${JSON.stringify(shrunk(mutant, outcome))}`);
    return outcome;
  });
  for (const answer of ["sat", "unsat"])
    expect(outcomes.filter((outcome) => outcome === answer).length).toBeGreaterThan(outcomes.length / 4);
});

test("some mutants are solved with heuristics at their least values", () => {
  const settings = Array.from({ length: 100 }, (_, seed) => mutantOf("(assert true)", seed).heuristics ?? {});
  expect(Object.assign({}, ...settings)).toMatchObject({ "nonlinear.basisWork": 0, "nonlinear.degree": 2 });
});

test("a mutant shrinks to what its outcome needs", () => {
  const query =
    "(declare-const p Bool) (declare-const x Int) (assert (or p (< x 2))) (assert (and p (< x x)))";
  expect(shrunk({ query, heuristics: { "simplex.spread": 0 } }, "unsat")).toEqual({
    query: "( declare-const x Int )\n( assert ( < x x ) )",
    heuristics: {},
  });
});
