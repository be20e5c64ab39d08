import { describe, expect, test } from "vitest";
import { conclusionOf } from "../support/checking.js";

const DECLARATIONS = `
  (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-const d U)
  (declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-fun f (U U) Int)`;

const REFUSED = undefined;

// [step, premises, what it proves]
// prettier-ignore
const TABLES = {
  "resolution.rw": [
    ["(contra h1 h2)", ["p", "(not p)"], "false"],
    ["(contra h1 h2)", ["p", "(not q)"], REFUSED],
    ["(contra h1 h1)", ["(not p)"], REFUSED],
    ["(res h1 h2)", ["(or p q r)", "(not p)"], "(or q r)"],
    ["(res h1 h2 h3)", ["(or (not p) q r)", "p", "(not q)"], "r"],
    ["(res h1 h2 h3)", ["(or p q)", "(not p)", "(not q)"], "false"],
    ["(res h1 h2)", ["(not p)", "p"], "false"],
    ["(res h1 h2)", ["(or p q)", "(not (or p q))"], "false"],
    ["(res h1 h2)", ["(or p q)", "p"], REFUSED],
    ["(res h1 h2)", ["(or p q)", "(not q)"], REFUSED],
    ["(res h1 h2)", ["(or (not p) q)", "(not p)"], REFUSED],
    ["(res h1 h2)", ["(=> p q)", "(not p)"], REFUSED],
    ["(res h1 h1)", ["p"], REFUSED],
    ["(res h1 (not p))", ["p"], REFUSED],
    ["(res2 h1 h2)", ["(or p q r)", "(not q)"], "(or p r)"],
    ["(res2 h1 h2 h3)", ["(or p (not q) (not r))", "q", "r"], "p"],
    ["(res2 h1 h2)", ["(or p q)", "(not q)"], "p"],
    ["(res2 h1 h2)", ["(or p q r)", "(not r)"], REFUSED],
    ["(res2 h1 h2)", ["(or p q r)", "q"], REFUSED],
    ["(res2 h1 h2)", ["(or p q)", "(not p)"], REFUSED],
    ["(res2 h1 h2)", ["(or p (not q))", "(not q)"], REFUSED],
    ["(given p (lambda (h) h))", [], "(or (not p) p)"],
    ["(given p (lambda (h) q))", [], REFUSED],
    ["(given a (lambda (h) h))", [], REFUSED],
    ["(unless p (lambda (h) h))", [], "(or p (not p))"],
    ["(unless p (lambda (h) (mp h1 h)))", ["(=> p q)"], REFUSED],
    ["(by p (lambda (h) (contra h1 h)))", ["p"], "p"],
    ["(by p (lambda (h) h))", [], REFUSED],
    ["(by p (lambda (h) (contra h h1)))", ["(not p)"], REFUSED],
    ["(refute p (lambda (h) (contra h h1)))", ["(not p)"], "(not p)"],
    ["(refute p (lambda (h) h))", [], REFUSED],
    ["(refute p (lambda (h) false))", [], REFUSED],
  ],
  "connectives.rw": [
    ["(elim_notnot h1)", ["(not (not p))"], "p"],
    ["(elim_notnot h1)", ["(not p)"], REFUSED],
    ["(and_intro h1 h2 h1)", ["p", "q"], "(and p q p)"],
    ["(and_intro h1 q)", ["p"], REFUSED],
    ["(nand1 h1 h2)", ["(not (and p q))", "p"], "(not q)"],
    ["(nand1 h1 h2)", ["(not (and p q))", "q"], REFUSED],
    ["(nand2 h1 h2)", ["(not (and p q))", "q"], "(not p)"],
    ["(nand2 h1 h2)", ["(not (and p q))", "(not q)"], REFUSED],
    ["(nor_intro h1 h2)", ["(not p)", "(not q)"], "(not (or p q))"],
    ["(nor_intro h1 h2)", ["(not p)", "q"], REFUSED],
    ["(nor1 h1)", ["(not (or p q))"], "(not p)"],
    ["(nor1 h1)", ["(not (and p q))"], REFUSED],
    ["(nor2 h1)", ["(not (or p q))"], "(not q)"],
    ["(nor2 h1)", ["(or p q)"], REFUSED],
    ["(mt h1 h2)", ["(=> p q)", "(not q)"], "(not p)"],
    ["(mt h1 h2)", ["(=> p q)", "(not p)"], REFUSED],
    ["(nimp_intro h1 h2)", ["p", "(not q)"], "(not (=> p q))"],
    ["(nimp_intro h1 h2)", ["p", "q"], REFUSED],
    ["(nimp1 h1)", ["(not (=> p q))"], "p"],
    ["(nimp1 h1)", ["(=> p q)"], REFUSED],
    ["(nimp2 h1)", ["(not (=> p q))"], "(not q)"],
    ["(nimp2 h1)", ["(not (and p q))"], REFUSED],
    ["(iff_both h1 h2)", ["p", "q"], "(= p q)"],
    ["(iff_both h1 q)", ["p"], REFUSED],
    ["(iff_neither h1 h2)", ["(not p)", "(not q)"], "(= p q)"],
    ["(iff_neither h1 h2)", ["(not p)", "q"], REFUSED],
    ["(eq_false h1)", ["(not p)"], "(= p false)"],
    ["(eq_false h1)", ["p"], REFUSED],
    ["(iff_mp h1 h2)", ["(= p q)", "p"], "q"],
    ["(iff_mp h1 h2)", ["(= p q)", "r"], REFUSED],
    ["(iff_mt h1 h2)", ["(= p q)", "(not q)"], "(not p)"],
    ["(iff_mt h1 h2)", ["(= p q)", "q"], REFUSED],
    ["(elim_xor h1)", ["(xor p q)"], "(not (= p q))"],
    ["(elim_xor h1)", ["(or p q)"], REFUSED],
    ["(elim_nxor h1)", ["(not (xor p q))"], "(= p q)"],
    ["(elim_nxor h1)", ["(xor p q)"], REFUSED],
    ["(ite_then h1 (ite p a b))", ["p"], "(= (ite p a b) a)"],
    ["(ite_then h1 (ite p a b))", ["(not p)"], REFUSED],
    ["(ite_else h1 (ite p q r))", ["(not p)"], "(= (ite p q r) r)"],
    ["(ite_else h1 (ite p q r))", ["(not q)"], REFUSED],
  ],
  "congruence.rw": [
    ["(neq_symm h1)", ["(not (= a b))"], "(not (= b a))"],
    ["(neq_symm h1)", ["(not (<= 0 1))"], REFUSED],
    ["(cong h1 (lambda ((x U)) (f x a)))", ["(= a b)"], "(= (f a a) (f b a))"],
    ["(cong h1 (lambda ((x U)) (f x a)))", ["(not (= a b))"], REFUSED],
    ["(cong h1 (lambda ((x Int)) x))", ["(= a b)"], REFUSED],
    ["(cong h1 (lambda (h) h))", ["(= p q)"], REFUSED],
    ["(eq_cong h1 h2)", ["(= a b)", "(= c d)"], "(= (= a c) (= b d))"],
    ["(eq_cong h1 h2)", ["(= a b)", "(= p q)"], REFUSED],
    ["(eq_cross h1 h2)", ["(= a b)", "(= c d)"], "(= (= a c) (= d b))"],
    ["(eq_cross h1 h2)", ["(= a b)", "(not (= c d))"], REFUSED],
    ["(distinct_head h1)", ["(distinct a b c)"], "(not (= a b))"],
    ["(distinct_head h1)", ["(not (distinct a b c))"], REFUSED],
    ["(distinct_tail h1)", ["(distinct a b c)"], "(distinct b c)"],
    ["(distinct_head (distinct_tail h1))", ["(distinct a b)"], REFUSED],
    ["(distinct_skip h1)", ["(distinct a b c)"], "(distinct a c)"],
    ["(distinct_skip (distinct_skip h1))", ["(distinct a b)"], REFUSED],
    ["(distinct_tail8 h1)", ["(distinct 0 1 2 3 4 5 6 7 8 9)"], "(distinct 8 9)"],
    ["(distinct_tail8 h1)", ["(distinct 0 1 2 3 4 5 6 7)"], REFUSED],
    ["(distinct_skip8 h1)", ["(distinct 0 1 2 3 4 5 6 7 8 9)"], "(distinct 0 9)"],
    ["(distinct_skip8 h1)", ["(distinct 0 1 2 3 4 5 6 7)"], REFUSED],
    ["(distinct_pair h1)", ["(not (= a b))"], "(distinct a b)"],
    ["(distinct_pair h1)", ["(= a b)"], REFUSED],
    ["(distinct_add h1 h2 h3)", ["(not (= a b))", "(distinct a c d)", "(distinct b c d)"], "(distinct a b c d)"],
    ["(distinct_add h1 h2 h3)", ["(not (= a b))", "(distinct a c d)", "(distinct b c)"], REFUSED],
    ["(distinct_add h1 h2 h2)", ["(not (= a b))", "(distinct a c)"], REFUSED],
  ],
};

/** A formula as the checker prints it. */
const printed = (formula) => formula && conclusionOf(DECLARATIONS, [formula], "h1");

describe.each(Object.entries(TABLES))("%s", (_file, table) => {
  test.each(table)("%s from %j gives %s", (step, premises, conclusion) => {
    expect(conclusionOf(DECLARATIONS, premises, step)).toBe(printed(conclusion));
  });
});
