import { describe, expect, it } from "vitest";
import { checkText } from "../support/checking.js";

const read = (query) => checkText(query, "(print query)");

const LIST = "(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))";
const TWINS = `(declare-datatype A ((none) (some (get Int)))) (declare-datatype B ((some (get Bool)) (none)))
  (declare-const a A) (declare-const b B)`;
const RECORD = "(declare-datatype R ((r (x Real) (y Int)))) (declare-const p R)";

describe("a query reads", () => {
  it.each([
    [
      "_ for any value",
      `${TWINS} (assert (match a ((none true) (_ false))))`,
      "(ite ((_ is none) a) true false)",
    ],
    ["_ for fields", `${RECORD} (assert (match p (((r _ _) true))))`, "true"],
    [
      "an overloaded constructor by the term's sort",
      `${TWINS} (assert (match b ((none (= none b)) ((some v) v))))`,
      "(ite ((_ is none) b) (= (as none B) b) ((as get Bool) b))",
    ],
    [
      "another datatype's constructor as a variable",
      `${TWINS} ${RECORD} (assert (match p ((none (= none p)))))`,
      "(= p p)",
    ],
    [
      "a constructor's pattern as binding nothing",
      `${TWINS} (assert (let ((none 5)) (match a ((none (= none 6)) (_ false)))))`,
      "(ite ((_ is none) a) (= 5 6) false)",
    ],
    [
      "overloaded testers",
      `${TWINS} (assert (= (is-some a) ((_ is some) b)))`,
      "(= ((_ is some) a) ((_ is some) b))",
    ],
    ["an update of a record", `${RECORD} (assert (= p ((_ update-field x) p 1)))`, "(= p (r 1.0 (y p)))"],
    [
      "an update that may miss",
      `${TWINS} (assert (= a ((_ update get) a 1)))`,
      "(= a (ite ((_ is some) a) ((as some A) 1) a))",
    ],
  ])("%s", (_, query, formula) => expect(read(query).printed).toEqual([formula]));

  it.each([
    ["a type that is nested in a list", `${LIST} (declare-datatype T ((t (kids (L T)))))`],
    ["recursion through an array", "(declare-datatype T ((tip) (t (kids (Array Int T)))))"],
    ["an array indexed by a sibling", "(declare-datatypes ((T 0) (K 0)) (((t (map (Array K Int)))) ((k))))"],
    ["recursion through a sequence", "(declare-datatype T ((t (kids (Seq T)))))"],
    ["a stream", "(declare-codatatypes ((S 0)) (((more (rest S)))))"],
  ])("%s", (_, query) => expect(read(query).printed).toEqual(["true"]));

  it("a long chain of mutual datatypes", () => {
    const names = Array.from({ length: 3000 }, (_, i) => `D${i}`);
    const bodies = names.map((name, i) => `((c${name} (s${name} ${names[i + 1] ?? "Int"})))`);
    const query = `(declare-datatypes (${names.map((name) => `(${name} 0)`).join("")}) (${bodies.join("")}))`;
    expect(read(query).printed).toEqual(["true"]);
  });
});

describe("a query is refused", () => {
  const WRAP = "(declare-datatypes ((W 1)) ((par (X) ((w (inside X))))))";
  const SET = "(declare-datatypes ((Group 1)) ((par (X) ((set (has (Array X Bool)))))))";
  it.each([
    ["(declare-datatype T ((t (next T))))", "T has no finite value"],
    [
      "(declare-datatypes ((T 0) (U 0) (V 0)) (((t)) ((u (v V))) ((w (x T) (y U)))))",
      "U has no finite value",
    ],
    ["(declare-datatypes () ((T (t (next T)))))", "T has no finite value"],
    ["(declare-datatype T ((t (kids (Array Int T)))))", "T has no finite value"],
    [`${WRAP} (declare-datatype T ((t (next (W T)))))`, "T has no finite value"],
    [
      "(declare-codatatypes ((S 1)) ((par (X) ((more (now X) (rest (S X))))))) (declare-datatype T ((t (all (S T)))))",
      "T has no finite value",
    ],
    ["(declare-datatype T ((tip) (t (has (Array T Bool)))))", "an array whose index holds that datatype"],
    [`${SET} (declare-datatype T ((tip) (t (all (Group T)))))`, "an array whose index holds that datatype"],
    [
      "(declare-codatatypes ((T 0)) (((t (has (Array (Array T Bool) Bool))))))",
      "an array whose index holds that datatype",
    ],
    [`${WRAP} (declare-datatypes ((N 1)) ((par (X) ((end) (n (deeper (N (W X))))))))`, "the limit on size"],
    ["(declare-datatype T ((t (f Int)) (u (f Bool))))", "f is already declared"],
    ["(declare-datatype T ((t) (t (f Int))))", "t is already declared"],
    ["(declare-datatype T ((t (f Int)))) (declare-fun f (T) Int)", "f is already declared"],
    [
      `${TWINS} ${RECORD} (assert (match p (((some v) true))))`,
      "some is not a constructor of this term's datatype",
    ],
    [`${TWINS} (assert (match a (((some v w) true) (_ false))))`, "some has another number of fields"],
    [`${TWINS} (assert (match a ((none true) (none false))))`, "leaves out a constructor"],
    [`${RECORD} (assert (= p ((_ update-field r) p 1)))`, "r is not a selector"],
    [`${RECORD} (assert (= p ((_ update-field y) p true)))`, "update-field does not take these arguments"],
    [`${RECORD} (assert ((_ is r) 1))`, "of no datatype"],
  ])("for %s", (query, message) => {
    expect(read(query)).toMatchObject({ printed: [], message: expect.stringContaining(message) });
  });
});
