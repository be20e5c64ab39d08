import { describe, expect, it } from "vitest";
import { lacks } from "../../support/needs.js";
import { seeded, seeds } from "../../support/random.js";
import { solveText } from "../../support/solving.js";
import { askZ3 } from "../../support/z3.js";
import { INTEGERS, range, stored, words } from "./queries.js";

/** Small queries then go the ways of large ones. */
const heuristics = { "arrays.tableEntries": 2, "arrays.countedStores": 1 };

const constant = (sort, value) => `((as const ${sort}) ${value})`;

/** Tables with gaps and repeated keys, equations between arrays, and formulas as single bits. `filled` writes a constant array. */
function randomQuery(seed, index, element, filled) {
  const { below, between, chance, pick } = seeded(seed);
  const sort = `(Array ${index.sort} ${element.sort})`;
  const isUniform = index.sort === element.sort;
  const key = () => index.literal(between(-1, 4));
  const at = (depth) => {
    if (depth > 0 && isUniform && chance(0.4)) return value(depth - 1);
    return chance(0.2) ? key() : pick(["i", "j", "i", `(${index.plus} j ${key()})`]);
  };
  const value = (depth) => {
    if (depth > 0 && chance(0.7)) return `(select ${array(depth - 1)} ${at(depth)})`;
    return chance(0.3) ? pick(["x", "y"]) : element.literal(between(-1, 3));
  };
  const fill = () => filled(sort, value(0));
  const table = (base) =>
    stored(
      base,
      range(between(2, 8)).map(() => [key(), chance(0.05) ? "x" : element.literal(between(-1, 3))]),
    );
  const array = (depth) => {
    if (depth === 0 || chance(0.3)) return filled && chance(0.3) ? fill() : pick(["a", "b", "s", "t", "t"]);
    if (chance(0.3)) return `(ite ${atom(0)} ${array(depth - 1)} ${array(depth - 1)})`;
    return `(store ${array(depth - 1)} ${at(0)} ${value(depth - 1)})`;
  };
  const atom = (depth) =>
    pick([
      () => `(${pick(["=", index.less])} ${at(depth)} ${at(0)})`,
      () => `(${pick(["=", element.less])} ${value(depth)} ${value(below(depth + 1))})`,
      () => (depth > 0 ? `(= ${array(depth)} ${array(depth)})` : "p"),
    ])();
  const bit = (depth) => {
    if (depth === 0)
      return chance(0.8) ? `(ite ${atom(2)} #b1 #b0)` : pick(["#b0", "#b1", "(ite true #b1 #b0)"]);
    return chance(0.3)
      ? `(bvnot ${bit(depth - 1)})`
      : `(${pick(["bvand", "bvor"])} ${bit(depth - 1)} ${bit(depth - 1)})`;
  };
  const literal = () => {
    const formula = index !== INTEGERS && chance(0.2) ? `(= ${bit(between(0, 2))} #b${below(2)})` : atom(2);
    return chance(0.4) ? `(not ${formula})` : formula;
  };
  const declare = (names, type) => names.map((name) => `(declare-const ${name} ${type})`).join(" ");
  return `${declare(["a", "b"], sort)} ${declare(["i", "j"], index.sort)} ${declare(["x", "y"], element.sort)}
    (declare-const p Bool) (define-fun s () ${sort} ${table("a")}) (define-fun t () ${sort} ${table(filled ? fill() : "b")})
    ${range(between(2, 6))
      .map(() => `(assert ${chance(0.3) ? `(or ${literal()} ${literal()})` : literal()})`)
      .join("\n")}
    (check-sat)`;
}

describe.skipIf(lacks("z3"))(
  "random queries with small tables get z3's answer, and a proof that checks",
  () => {
    it.each([
      ["integers", INTEGERS, INTEGERS, false],
      ["integers, with fills", INTEGERS, INTEGERS, true],
      ["bit-vectors", words(3), words(3), false],
      ["bit-vectors, with fills", words(2), words(2), true],
      ["integers at bit-vectors, with fills", words(2), INTEGERS, true],
    ])("%s", { timeout: 0 }, (_, index, element, hasFills) => {
      const queries = seeds(12).map((seed) => randomQuery(seed, index, element, hasFills && constant));
      // z3 4.8 takes every sort of indices to have a value to spare, so it gets a fill as a store at each index.
      const spelledOut = (_sort, value) =>
        stored(
          "a",
          range(4).map((i) => [index.literal(i), value]),
        );
      const theirs = askZ3(
        seeds(12).map((seed) =>
          randomQuery(seed, index, element, hasFills && (index === INTEGERS ? constant : spelledOut)),
        ),
      ).map(([answer]) => answer);
      queries.forEach((query, i) => {
        const solution = solveText(query, { heuristics, workLimit: 2_000_000 });
        const context = `${solution.message ?? solution.reason}\n${query}`;
        expect(solution.verdict ?? "valid", context).toBe("valid");
        expect(solution.answer, context).toBe(theirs[i]);
      });
      expect(new Set(theirs)).toEqual(new Set(["sat", "unsat"]));
    });
  },
);
