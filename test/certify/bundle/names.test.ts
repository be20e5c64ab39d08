import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CheckNames } from "../../../src/certify/bundle/names.js";
import { commandsIn } from "../../../src/input/commands.js";
import { source } from "../../support/checking.js";
import { scratch } from "../../support/command.js";

/** Each `?` stands for a check. */
function labelsIn(script, file?) {
  const names = new CheckNames(file);
  const commands = [...commandsIn(source("input", script.replaceAll("?", "(check-sat)")))];
  return commands.flatMap((command) => names.note(command) ?? []);
}
const namesIn = (script, file?) => labelsIn(script, file).map(({ name }) => name);

it.each([
  [
    "Boogie",
    "; Valid\n(push 1) (set-info :boogie-vc-id |Impl$$a b|) ? ? (pop 1)\n; Invalid\n?",
    ["Impl$$a b", "Impl$$a b", undefined],
  ],
  ["Why3", ';; Goal "f\'vc"\n;; File "a.mlw", line 3\n(assert p) ?', ["f'vc"]],
  [
    "Verus",
    ";; Function-Def m::f\n;; a.rs:1:1\n(push)\n;; postcondition\n? (pop) (reset) ?",
    ["Function-Def m::f", undefined],
  ],
  ["Silicon", "; ---------- swap ----------\n(push) ; 1\n? (pop) ; 1\n?", ["swap", "swap"]],
  ["F*", "; Starting query at A.fst(3,0-3,9)\n(push)\n; <fuel='2'>\n?", ["A.fst(3,0-3,9)"]],
  ["anyone", "; first\n; lemma é\n; ----\n(assert p) ? ?", ["lemma é", undefined]],
])("a check has the name that %s gave it", (_, script, expected) => {
  expect(namesIn(script)).toEqual(expected);
});

it.each([
  [';; Goal f\n;; File "dir/é.mlw", line 3, characters 4-9\n(assert p) ?', "f", "dir/é.mlw", 3],
  [";; Function-Def f\n;; C:\\a.rs:7:1: 9:2 (#0)\n(push)\n;; b.rs:8:5\n?", "Function-Def f", "C:\\a.rs", 7],
  [
    "; Starting query at A.fst(3,0-5,9)\n(assert p)\n; While typechecking the top-level declaration ‘let rec f’\n?",
    "f",
    "A.fst",
    3,
  ],
])("%j tells a file and a line", (script, name, file, line) => {
  expect(labelsIn(script)).toEqual([{ name, about: { file, line } }]);
});

it("the place of an axiom, or of an earlier goal, is not a goal's", () => {
  const script = ';; Goal f\n;; File "a.mlw", line 3\n?\n;; Goal g\n(assert p)\n;; File "lib.mlw", line 9\n?';
  expect(labelsIn(script)[1]).toEqual({ name: "g" });
});

describe("yosys-smtbmc", () => {
  /** `+` asserts something, and `-` denies something. */
  const run = (plan) =>
    plan
      .replace(/[+-]/g, (sign) => (sign === "+" ? "(assert a)" : "(assert (not a))"))
      .replace(/[[\]]/g, (bracket) => (bracket === "[" ? "(push 1)" : "(pop 1)"));
  const UNROLLED = "(declare-fun |UNROLL#0| () Bool)";

  it.each([
    ["++++[-?]+ +++-[-?]+ +++-[-?", ["assertions in step 0", "assertions in step 1", "assertions in step 2"]],
    ["++++ +++- +++-[-?]", ["assertions in step 2"]],
    ["++++?[-?]+ +++-?", ["assumptions in step 0", "assertions in step 0", "assumptions in step 1"]],
    ["++++[+?] +++-[+?]", ["covers in step 0", "covers in step 1"]],
    ["++--? ++-++? ++-++?", ["induction of length 0", "induction of length 1", "induction of length 2"]],
    ["++++-?", ["assertions in step 0"]],
    ["++++ + +++- -?", ["assertions in step 1"]],
  ])("is followed through %s", (plan, expected) => {
    expect(namesIn(UNROLLED + run(plan))).toEqual(expected);
  });

  it.each([
    [["a.sv:6.12-6.28"], { file: "a.sv", line: 6 }],
    [["a.sv:6", "a.sv:9"], { file: "a.sv" }],
    [["a.sv:6", "b.sv:9"], undefined],
  ])("names the module, and what assertions at %j have in common", (places, about) => {
    const design = places.map((place, i) => `; yosys-smt2-assert ${i} $assert$a.sv:1$8 ${place}\n`).join("");
    expect(labelsIn(`${design}; yosys-smt2-topmod top\n${run("++++[-?")}`)).toEqual([
      { name: "top: assertions in step 0", about },
    ]);
  });
});

describe("a goal of Frama-C", () => {
  const { folder, write } = scratch();
  const queryOf = (goal) => `;; Goal wp_goal\n(assert ${goal}) ?`;
  const nameOf = (goal) => namesIn(queryOf(goal), write("why_1.smt2", queryOf(goal)))[0];

  it("is called after the saved task that has its text", () => {
    mkdirSync(join(folder, "wp1f.dir/typed"), { recursive: true });
    for (const [goal, name] of Object.entries({ p: "f_ensures", q: "f_assigns" }))
      write(`wp1f.dir/typed/${name}_Why3_Z3_4_8_12.why`, `(* WP Task *)\n${queryOf(goal)}`);
    expect(["p", "q"].map(nameOf)).toEqual(["typed_f_ensures", "typed_f_assigns"]);
  });

  it("is told from the others even if no task was saved", () => {
    const [first, second, again] = ["r", "s", "r"].map(nameOf);
    expect(first).toMatch(/^wp_goal \w{8}$/);
    expect([second === first, again === first]).toEqual([false, true]);
  });
});
