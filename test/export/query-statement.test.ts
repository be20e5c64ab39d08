// The statement must say what the query says: where our solver finds a model, each hypothesis must hold in it.
import { beforeAll, describe, expect, it } from "vitest";
import { Op } from "../../src/checker/kernel/symbols.js";
import { readQuery } from "../../src/checker/smtlib/script.js";
import { requiring, withCache } from "../../src/export/coq/cache.js";
import { library, withNeeds } from "../../src/export/coq/libraries.js";
import { LabelledScript } from "../../src/export/coq/query/labels.js";
import { Statement } from "../../src/export/coq/query/statement.js";
import { ArrayDomain } from "../../src/solver/arrays/values.js";
import { rulesFrom, source } from "../support/checking.js";
import { lacks } from "../support/needs.js";
import { solveText } from "../support/solving.js";
import { theoremFor } from "./theorems/session.js";

const declared = (sort, names) => [...names].map((name) => `(declare-const ${name} ${sort})`).join(" ");
const asserted = (...formulas) =>
  `${formulas.map((formula) => `(assert ${formula})`).join("\n")} (check-sat)`;

/** Each assertion would be false with a like operator, or with its arguments the other way round. */
// prettier-ignore
const SATISFIABLE = {
  connectives: declared("Bool", "pq") + asserted("p", "(not q)", "(or q p)", "(not (and p q))", "(=> q p)", "(not (=> p q))", "(xor p q)",
    "(not (xor p p))", "(not (= p q))", "(= q false)", "(ite q false p)", "(=> q q q)", "(distinct p q)", "(not (distinct p q p))"),
  integers: declared("Int", "xy") + asserted("(= x (- 7))", "(= y 2)", "(= (- x y 1) (- 10))", "(= (* x y) (+ x x))", "(= (div x y) (- 4))", "(= (mod x y) 1)",
    "(= (div x (- y)) 4)", "(= (abs x) (- x))", "(< x y)", "(not (< x x))", "(<= x x y)", "(> y x)", "(not (> y y))", "(>= y y x)", "(= (ite (< x y) x y) x)"),
  reals: declared("Real", "r") + declared("Int", "n") + asserted("(= (* 4 r) (- 6))", "(= (/ r 3) (- 0.5))", "(= (to_int r) n)", "(= n (- 2))",
    "(not (is_int r))", "(< (to_real n) r (- 1.25))", "(= (abs r) 1.5)"),
  functions: `(declare-sort U 0) (declare-fun f (U Int) U) (declare-fun P (U) Bool) ${declared("U", "ab")} (define-fun g ((u U)) U (f u 1))` +
    asserted("(distinct a b)", "(= (g a) b)", "(= (f a 2) a)", "(P a)", "(not (P (g a)))"),
  arrays: declared("(Array Int Int)", "a") + asserted("(= (select a 1) 2)", "(= (select (store a 2 1) 2) 1)", "(= (select (store a 2 1) 1) 2)"),
  datatypes: `(declare-datatype Pair ((none) (pair (left Int) (right Int)))) ${declared("Pair", "pq")}` +
    asserted("((_ is pair) p)", "(not ((_ is pair) q))", "(= (left p) 1)", "(= (right p) 2)", "(= p (pair 1 2))", "(= (match q ((none 0) ((pair l r) l))) 0)"),
  words: declared("(_ BitVec 4)", "vw") + asserted("(= v #xb)", "(= w #x2)", "(= (bvsub w v) #x7)", "(= (bvudiv v w) #x5)", "(= (bvsdiv v w) #xe)", "(= (bvsmod v w) #x1)",
    "(= (bvashr v w) #xe)", "(= (concat v w) #xb2)", "(= ((_ extract 3 1) v) #b101)", "(= ((_ sign_extend 4) v) #xfb)", "(bvslt v w)", "(bvugt v w)"),
};

function statementOf(query) {
  const script = new LabelledScript(rulesFrom("").terms, source("query.smt2", query));
  readQuery(script);
  return new Statement(script).opening;
}

/** An element of a declared sort is an integer, and `everywhere` is a constant array. */
function valueIn(model, value) {
  const { universe } = model;
  const { terms } = universe;
  const sort = terms.sort(value);
  const domain = universe.domain(sort);
  if (universe.isMade(value) && !(domain instanceof ArrayDomain)) return `${universe.position(value)}%Z`;
  if (universe.isMade(value)) {
    const { entries, otherwise } = domain.contents(value);
    const stored = (array, [index, element]) =>
      `(store ${array} ${valueIn(model, index)} ${valueIn(model, element)})`;
    return [...entries].reduce(stored, `(everywhere ${valueIn(model, otherwise)})`);
  }
  const { name } = terms.symbols[terms.op(value)];
  if (terms.op(value) === Op.Numeral) {
    const { num, den } = terms.value(value);
    return terms.sorts.info(sort).name === "Int" ? `(${num})%Z` : `(${num} / ${den})%R`;
  }
  const head =
    { true: "True", false: "False", "bv.of": `bv_of ${terms.sorts.width(sort)}%positive` }[name] ?? name;
  return `(${[head, ...terms.args(value).map((arg) => valueIn(model, arg))].join(" ")})`;
}

