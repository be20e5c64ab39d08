import { describe, expect, it } from "vitest";
import { converse, outcome, solveText } from "../../support/solving.js";
import { hiddenFills, INTEGERS, range, stored, words } from "./queries.js";

const solve = (text) => solveText(`${text} (check-sat)`, { workLimit: 3_000_000 });
const answer = (text) => outcome(`${text} (check-sat)`, { workLimit: 3_000_000 });

function expectNearLinear(query, size) {
  const [small, large] = [size, 4 * size].map((n) => solve(query(n)));
  expect([small.verdict, large.verdict], large.message ?? large.reason).toEqual(["valid", "valid"]);
  expect(large.work).toBeLessThan(7 * small.work);
  expect(large.proof.length).toBeLessThan(7 * small.proof.length);
}

describe.each([INTEGERS, words(32)])("a table over $sort", ({ sort, literal, less }) => {
  const within = (term, size) =>
    `(and (not (${less} ${term} ${literal(0)})) (${less} ${term} ${literal(size)}))`;
  const lookUp = (size, valueAt, claim) => {
    const keys = range(size).map((i) => (37 * i) % size);
    const table = stored(
      "base",
      keys.map((key) => [literal(key), literal(valueAt(key))]),
    );
    return `(declare-const base (Array ${sort} ${sort})) (declare-const k ${sort})
      (define-fun twice () ${sort} (let ((t ${table})) (select t (select t k))))
      (assert ${within("k", size)}) (assert (not ${claim}))`;
  };

  it("is read twice within its bounds, in work and proof near its size", () => {
    expectNearLinear((size) => lookUp(size, (key) => (key * key) % size, within("twice", size)), 50);
  });

  it("has a model if one entry is out of bounds", () => {
    expect(answer(lookUp(200, (key) => (key === 77 ? 200 : 199 - key), within("twice", 200)))).toBe("sat");
  });

  it("is its own inverse, unless one entry is changed", () => {
    expect(answer(lookUp(40, (key) => 39 - key, "(= twice k)"))).toBe("certified");
    expect(answer(lookUp(40, (key) => (key === 7 ? 7 : 39 - key), "(= twice k)"))).toBe("sat");
  });
});

it("a table is found though each of its stores has a name", () => {
  const link = (i) =>
    `(declare-const t${i + 1} (Array Int Int)) (assert (= t${i + 1} (store t${i} ${i} ${(i * i) % 300})))`;
  const query = `(declare-const t0 (Array Int Int)) (declare-const k Int) ${range(300).map(link).join(" ")}
    (assert (<= 0 k 299)) (assert (> (select t300 (select t300 k)) 299))`;
  expect(answer(query)).toBe("certified");
});

describe("stores that hide two fills", () => {
  const enumeration = `(declare-datatype E (${range(16)
    .map((i) => `(e${i})`)
    .join(" ")}))`;
  const record = "(declare-datatype R ((r (x (_ BitVec 2)) (y Bool) (z Bool))))";
  const elements = range(16).map((i) => `u${i}`);
  const uninterpreted = `(declare-sort U 0) ${elements.map((u) => `(declare-const ${u} U)`).join(" ")}
    (assert (distinct ${elements.join(" ")}))`;

  it.each([
    ["(_ BitVec 4)", "(_ BitVec 8)", ""],
    ["(_ BitVec 4)", "Int", ""],
    ["E", "Int", enumeration],
    ["R", "Int", record],
  ])("must be as many as the indices: %s to %s", (index, element, declarations) => {
    expect(answer(declarations + hiddenFills(index, element, [8, 7]))).toBe("certified");
    expect(answer(declarations + hiddenFills(index, element, [9, 7]))).toBe("sat");
  });

  it("are too few for an uninterpreted sort that is known to have more values", () => {
    expect(answer(uninterpreted + hiddenFills("U", "Int", [6, 6]))).toBe("certified");
  });

  it.each(["Int", "(_ BitVec 8)"])("are counted in work and proof near their number, over %s", (index) => {
    expectNearLinear((size) => hiddenFills(index, "(_ BitVec 4)", [size, size]), 20);
  });
});

