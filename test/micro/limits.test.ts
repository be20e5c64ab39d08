import { describe, expect, it } from "vitest";
import { checkMicro } from "./support.js";

const QUERY = "(declare-fun f (Int) Int) (declare-const c Int) (assert false) (check-sat)";
const proofWith = (steps) => `(initial id query) ${steps} (final initial)`;
const nested = (open, inner, count, close = ")") => open.repeat(count) + inner + close.repeat(count);
const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(" ");

describe("a limit stops the check, and a higher one does not:", () => {
  it.each([
    ["steps", 50, 500, `(let a ${nested("(eq_symm ", "(eq_refl c)", 100)})`],
    ["nesting", 500, 5000, `(let a ${nested("(f ", "c", 1000)})`],
    ["digits", 50, 500, `(let a ${"7".repeat(51)})`],
    ["digits", 50, 500, `(let a (eval (< 0 (* ${"7".repeat(30)} ${"7".repeat(30)}))))`],
    ["size", 200, 2000, `(declare-skolem k () ${nested("(Array Int ", "Int", 300)})`],
    ["memory", 1, 8, times(30_000, (i) => `(let a${i} (f ${i}))`)],
  ])("%s", (limit, low, high, steps) => {
    expect(checkMicro(QUERY, proofWith(steps), { limits: { [limit]: low } }).word).toBe("limit");
    expect(checkMicro(QUERY, proofWith(steps), { limits: { [limit]: high } }).word).toBe("valid");
  });
});

it("frees what is dropped, however long it has lived", () => {
  const round = (r) =>
    `${times(1000, (i) => `(let a${r}.${i} (eq_refl (f ${1000 * r + i})))`)} (drop ${times(1000, (i) => `a${r}.${i}`)})`;
  expect(checkMicro(QUERY, proofWith(times(60, round)), { limits: { memory: 1 } }).word).toBe("valid");
});

it("keeps a named lambda and a shared term through collections", () => {
  const garbage = times(20_000, (i) => `(let g (f ${i})) (drop g)`);
  const steps = `(let t (f (f 7))) (let l (lambda (h) (eq_trans h (eq_refl t)))) (drop t) ${garbage}
    (assert-ok (assume (= c (f (f 7))) l) (=> (= c (f (f 7))) (= c (f (f 7)))))`;
  expect(checkMicro(QUERY, proofWith(steps)).word).toBe("valid");
});

it.each([
  ["terms", `(let a ${nested("(f ", "c", 200_000)})`],
  ["steps", `(let a ${nested("(eq_symm ", "(eq_refl c)", 200_000)})`],
  ["hypotheses", `(let a ${nested("(assume true (lambda (h) ", "h", 100_000, "))")})`],
  ["a substitution", `(let a (cong (eq_refl c) (lambda ((x Int)) ${nested("(f ", "x", 200_000)})))`],
  ["a sum", `(let a (eval (< c ${nested("(+ 1 ", "c", 100_000)})))`],
])("takes deeply nested %s", (_, steps) => {
  expect(checkMicro(QUERY, proofWith(steps)).word).toBe("valid");
});

it("goes through a shared term once", () => {
  const doubled = (body) => nested("(let ((x (+ x x))) ", body, 200);
  const steps = `(let a (cong (eq_refl c) (lambda ((x Int)) ${doubled("x")})))
    (let b (eval (let ((x c)) ${doubled("(< x (+ x 1))")})))`;
  expect(checkMicro(QUERY, proofWith(steps), { limits: { steps: 50_000 } }).word).toBe("valid");
});

it("stops a small proof that asks for exponential work", () => {
  const twice = (i) => `(let l${i + 1} (lambda (h) (mp (assume true l${i}) (mp (assume true l${i}) h))))`;
  const steps = `(let l0 (lambda (h) h)) ${times(60, twice)} (let a (assume true l60))`;
  expect(checkMicro(QUERY, proofWith(steps), { limits: { steps: 100_000 } }).word).toBe("limit");
});
