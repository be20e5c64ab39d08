import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lacks, shared } from "../support/needs.js";
import { outcome, solveText } from "../support/solving.js";

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(" ");
const nested = (opening, inner, count) => opening.repeat(count) + inner + ")".repeat(count);
const U = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun f (U) U)";
const constants = (count, sort) => range(count, (i) => `(declare-const x${i} ${sort})`);

const HUGE = 100_000;
const LARGE = 10_000;

const SHAPES = {
  "deep terms": `${U} (assert (= a b)) (assert (not (= ${nested("(f ", "a", HUGE)} ${nested("(f ", "b", HUGE)})))`,
  "many assertions": `${constants(HUGE + 1, "Bool")} (assert x0) (assert (not x${HUGE}))
    ${range(HUGE, (i) => `(assert (=> x${i} x${i + 1}))`)}`,
  "deep negations": `(declare-const p Bool) (assert p) (assert ${nested("(not ", "p", HUGE + 1)})`,
  "alternating connectives": `${constants(2, "Bool")} (assert x0) (assert (not x1))
    (assert ${nested("(and x0 (or x1 ", "x1", LARGE)}${")".repeat(LARGE)})`,
  "a wide clause": `${constants(LARGE, "Bool")} (assert (or ${range(LARGE, (i) => `x${i}`)}))
    (assert (and ${range(LARGE, (i) => `(not x${i})`)}))`,
  "a long chain of equalities": `${U} ${constants(LARGE + 1, "U")} (assert (not (= x0 x${LARGE})))
    ${range(LARGE, (i) => `(assert (= x${i} x${i + 1}))`)}`,
  "a wide distinct": `${U} ${constants(LARGE, "U")} (assert (distinct ${range(LARGE, (i) => `x${i}`)}))
    (assert (or (= x7 x9000) (= x9999 x5000)))`,
  "a graph that is exponential as a tree": `(declare-const p Bool) (declare-const q Bool) (assert (not p))
    (assert (let ((s p)) ${nested("(let ((s (and (or s s) (or s q) s))) ", "s", 200)}))`,
};

test.each(Object.entries(SHAPES))("%s: the proof checks, and is linear in the query", (_, assertions) => {
  const query = `${assertions} (check-sat)`;
  const { verdict, message, proof } = solveText(query);
  expect(verdict, message).toBe("valid");
  expect(proof.length).toBeLessThan(30 * query.length);
});

test("a wide distinct that fails needs no atom for each pair", () => {
  const query = `${U} ${constants(2000, "U")} (assert (not (distinct ${range(2000, (i) => `x${i}`)})))`;
  const { answer, search } = solveText(query);
  expect(answer).toBe("sat");
  expect(search.statistics().variables).toBeLessThan(10_000);
});

test("a chain of diamonds takes few conflicts, though it has 2^60 paths", () => {
  const diamond = (i) => {
    const via = (middle) => `(and (= x${i} ${middle}${i}) (= ${middle}${i} x${i + 1}))`;
    return `(declare-const y${i} U) (declare-const z${i} U) (assert (or ${via("y")} ${via("z")}))`;
  };
  expect(outcome(`${U} ${constants(61, "U")} ${range(60, diamond)} (assert (not (= x0 x60)))`)).toBe(
    "certified",
  );
});

test("a proof's names avoid the query's, and rules that the query hides get an @", () => {
  const names = ["A", "B", "a", "b", "res", "by", "given", "unless", "lambda", "query", "initial", "id"];
  const [x, y, z] = names.slice(-3);
  const clauses = range(
    8,
    (i) => `(assert (or ${[x, y, z].map((v, k) => ((i >> k) & 1 ? v : `(not ${v})`)).join(" ")}))`,
  );
  expect(outcome(`${names.map((name) => `(declare-const ${name} Bool)`).join("")} ${clauses}`)).toBe(
    "certified",
  );
});

describe.skipIf(lacks("shared"))("real queries", () => {
  test("each QF_UF benchmark gets the manifest's answer", () => {
    const manifest = readFileSync(join(shared, "corpus", "manifest.tsv"), "utf8");
    const expected = new Map(manifest.split("\n").map((line) => [line.split("\t")[0], line.split("\t")[2]]));
    for (const name of readdirSync(join(shared, "corpus", "QF_UF"))) {
      const answer = expected.get(`QF_UF/${name}`) === "sat" ? "sat" : "certified";
      expect(outcome(readFileSync(join(shared, "corpus", "QF_UF", name))), name).toBe(answer);
    }
  });

  test.each(["php_7", "php_8", "diamond_11"])("%s is certified", (name) => {
    expect(outcome(readFileSync(join(shared, "stress", `${name}.smt2`)))).toBe("certified");
  });
});
