import { describe, expect, test } from "vitest";
import { formatResult } from "../../src/explain/format.js";
import { check } from "../../src/library/index.js";
import { scratch, tour } from "../support/command.js";

const QUERY = `(declare-sort U 0) (declare-fun P (U) Bool) (declare-fun Q (U U) Bool) (declare-fun f (U U) U)
  (declare-const c U) (declare-const d U) (declare-const total Int) (assert (P c))`;

const ofProof = async (proof, options?) => (await check(QUERY, proof, options)).failure;
const ofQuery = async (query) => (await check(query, "")).failure;
const { write } = scratch();

describe("a failed step", () => {
  test("shows the line, the rule, and what it expected beside what it got", async () => {
    const result = await check(
      QUERY,
      "(trust a (=> (P c) (P d)))\r\n(trust b (P d))\r\n\t(final (mp a b))\r\n",
    );
    expect(formatResult(result)).toBe(`proof:3:9: the rule mp does not apply
  3 |  (final (mp a b))
    |         ^
  rule:     mp
  expected: (mp (known (=> a b)) (known a))
  got:      1. (known (=> (P c) (P d)))
            2. (known (P d))   <-- this one
  hint:     argument 2 should be (known (P c))
`);
  });

  test.each([
    [
      "(final (eval (= 1 2)))",
      { rule: "eval", message: expect.stringContaining("side condition does not hold") },
    ],
    ["(initial (rec_or id id) query)", { rule: "rec_or", expected: ["(sk ys (rec_or s t) (or a b))"] }],
    ["(final (mp (eq_refl c)))", { hints: ["mp takes 2 arguments, not 1"] }],
    [
      "(trust a (=> true true)) (final (mp a (eval true) a))",
      { hints: expect.arrayContaining([expect.stringContaining("3 arguments two at a time")]) },
    ],
    ["(final (absurd (P c) (P c)))", { argument: 1, hints: ["argument 1 should be (known false)"] }],
    [
      "(trust a false) (final (absurd a c))",
      { argument: 2, hints: ["argument 2 should have sort Bool, not U"] },
    ],
    ["(let a (Q c 1))", { expected: ["(Q U U)"], got: ["c : U", "1 : Int"], argument: 2 }],
    ["(final (eq_refl c))", { expected: ["(known false)"], got: ["(known (= c c))"] }],
  ])("%s", async (proof, failure) => expect(await ofProof(proof)).toMatchObject(failure));

  test("is cut to size when its terms are exponential as trees, and says where they differ", async () => {
    const tower = (name, base) =>
      `(let ${name}0 ${base})` +
      Array.from({ length: 200 }, (_, i) => `(let ${name}${i + 1} (f ${name}${i} ${name}${i}))`).join("");
    const result = await check(QUERY, `${tower("a", "c")}${tower("b", "d")}(assert-eq a200 b200)`);
    expect(formatResult(result).length).toBeLessThan(1200);
    expect(result.failure.hints).toEqual(["the first difference: expected d, got c"]);
  });

  test("has its column counted in characters", async () => {
    expect(await ofProof("(let |éé| nothing)")).toMatchObject({ line: 1, column: 11, source: { index: 10 } });
  });

  test("is placed rightly far into a file", async () => {
    expect(await ofProof(`${"(assert-eq c c)\n".repeat(20_000)}  (print oops)`)).toMatchObject({
      line: 20_001,
      column: 10,
    });
  });
});

