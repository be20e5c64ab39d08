// The micro checker reads no text that plain.ohm refuses. It says only where it stops, and not why, so for the other
// direction the full checker tells which texts are right in all but their syntax.
import { grammar } from "ohm-js";
import { describe, expect, test } from "vitest";
import plain from "../../grammars/plain.ohm";
import { checkMicro, isPlainQuery } from "../micro/support.js";
import { checkText, rulesFrom } from "../support/checking.js";
import { seeded, seeds } from "../support/random.js";
import { mutate, respell } from "./mutate.js";

const PLAIN = grammar(plain);
const RULES = '(include "boolean.rw") (include "equality.rw") (include "skolem.rw")';
const rules = rulesFrom(RULES);

const DECLARATIONS = `(declare-sort U 0) (declare-fun f (U) U) (declare-const c U) (declare-const p Bool)
  (declare-datatype L ((none) (link (head Int) (tail L)))) (declare-const l L)\n`;

const FORMULAS = [
  "(let ((x c) (y 1.5)) (= (f x) |c|))",
  "(forall ((x U) (y (Array Int (_ BitVec 4)))) (exists ((z Int)) (= (select y z) #xA)))",
  '(! p :pattern ((f c) (a (b "s"))) :flag :weight 2)',
  "(and ((_ is link) l) (= (as c U) c) (= ((_ extract 1 0) #b101) (_ bv1 2)))",
  "(= ((as const (Array Int Int)) 0) ((as const (Array Int Int)) (- 1)))",
  "(or ((_ divisible 3) 10) ((_ partial-order 0) c c))",
];

const STRANGERS = String.raw`-1 |-1| |@x| |lambda| root-obj 1234567890 00.5 bv01 "\" |\x| :x @Bool ALL`.split(
  " ",
);

const QUERY = `${DECLARATIONS} (assert false) (check-sat)`;
const bytes = (text) => Buffer.from(text, "latin1");

/** For each kind of file: what is mutated, as [before, text, after], and whether each checker takes a text. */
const KINDS = {
  Query: {
    samples: [
      ...[
        ...FORMULAS.map((formula) => `(assert ${formula})`),
        "(assert (! p :named n))",
        "(assert (< 1 (select (lambda ((x Int)) x) 0)))",
        "(declare-const k (Array U U)) (declare-fun g (U Int) Bool) (declare-sort V 1)",
        "(declare-datatypes ((A 0)) (((a) (b (next A)))))",
        "(declare-codatatypes ((A 0)) (((b (next A)))))",
        "(define-fun g ((x U)) U (f x)) (define-fun-rec h () U h)",
        "(define-funs-rec ((g ((x U)) U)) ((g x)))",
        "(define-sort M (T) (Array T T))",
      ].map((text) => [DECLARATIONS, text, "\n(check-sat)"]),
      ["", "(set-info :source |a (b|) (set-logic QF_AUFLIA) ; a comment (\n (check-sat)", ""],
      ["", "(set-option :produce-proofs true) (check-sat) (get-proof) (get-info :name) (exit)", ""],
    ],
    micro: isPlainQuery,
    full: (text) => checkText(bytes(text), "", { rules }).word === "invalid",
  },
  Proof: {
    samples: [
      ...FORMULAS.map((formula) => `(let a ${formula})`),
      "(let a (assume p (lambda (h) (let ((k h)) k)))) (drop a)",
      "(let a (lambda ((x U) (y @Int)) (@= y (_ int 3))))",
      "(premises 1) (declare-skolem k (U) U)",
      "(initial @id query) (witness k w (forall ((x U)) p))",
      "(assert-eq c c) (assert-ok (eq_refl c) (= c c))",
    ].map((text) => ["", text, "\n(trust t false) (final t)"]),
    micro: (text) => checkMicro(QUERY, text, { rules: RULES }).word === "incomplete",
    full: (text) => checkText(QUERY, bytes(text), { rules }).word === "incomplete",
  },
};

/** Not plain, though no grammar can say so: an Int for a Real, a name that is declared twice, or two indices. */
const isBeyondGrammar = (text) => /1\.0|\( de\S+ (f|c|p|l) |Array( \w+){3}/.test(text);

describe.each(Object.entries(KINDS))("%s", (start, { samples, micro, full }) => {
  const accepts = (text) => PLAIN.match(text, start).succeeded();

  test("the grammar and both checkers take each sample", () => {
    for (const text of samples.map((parts) => parts.join("")))
      expect([accepts(text), micro(text), full(text)], text).toEqual([true, true, true]);
  });

  test("the grammar and the micro checker agree on mutants", () => {
    const seen = { read: 0, malformed: 0, notPlain: 0 };
    const disagreements = [];
    for (const seed of seeds(400)) {
      const random = seeded(seed);
      const [before, sample, after] = random.pick(samples);
      const mutant = random.pick([mutate, respell, respell])(sample, random, STRANGERS);
      const text = before + mutant + after;
      const isRead = micro(text);
      const isRight = isRead || full(text);
      seen[isRead ? "read" : isRight ? "notPlain" : "malformed"]++;
      if (isRight && accepts(text) !== isRead && (isRead || !isBeyondGrammar(mutant)))
        disagreements.push([mutant, isRead]);
    }
    expect(disagreements).toEqual([]);
    expect(Math.min(seen.read, seen.notPlain)).toBeGreaterThan(10);
  });
});

test.each([
  "(push 1) (check-sat)",
  "(check-sat) (check-sat)",
  "(declare-const p Bool)",
  "(declare-const p Bool) (set-logic ALL) (check-sat)",
  "(set-logic HORN) (check-sat)",
  "(set-option :seed 1) (check-sat)",
  "(declare-datatype P (par (T) ((pair (first T))))) (check-sat)",
  "(declare-datatype P (a b)) (check-sat)",
  "(declare-datatype P ((a))) (assert (match a ((a true)))) (check-sat)",
  "(assert (select (lambda ((x Int) (y Int)) true) 1 2)) (check-sat)",
  "(assert (< -1 01)) (check-sat)",
  "(check-sat) ; one\rtwo\n",
])("neither takes %j", (text) => {
  expect([PLAIN.match(text, "Query").succeeded(), isPlainQuery(text)]).toEqual([false, false]);
});