describe.each(["(_ BitVec 8)", "Int"])("stores of %s that cover their sort", (element) => {
  const [keysOf, fill] = [(width) => range(2 ** width), (side) => `((as const Memory) fill${side})`];
  /** The two sides write their keys in different orders. */
  function compared(width, claim, { base = fill, keeps = () => true, valueAt = (key) => `x${key}` } = {}) {
    const { sort, literal } = words(width);
    const sides = [37, 11].map((stride, side) => {
      const keys = keysOf(width)
        .map((i) => (stride * i) % 2 ** width)
        .filter((key) => keeps(key, side));
      return stored(base(side), [
        [literal(keys[3]), "fill0"],
        ...keys.map((key) => [literal(key), valueAt(key, side)]),
      ]);
    });
    const names = ["fill0", "fill1", ...keysOf(width).map((key) => `x${key}`)];
    return `(define-sort Memory () (Array ${sort} ${element})) (declare-const a0 Memory) (declare-const a1 Memory)
      ${names.map((name) => `(declare-const ${name} ${element})`).join(" ")} (assert (distinct fill0 fill1))
      (define-fun same () Bool (= ${sides.join(" ")})) (assert ${claim})`;
  }

  it("hide what is below them, in work and proof near their number", () => {
    expectNearLinear((size) => compared(Math.log2(size), "(not same)", { base: (side) => `a${side}` }), 32);
  });

  it("are compared at each index", () => {
    const valueAt = (key, side) => (key === 21 ? `fill${side}` : `x${key}`);
    expect(answer(compared(5, "same", { valueAt }))).toBe("certified");
    expect(answer(compared(5, "(not same)", { valueAt }))).toBe("sat");
  });

  it("may each leave a part to the other side", () => {
    const keeps = (key, side) => key % 2 === side;
    expect(answer(compared(5, "(and same (= x4 x7))", { keeps }))).toBe("certified");
    expect(outcome(`${compared(8, "same", { keeps })} (check-sat)`, { workLimit: 100_000 })).toBe("sat");
  });

  it("hide two fills at unknown indices, with little work", () => {
    const query = `${hiddenFills("(_ BitVec 8)", element, [160, 96])} (check-sat)`;
    expect(outcome(query, { workLimit: 100_000 })).toBe("sat");
  });

  it("may do so in another way than was guessed", () => {
    const query = `${hiddenFills("(_ BitVec 5)", element, [17, 16])} (assert (= i0.3 i0.4))`;
    expect(answer(query)).toBe("sat");
  });
});

it("a model checker's conversation takes about the work of its checks alone", () => {
  const [word, memory] = ["(_ BitVec 4)", "(Array (_ BitVec 4) (_ BitVec 4))"];
  const step = (
    i,
  ) => `(declare-const m${i + 1} ${memory}) (declare-const a${i} ${word}) (declare-const w${i} Bool)
    (assert (= m${i + 1} (ite w${i} (store m${i} a${i} (bvand (select m${i} a${i}) (bvadd a${i} k))) m${i})))
    (push) (assert (bvugt (select m${i + 1} k) (select m0 k))) (check-sat) (pop)`;
  const text = `(declare-const m0 ${memory}) (declare-const k ${word}) ${range(4).map(step).join(" ")}`;
  const total = (solutions) => solutions.reduce((sum, { work }) => sum + work, 0);
  const together = converse(text);
  expect(together.map(({ answer: said }) => said)).toEqual(range(4).map(() => "unsat"));
  expect(total(together)).toBeLessThan(3 * total(range(4).map((i) => solveText(text, { check: i + 1 }))));
});

it("a transition relation in single bits has its next states put in", () => {
  const memory = "(Array (_ BitVec 4) (_ BitVec 8))";
  const bit = (formula) => `(ite ${formula} #b1 #b0)`;
  const steps = range(6).map((i) => bit(`(= (store m${i} #x${i} (select m${i} #x${i + 1})) m${i + 1})`));
  const relation = steps.reduce(
    (rest, step) => `(bvand ${step} ${rest})`,
    `(bvnot ${bit("(= (select m6 #x5) (select m0 #x6))")})`,
  );
  const { verdict, search } = solve(
    `${range(7)
      .map((i) => `(declare-const m${i} ${memory})`)
      .join(" ")} (assert (not (= ${relation} #b0)))`,
  );
  expect(verdict).toBe("valid");
  expect(search.statistics()).toMatchObject({ solvedEquations: 6, arrayLemmas: 0 });
});
