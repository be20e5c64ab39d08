import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkOnDevice } from "../../bench/quickjs/device.js";
import { check as minified } from "../../dist/check-proof.min.js";
import { check } from "../../src/library/standalone.js";
import { cases, tour } from "../support/command.js";
import { root } from "../support/needs.js";

const rules = Object.fromEntries(
  readdirSync(join(root, "rules")).map((name) => [name, readFileSync(join(root, "rules", name))]),
);

test("the single file takes at most 105 KB, and imports nothing", () => {
  const text = readFileSync(join(root, "dist/check-proof.min.js"), "latin1");
  expect(text.length).toBeLessThanOrEqual(105_000);
  expect(text).not.toMatch(/\b(import|require|process|Buffer)\b/);
});

test("minifying changes no result", () => {
  const theories = `(declare-datatype L (par (T) ((none) (link (head T) (tail (L T)))))) (declare-const l (L Float32))
    (define-sort B () (_ BitVec 4)) (define-fun-rec g ((b B)) B (bvadd (g b) #x1)) (push 1) (declare-const s String) (pop 1)
    (assert (! (match l ((none (distinct "a" "b" "c")) ((link h t) (fp.isNaN h)))) :named n))`;
  const inputs = [
    ...[...cases("valid"), ...cases("forged").slice(0, 4)].map(({ query, proof }) => [query, proof]),
    [theories, "(trust t false) (final t)"],
    ["(check-sat) (assert false) (check-sat)", "(initial id query) (final initial)", { check: 2 }],
    ...["steps", "memory", "nesting", "digits", "size"].map((name) => [
      "(declare-const a (Array Int Int)) (assert (< (+ 12345678901 1) 0))",
      "(initial id query) (final (elim_not (eval (not query)) initial))",
      { limits: { [name]: 0.1 } },
    ]),
  ];
  const results = inputs.map(([query, proof, options]) => {
    const args = [Buffer.from(query), Buffer.from(proof), rules, options];
    const result = minified(...args);
    expect(result).toEqual(check(...args));
    return result.verdict;
  });
  expect(results.slice(-7)).toEqual(["incomplete", "valid", ...Array(5).fill("limit")]);
});

test("includes are relative to the including file", () => {
  const files = { "all.rw": '(include "a/b.rw")', "a/b.rw": '(include "./../a/c.rw")' };
  const held = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]));
  expect(check(tour.query, tour.proof, held).failure).toMatchObject({
    message: "there is no rule file a/c.rw",
    file: "a/b.rw",
  });
});

describe("under QuickJS in 32 MB", () => {
  test("a good proof is valid", async () => {
    expect((await checkOnDevice(tour.query, tour.proof)).verdict).toBe("valid");
  });

  test.each(cases("forged"))("$name is refused", async ({ query, proof }) => {
    expect(await checkOnDevice(query, proof)).toMatchObject({
      verdict: "invalid",
      failure: { file: "proof" },
    });
  });

  test("a cap holds, and reaching it is a limit", async () => {
    const doubling = `(define-fun g0 ((x Int)) Int (h ${"x ".repeat(500)}))`;
    const more = Array.from(
      { length: 20 },
      (_, i) => `(define-fun g${i + 1} ((x Int)) Int (g${i} (g${i} x)))`,
    );
    const query = `(declare-fun h (${"Int ".repeat(500)}) Int) ${doubling} ${more.join("")}`;
    const result = await checkOnDevice(Buffer.from(query), tour.proof, 16);
    expect(result).toMatchObject({
      verdict: "limit",
      failure: { limit: "memory", message: "out of memory" },
    });
    expect(result.megabytes).toBe(16);
  });
});
