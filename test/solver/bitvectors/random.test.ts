import { expect, test } from "vitest";
import { lacks } from "../../support/needs.js";
import { seeds } from "../../support/random.js";
import { outcome } from "../../support/solving.js";
import { askZ3 } from "../../support/z3.js";
import { randomQuery } from "./queries.js";

/** With this, a query goes to the search and its theory of bit-vectors, and not to the solver for bit-vectors alone. */
const AN_INTEGER = "(declare-const k Int) (assert (< 0 k))\n";
/** This one also makes it worth rewriting. */
const A_DEFINITION = "(declare-const j Int) (declare-const k Int) (assert (= j (+ k 1)))\n";

test.skipIf(lacks("z3")).each([
  ["narrow bit-vectors", 60, { widest: 6 }, ""],
  ["bit-vectors of up to 256 bits", 25, { widest: 256 }, ""],
  ["bit-vectors whose products wait for a model", 15, { widest: 24, heaviest: 24 }, ""],
  ["functions and arrays", 40, { widest: 5, opaque: true }, ""],
  ["the same inside the search", 40, { widest: 5, opaque: true }, AN_INTEGER],
  ["wide bit-vectors inside the search", 15, { widest: 64, opaque: true }, AN_INTEGER],
  ["conversions to and from Int", 30, { widest: 5, mixed: true }, ""],
  ["those after preprocessing", 30, { widest: 5, mixed: true, opaque: true, preprocess: true }, A_DEFINITION],
])("agrees with z3 on %s", (_, count, { preprocess, ...options }, prefix) => {
  const queries = seeds(count).map((seed) => prefix + randomQuery(seed, options));
  const expected = askZ3(queries).map(([answer]) => ({ unsat: "certified", sat: "sat" })[answer]);
  const decided = queries.map((query, i) => ({ query, expected: expected[i] })).filter((row) => row.expected);
  const results = decided.map((row) => ({ ...row, got: outcome(row.query, { workLimit: 3e6, preprocess }) }));
  expect(results.filter(({ expected, got }) => got !== expected).slice(0, 1)).toEqual([]);
  expect(new Set(results.map(({ got }) => got))).toEqual(new Set(["certified", "sat"]));
});