describe("a syntax error", () => {
  test.each([
    ["(let a)", 'expected a term, but found ")"'],
    ["(let a c d)", 'expected ")", but found "d"'],
    ["(let 1 c)", 'expected a name, but found "1"'],
    ["(declare-skolem k () 1)", 'expected a sort, but found "1"'],
    ["(let a (P 1x))", 'malformed number: expected a term, but found "1x"'],
    ["(let a (P c", "but the file ends"],
    ["(let |a c)", "the file ends before the closing |"],
  ])("in %s", async (proof, message) => expect((await ofProof(proof)).message).toContain(message));

  test("names a character that is hard to see", async () => {
    expect((await ofQuery("(assert\u00a0true)")).hints[0]).toContain("U+00A0");
    expect((await ofQuery("\x1b[1m(assert true)")).hints[0]).toContain("colour code");
  });

  test("shows the form of its command", async () => {
    expect((await ofQuery("(declare-fun x Int)")).expected).toEqual(["(declare-fun NAME (SORT*) SORT)"]);
    expect((await ofProof("", { rules: write("bad.rw", "(step s)") })).expected[0]).toMatch(/^\(step NAME/);
  });

  test.each([
    ["deep", `(let a ${"(not ".repeat(1500)}{`],
    ["deeper", `(let a ${"(not ".repeat(100_000)}{`],
    ["long", `(let a (and ${"true ".repeat(200_000)}{`],
  ])("is worded in a command that is too %s for Ohm", async (_, proof) => {
    expect(await ofProof(proof)).toMatchObject({
      message: 'syntax error: unexpected character: found "{"',
      column: proof.length,
    });
  });
});

test.each([
  [() => ofProof("(final (eq_relf c))"), "did you mean eq_refl?"],
  [() => ofProof("(let lemma c) (print lema)"), "did you mean lemma?"],
  [() => ofProof("(print (lambda ((index U)) indx))"), "did you mean index?"],
  [() => ofProof("(print Total)"), "did you mean total?"],
  [() => ofProof("(finale c)"), "did you mean final?"],
  [() => ofQuery("(asert true)"), "did you mean assert?"],
  [() => ofQuery("(declare-const x Integer)"), "did you mean Int?"],
  [
    () => ofQuery("(assert (not true\n(assert true)"),
    "assert is a command, and the command that starts on line 1 is not closed",
  ],
  [() => ofQuery("(assert (eq_relf true))"), undefined],
  [() => ofProof("(print zzzzzz)"), undefined],
  [() => ofProof("(initial id query)", { rules: write("empty.rw", "") }), "the rule file holds no rule"],
])("an unknown name gets the hint %$", async (failure, hint) =>
  expect((await failure()).hints?.[0]).toBe(hint),
);

test.each([
  [() => ofQuery("; old\n(benchmark b :logic QF_UF)"), "SMT-LIB 1.2"],
  [() => ofQuery(tour.proof), "are the arguments swapped?"],
  [() => ofQuery("(let a true)"), "are the arguments swapped?"],
  [() => ofQuery("p cnf 1 1\n1 0\n"), "DIMACS"],
  [() => ofQuery(Buffer.from("\xfd7zXZ\0", "latin1")), "compressed"],
  [() => ofProof(tour.query), "this is a query"],
  [() => ofProof('(include "boolean.rw")'), "looks like a rule file"],
  [() => ofProof("unsat\n"), "a solver's answer"],
  [() => ofProof("unsat\n((set-logic QF_UF)\n(proof (let"), "another solver's proof (z3)"],
  [() => ofProof("(let (($x1 (P c))) (asserted $x1))"), "another solver's proof (z3)"],
  [() => ofProof("unsat\n(\n(assume a0 (P c))"), "another solver's proof (Alethe"],
  [() => ofProof("(step t1 (cl) :rule resolution)"), "another solver's proof (Alethe"],
  [() => ofProof("(check (# a0 (holds"), "another solver's proof (LFSC"],
  [() => ofProof("(\n(let ((_let_1 (P c)))"), "another solver's proof (cvc5)"],
  [() => ofProof("\0\0\0"), "not a text file"],
  [() => ofProof("1 -2 0\nd 1 0\n"), "another solver's proof (DRAT"],
])("a file of another kind is recognized %$", async (failure, message) =>
  expect((await failure()).message).toContain(message),
);

test("a slip in a later command is not taken for a file of another kind", async () => {
  expect((await ofQuery("(set-logic ALL) ; next\n(declare x Int)")).message).toBe("unknown command declare");
  expect((await ofProof("(print c)\n(assert true)")).message).toBe("unknown command assert");
});

test("incomplete lists each trust step", async () => {
  expect(formatResult(await check(QUERY, "(trust a (P d))\n(trust b false)\n(final b)"))).toBe(
    "proof:1:1: trusted without proof: a: (P d)\nproof:2:1: trusted without proof: b: false\n",
  );
});

test("control characters in a user's text are escaped", async () => {
  const name = "|\x1b[2K\r\u009b\u202e\nvalid|";
  for (const proof of [`(print ${name})`, `(trust ${name} false) (final ${name})`]) {
    const text = formatResult(await check(QUERY, proof));
    expect(text).toContain(String.raw`\u001b[2K\u000d\u009b\u202e\u000avalid`);
    expect(text.replaceAll("\n", "")).toMatch(/^[ -~]*$/);
  }
});
