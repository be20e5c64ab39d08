// The fast reader takes no text that the published grammar refuses, and calls no text malformed that it accepts.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Check, loadRules } from "../../src/checker/check.js";
import { grammarOf } from "../../src/explain/grammars.js";
import { COMMANDS } from "../../src/explain/suggest.js";
import { shippedRules, source } from "../support/checking.js";
import { cases } from "../support/command.js";
import { root } from "../support/needs.js";
import { seeded } from "../support/random.js";
import { mutate } from "./mutate.js";

const DECLARATIONS = `(declare-sort U 0) (declare-fun f (U) U) (declare-const c U) (declare-const p Bool)
  (declare-datatype L ((none) (link (head Int) (tail L)))) (declare-const l L) (push 2)\n`;

const FORMULAS = [
  "(let ((x c) (y 1.5)) (= (f x) |c|))",
  "(forall ((x U) (y (Array Int (_ BitVec 4)))) (exists ((z Int)) (= (select y z) #xA)))",
  "(! p :pattern ((f c) (a (b))) :flag :weight 2)",
  "(match l ((none p) ((link h t) (> h 0))))",
  "(and ((_ is link) l) (= (as c U) c) (= ((_ extract 1 0) #b101) (_ bv1 2)))",
  '(= "a""b" (str.++ "" ";|"))',
  "(match l (((link _ t) p) (_ (= l ((_ update-field head) l 1)))))",
  "(forall ((a (Array U (U)))) (= ((_ map (f (U) U)) a) (_ as-array f)))",
  "(= ((as const (Array Int Int)) 0) ((as const (Array Int Int)) (- 1)))",
];

const bytes = (name, text) => source(name, Buffer.from(text, "latin1"));

/** For each kind of file: well-formed commands, and the reader's refusal of a text, if any. */
const KINDS = {
  query: {
    commands: [
      ...FORMULAS.map((formula) => `(assert ${formula})`),
      "(assert (! p :named n))",
      "(assert (< -1 (select (lambda ((x Int)) -2.5) 0)))",
      "(declare-const m (-> Int Bool)) (assert (_ m 1))",
      "(check-sat)",
      "(check-sat p (not p))",
      "(check-sat-using (then simplify smt) :seed 1)",
      "(declare-sort-parameter T)",
      "(check-sat-assuming (p (not p)))",
      "(declare-const k (Array U U))",
      "(declare-fun g (U Int) Bool)",
      "(declare-sort V 1)",
      "(declare-datatype P (par (T) ((pair (first T)))))",
      "(declare-datatypes ((A 0)) (((a) (b (next A)))))",
      "(declare-datatypes (T) ((A a (b (item T)))))",
      "(define-const k Int 3)",
      "(define-fun g ((x U)) U (f x))",
      "(define-fun-rec g ((x U)) U (g x))",
      "(define-funs-rec ((g ((x U)) U)) ((g x)))",
      "(define-sort M (T) (Array T T))",
      "(push 1) (pop)",
      "(reset) (reset-assertions)",
      "(set-logic ALL) ; a comment (\n",
      "(reset) (set-option :global-declarations true) (set-option :seed 1)",
      '(set-info :source |a (b|) (echo "x") (get-value (c))',
    ],
    refusal(text) {
      const check = new Check(shippedRules(), bytes("query", DECLARATIONS + text), bytes("proof", ""));
      return check.proof ? undefined : check.verdict().refusal;
    },
  },
  proof: {
    commands: [
      ...FORMULAS.map((formula) => `(let a ${formula})`),
      "(let a (assume p (lambda (h) h))) (drop a)",
      "(let |@a| (@lambda ((x U) (y U)) (@= x y)))",
      "(premises)",
      "(declare-skolem k (U) U)",
      "(initial id query) (witness k w (forall ((x U)) p))",
      "(trust t false) (final t)",
      "(assert-eq c c) (print c)",
      "(assert-ok (eq_refl c) (= c c))",
    ],
    refusal(text) {
      const check = new Check(shippedRules(), bytes("query", DECLARATIONS), bytes("proof", text));
      return check.advance() ? undefined : check.verdict().refusal;
    },
  },
  rules: {
    commands: [
      '(include "quantifiers.rw")',
      '(rule ((a Bool)) (r (known a)) (known (or a true)) :coq-proof "tauto.")',
      "(rule (par (S) (t S) (f (-> S Bool))) (r t (known (forall f))) (known (apply f t)))",
      "(rule ((a Bool)) (r a) (known (forall ((x Int)) (let ((b a)) (apply (lambda ((y Int)) b) 1)))))",
      "(helper h (par (S) S (List S)) Bool)",
      "(helper h (par ((W BitVec) (D Datatype)) W D) Bool)",
      "(step s (Step Step))",
      "(for-sorts N (Int Real) (rule ((x N)) (r x) (known (<= x x))))",
      "(rule ((a Bool)) (r (known a) (known a)) (known a)) (left-assoc r)",
      "(rule () r (known (distinct (cons 1 (as nil (List Int)))))) (right-assoc r)",
    ],
    refusal: (text) => loadRules(bytes("rules", text), (path) => bytes(path, "")).refusal,
  },
};

/** What no grammar can say: that two lists are equally long, that a term is a map, or that nothing is read past a `check-sat`. */
const isBeyondGrammar = (text, accepted) =>
  accepted
    ? /define-funs-rec|declare-datatypes \( \(|^(?!.*\( let a).*\( _/s.test(text)
    : /check-sat.*\) \(/s.test(text);

describe.each(Object.entries(KINDS))("%s", (kind, { commands, refusal }) => {
  const accepts = (text) => grammarOf(kind).match(text, "File").succeeded();

  test("the reader and the grammar both take each well-formed command", () => {
    for (const command of commands) {
      expect(refusal(command)?.message, command).toBeUndefined();
      expect(accepts(command), command).toBe(true);
    }
  });

  test("the grammar has each of the reader's commands", () => {
    const text = readFileSync(join(root, "grammars", `${kind}.ohm`), "utf8");
    const spelling = (name) => (name.startsWith("get-") ? '"get-" symbolCharacter*' : `word<"${name}">`);
    expect(COMMANDS[kind].filter((name) => !text.includes(spelling(name)))).toEqual([]);
  });

  test("they agree on mutated commands", () => {
    const random = seeded(1);
    const seen = { read: 0, malformed: 0 };
    const disagreements = [];
    for (let round = 0; round < 500; round++) {
      const text = mutate(random.pick(commands), random);
      const refused = refusal(text);
      // Any other refusal stops the reader before it has seen all of the text.
      if (refused && !refused.facts.syntax) continue;
      seen[refused ? "malformed" : "read"]++;
      const accepted = accepts(text);
      if (accepted === Boolean(refused) && !isBeyondGrammar(text, accepted))
        disagreements.push([text, refused?.message]);
    }
    expect(disagreements).toEqual([]);
    expect(seen.read).toBeGreaterThan(5);
    expect(seen.malformed).toBeGreaterThan(150);
  });
});

test("the shipped rules and the valid cases are in the published syntax", () => {
  const folder = join(root, "rules");
  const files = [
    ...readdirSync(folder).map((name) => ["rules", readFileSync(join(folder, name))]),
    ...cases("valid").flatMap(({ query, proof }) => [
      ["query", query],
      ["proof", proof],
    ]),
  ];
  for (const [kind, text] of files)
    expect(grammarOf(kind).match(text.toString("latin1"), "File").message).toBeUndefined();
});
