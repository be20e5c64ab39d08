import { expect, it } from "vitest";
import { z3Arguments } from "../../../src/certify/z3/arguments.js";

it.each([
  [
    "AUTO_CONFIG=false -smt2 -in",
    { parameters: ["AUTO_CONFIG=false"], options: ["AUTO_CONFIG=false", "-smt2"] },
  ],
  ["-smt2 -T:5 -st /tmp/a=b.smt2", { file: "/tmp/a=b.smt2", seconds: 5, showsStatistics: true }],
  ["-t:20 -- -odd.smt2", { file: "-odd.smt2", parameters: ["timeout=20"] }],
  ["-st a.cnf", { file: "a.cnf", options: ["-st"], showsStatistics: true, otherLanguage: "a.cnf" }],
  ["--version", { request: "version" }],
  ["-in -dimacs", { problem: "the option -dimacs is not supported", otherLanguage: "-dimacs" }],
  ["-in -T:soon", { problem: "-T:soon needs a number after its colon" }],
  ["-smt2", { problem: "give either -in or a file" }],
])("z3's command line %s is understood", (line, expected) => {
  const all = line.split(" ");
  expect(z3Arguments(all)).toEqual({ all, options: expect.any(Array), parameters: [], ...expected });
});
