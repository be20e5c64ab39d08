// The proofs here follow the printers in cvc5's source. They were written for these tests, and no cvc5 printed them.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fromFile } from "../../src/import/provers.js";
import { converted, proved } from "./converting.js";
import { query } from "./queries.js";
import { scratch } from "../support/command.js";

const { write } = scratch();

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), "latin1");
const FOLLOWED = { outcome: "valid", bridged: [], statistics: { instantiated: 0 } };

describe("the current layout of cvc5's own format", () => {
  test.each(["cong", "instantiate"])("%s needs no search", (rule) => {
    const [text, proof] = ["smt2", "proof"].map((ending) => sample(`cvc5-current-${rule}.${ending}`));
    expect(converted(text, proof)).toMatchObject({ ...FOLLOWED, statistics: { smallQueries: 0 } });
  });

  test.each(["((g a))", "(((g a)))", "(((g a)) QUANTIFIERS_INST_CBQI)"])(
    "one value may be given as %s",
    (args) => {
      const [all, not] = ["(forall ((u U)) (q u))", "(not (q (g a)))"];
      const proof = `(SCOPE :conclusion (not (and ${all} ${not})) (CONTRA :conclusion false
      (INSTANTIATE :conclusion (q (g a)) (ASSUME :conclusion ${all}) :args ${args})
      (ASSUME :conclusion ${not})) :args (${all} ${not}))`;
      expect(converted(query(all, not), proof)).toMatchObject(FOLLOWED);
    },
  );
});

describe("CPC", () => {
  const ASSERTIONS = ["(forall ((u U)) (not (not (q u))))", "(> x 0)", "(not (forall ((v U)) (q (g v))))"];
  const PROOF = `unsat (
    (declare-type U ()) (declare-const q (-> U Bool)) (declare-const g (-> U U)) (declare-const x Int)
    (define @t1 () (@var "u" U))
    (define @t2 () (@list @t1))
    (define @t3 () (q @t1))
    (define @t4 () (forall @t2 (not (not @t3))))
    (define @t5 () (forall @t2 @t3))
    (define @t6 () (forall (@list (@var "v" U)) (q (g (@var "v" U)))))
    (define @t7 () (g (@quantifiers_skolemize @t6 0)))
    (assume @p1 @t4)
    (assume @p2 (> x 0))
    (assume @p3 (not @t6))
    (step @p4 [(= (not (not @t3)) @t3)] :rule bool-double-not-elim :args (@t3))
    (step @p5 [(= @t4 @t5)] :rule cong :premises (@p4) :args (@t4))
    (step @p6 [@t5] :rule eq_resolve :premises (@p1 @p5))
    (step @p7 [(not (q @t7))] :rule skolemize :premises (@p3))
    (assume-push @p8 @t5)
    (assume-push @p9 true)
    (step @p10 [(q @t7)] :rule instantiate :premises (@p8) :args ((@list @t7)))
    (step-pop @p11 :rule scope :premises (@p10))
    (step-pop @p12 :rule scope :premises (@p11))
    (step @p13 [(=> (and @t5 true) (q @t7))] :rule process_scope :premises (@p12) :args ((q @t7)))
    ; trust MACRO_RESOLUTION_TRUST
    (step @p14 false :rule trust :premises (@p13 @p6 @p7) :args (false)))`;
  const withConclusions = PROOF.replace(/[[\]]/g, "");
  const withNone = PROOF.replace(/\[.*\]/g, "");

  test("with conclusions is followed step by step", () => {
    expect(converted(query(...ASSERTIONS), withConclusions)).toMatchObject({
      ...FOLLOWED,
      format: "cpc",
      used: [0, 2],
    });
  });

  test("without them gives our solver the assertions that it uses", async () => {
    expect(await proved(fromFile(write("outline.cpc", withNone)), query(...ASSERTIONS))).toMatchObject({
      verdict: "valid",
      statistics: { coreAssertions: 2 },
      notes: [expect.stringContaining("--proof-print-conclusion")],
    });
  });

  test.each([withConclusions, withNone])("is refused for another query", (proof) => {
    expect(converted(query(...ASSERTIONS.slice(0, 2)), proof).outcome).toBe("unasserted");
  });

  test("has symbols of its own for divisions, arrays and datatypes", () => {
    const assertions = ["(= (div x 0) (div_total x 2))", "(not (= A B))", "((_ is box) w)"];
    const text = `(declare-datatype W ((none) (box (content Int)))) (declare-const w W)
      ${query("(= (div x 0) (div x 2))", ...assertions.slice(1), "(= w none)")}`;
    const proof = `(declare-const A (Array Int Int)) (define @t1 () (@array_deq_diff A B))
      (assume @p1 ${assertions[0]}) (assume @p2 ${assertions[1]}) (assume @p3 (is box w)) (assume @p4 (= w none))
      (step @p5 (= (_ @int_div_by_zero x) (@purify (div_total x 2))) :rule trans :premises (@p1))
      (step @p6 (not (= (select A @t1) (select B @t1))) :rule arrays_ext :premises (@p2))
      (step @p7 (= (mod_total x 0) x) :rule arith-int-mod-total-zero)
      (step @p8 false :rule trust :premises (@p3 @p4 @p5 @p6 @p7) :args (false))`;
    expect(converted(text, proof)).toMatchObject({ ...FOLLOWED, contextual: [] });
  });

  test.each([
    "(declare-datatypes ((R 0)) (((eps) (repeat (divisible R) (extract (_ BitVec 4))))))",
    "(declare-datatype R ((eps) (repeat (divisible R) (extract (_ BitVec 4)))))",
  ])("tells its operators from the names in %s", (datatype) => {
    const declarations = `${datatype} (declare-const r R) (declare-const update (_ BitVec 4))`;
    const text = `${declarations} (assert (= r (repeat eps update)))
      (assert (or ((_ is eps) r) (distinct (divisible r) eps) (distinct ((_ extract 3 0) (extract r)) update)))`;
    const proof = `${declarations} (assume @p1 (= r (repeat eps update)))
      (assume @p2 (or (is eps r) (distinct (divisible r) eps) (distinct (extract 3 0 (extract r)) update)))
      (step @p3 false :rule trust :premises (@p1 @p2) :args (false))`;
    expect(converted(text, proof)).toMatchObject(FOLLOWED);
  });

  test.each([
    ["(assume @p1 (> x 0)) (step @p2 true :rule refl)", "never derives false"],
    ["(step @p2 false :rule r :premises (@p1))", "the premise @p1 is no earlier step"],
    ["(step @p1 true :rule r) (step-pop @p2 :rule scope :premises (@p1))", "closes no scope"],
  ])("%j is unreadable", (proof, message) => {
    const { outcome, message: said } = converted(query(...ASSERTIONS), proof);
    expect([outcome, said]).toEqual(["unreadable", expect.stringContaining(message)]);
  });
});
