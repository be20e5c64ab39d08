import { expect, it } from "vitest";
import { CheckNames } from "../../../src/certify/bundle/names.js";
import { commandsIn, isCheck } from "../../../src/input/commands.js";
import { source } from "../../support/checking.js";

const split = (text) => [...commandsIn(source("input", text))];

it.each([
  [
    "Boogie",
    "; Valid\n(push 1) (set-info :boogie-vc-id |Impl$$a b|) ? ? (pop 1) ?",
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
  const names = new CheckNames();
  const noted = split(script.replaceAll("?", "(check-sat)")).map((command) => [command, names.note(command)]);
  expect(noted.filter(([command]) => isCheck(command)).map(([, name]) => name)).toEqual(expected);
});