/** The statement with the model's values for its variables, and each of its hypotheses as a lemma. */
function confirmation(statement, model) {
  const { symbols } = model.universe.terms;
  const defined = [];
  const define = (line, name, type) => {
    const op = symbols.findIndex((symbol) => symbol.name === name && symbol.kind === "query");
    if (type !== "Sort" && op < 0) return line;
    defined.push(name);
    if (type === "Sort") return `Notation ${defined.pop()} := Z.`;
    const { params, result } = symbols[op];
    const row = (rest, { args, result: value }) =>
      `(ite (${["True", ...args.map((arg, i) => `_x${i} = ${valueIn(model, arg)}`)].join(" /\\ ")}) ${valueIn(model, value)} ${rest})`;
    const table =
      params.length === 0
        ? valueIn(model, model.apply(op, [], result))
        : model.rows(op).reduce(row, valueIn(model, model.otherwise(op, result)));
    return `Definition ${name} : ${type} := ${params.map((_, i) => `fun _x${i} => `).join("")}${table}.`;
  };
  const text = statement.replace(/^Variable (\S+) : (.*)\.$/gm, define);
  const computed = "solve [smt | cbv; easy | apply same_bits; reflexivity | repeat constructor]";
  const proof = `Proof. unfold ${defined.join(", ")}; try cbv [${["id", ...[...statement.matchAll(/^Definition (\S+)/gm)].map(([, name]) => name)].join(" ")}]; pose proof read_everywhere; first [solve [clear; ${computed}] | smt]. Qed.`;
  const arrays =
    "Variable everywhere : Z -> Array Z Z. Hypothesis read_everywhere : forall v i, select (everywhere v) i = v.";
  return `${text.replace(/^Hypothesis (.*)$/gm, (_, claim) => `Lemma ${claim} ${claim.includes("inhabited") ? "Proof. exact (inhabits 0%Z). Qed." : proof}`).replace(/^Context.*$/m, `$& ${arrays}`)}\nEnd Query.`;
}

const SAME_BITS = `Lemma same_bits W (x y : word W) : bv_nat x = bv_nat y -> x = y.
  Proof. destruct x, y. cbn. intros ->. f_equal. apply proof_irrelevance. Qed.`;

describe.skipIf(lacks("coqtop"))("Coq confirms our model against the statement", () => {
  const labels = Object.keys(SATISFIABLE);
  let errors;

  beforeAll(async () => {
    const trials = labels.map((label) =>
      confirmation(statementOf(SATISFIABLE[label]), solveText(SATISFIABLE[label]).model),
    );
    const misread = trials[labels.indexOf("integers")].replace("(x < y)", "(y < x)");
    const libraries = withNeeds([library("Tactics")]);
    errors = await withCache(undefined, async (cache) => {
      await cache.provide(libraries);
      const blocks = [...trials, misread].map((text, i) => `Module Trial${i}.\n${text}\nEnd Trial${i}.`);
      return (await cache.coq.tryEach([requiring(libraries) + SAME_BITS, ...blocks])).slice(1);
    });
  }, 600_000);

  it.each(labels)("on %s", (label) => expect(errors[labels.indexOf(label)]).toBeUndefined());
  it("but not against one that misreads the query", () =>
    expect(errors.at(-1)).toMatch(/^No applicable tactic/));
});

describe("the statement", () => {
  const query = `(declare-sort Ref 0) (declare-fun |is null?| (Ref) Bool) (declare-const unused Int)
    (assert (! (forall ((r Ref)) (|is null?| r)) :named all))
    (assert (not (forall ((q Ref)) (|is null?| q)))) (check-sat)`;

  it("has the query's names", () => {
    expect(statementOf(query.replace("(not (forall", "(not (exists")).split("\n")).toEqual(
      expect.arrayContaining([
        "Variable Ref : Sort.",
        "Hypothesis Ref_inhabited : inhabited Ref.",
        "Variable is'20null'3f : Ref -> Prop.",
        "(* line 2 *)",
        "Hypothesis all : forall (r : Ref), is'20null'3f r.",
      ]),
    );
  });

  it("depends on neither the proof nor the rules", () => {
    const proof =
      "(initial id query) (let spare (eq_refl unused)) (final (elim_not (elim_and2 initial) (elim_and1 initial)))";
    expect(theoremFor(query, proof).section[0].text).toContain(statementOf(query));
  });

  it("grows with the text of a query, however deep or shared its terms", () => {
    const deep = (depth) =>
      `(declare-fun f (Int Int) Int) (assert (forall ((t Int)) ${"(let ((t (f t t))) ".repeat(depth)}(= t 0)${")".repeat(depth)})) (check-sat)`;
    const nested = `(declare-const p Bool) (assert ${"(not ".repeat(100_000)}p${")".repeat(100_000)}) (check-sat)`;
    for (const text of [deep(20_000), nested]) expect(statementOf(text).length).toBeLessThan(5 * text.length);
  });
});
