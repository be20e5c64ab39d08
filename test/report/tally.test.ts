import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkBundle } from "../../src/library/index.js";
import { junitOf } from "../../src/report/junit.js";
import { formatReport } from "../../src/report/text.js";
import { scratch } from "../support/command.js";
import { filesOf, MARKUP, PROJECT, smallBundle } from "../support/small-bundle.js";

const { folder } = scratch();
let made = 0;
const resultOf = (files, options?) => checkBundle(smallBundle(join(folder, `${made++}`), files), options);
const statusesIn = ({ methods }) => methods.map(({ name, status, checks }) => [name, status, checks.length]);

test.each([
  [false, "unproved"],
  [true, "unclaimed"],
])("a method has the worst status of its checks, with claimed %s", async (claimed, broken) => {
  expect(statusesIn(await resultOf(filesOf(PROJECT), { claimed }))).toEqual([
    [MARKUP, "invalid", 1],
    ["counter.smt2", "uncertified", 1],
    ["Broken", broken, 2],
    ["Find_max", "valid", 2],
    ["sort", "valid", 1],
  ]);
});

test("goals of one name stay apart by their places, and nameless checks by their conversations", async () => {
  const at = (line) => ({ name: "def'vc", about: { file: "a.adb", line } });
  expect(statusesIn(await resultOf(filesOf({ A: [at(1), at(2), at(1), {}, {}], B: [{}] })))).toEqual([
    ["def", "valid", 2],
    ["def", "valid", 1],
    ["conversation A", "valid", 2],
    ["conversation B", "valid", 1],
  ]);
});

test("a method whose later check is cut off does not pass on its first", async () => {
  const files = filesOf({ A: [{ name: "whole" }, { name: "cut" }, { name: "cut" }] });
  const transcript = "conversations/A/transcript.smt2";
  const result = await resultOf({ ...files, [transcript]: files[transcript].replace(/.*\n$/, "") });
  expect(statusesIn(result)).toEqual([
    ["cut", "error", 2],
    ["conversation A", "error", 1],
    ["whole", "valid", 1],
  ]);
  expect(formatReport(result)).toContain("error: cut\n  check 3 of A, which was not reached\n");
});

test.each([null, "text", { file: 7, line: 7 }, { line: "x" }])("%j tells no place", async (about) => {
  expect(formatReport(await resultOf(filesOf({ A: [{ name: "f", about }] })))).toMatch(/^valid: f\n/);
});

test("a Horn query is not certified even if its unsat has a valid proof", async () => {
  const result = await resultOf(filesOf({ A: [{ name: "chc", about: { horn: true } }] }));
  expect(result).toMatchObject({ verdict: "valid", horn: [{ conversation: "A", check: 1 }] });
  expect(formatReport(result)).toMatch(/^uncertified: chc\n[^]*; not certified: 1 Horn query\n$/);
  expect(junitOf(result, "b")).toContain('tests="1" failures="1"');
});

test.each([
  ["Impl$$_module.__default.f", "(premises 1)", true],
  ["Impl$$_module.__default.f", "(premises 1 2)", false],
  ["Impl$$_module.__default.f", "", false],
  ["a goal that need not come last", "(premises 1)", false],
])("a proof of %s with %j is vacuous: %s", async (name, premises, isVacuous) => {
  const refutation = premises === "(premises 1)" ? "initial" : "(elim_and1 initial)";
  const files = filesOf({ A: [{ name, proof: `${premises} (initial id query) (final ${refutation})` }] });
  const transcript = "(declare-const p Bool) (assert false) (push) (assert (not p)) (check-sat)";
  const result = await resultOf({ ...files, "conversations/A/transcript.smt2": transcript });
  expect([result.verdict, formatReport(result).includes("is proved without its goal")]).toEqual([
    "valid",
    isVacuous,
  ]);
});

describe("the text", () => {
  test("tells why a method is not valid", async () => {
    expect(formatReport(await resultOf(filesOf({ A: PROJECT.A })))).toBe(`unproved: Broken
  check 2 of A (correctness), answered unknown
valid: Find_max
valid: sort (a.mlw:7)
3 methods: 1 unproved, 2 valid
3 of 4 checks proved, in 1 conversation
`);
  });

  test("lists many valid methods only if they are asked for", async () => {
    const result = await resultOf(filesOf({ A: Array.from({ length: 40 }, (_, i) => ({ name: `m${i}` })) }));
    expect(formatReport(result)).toContain(
      "valid: m29\nvalid: 10 more methods, which --show all lists\n40 methods",
    );
    expect(formatReport(result, { show: "all" })).toContain("valid: m39\n40 methods");
  });
});

describe("JUnit", () => {
  test("has a case for each method, in which a name stays text", async () => {
    const xml = junitOf(
      await resultOf(filesOf({ ...PROJECT, C: [{ name: "\ud800\uffff" }] }), { claimed: true }),
      "bundle",
    );
    expect(xml).toContain('<testsuite name="bundle" tests="6" failures="2" errors="0" skipped="1">');
    expect(xml).toContain('<testcase name="sort" classname="a.mlw" file="a.mlw" line="7"></testcase>');
    expect(new Set(xml.match(/<[^\s>/]+/g))).toEqual(
      new Set(["<?xml", "<testsuites", "<testsuite", "<testcase", "<failure", "<skipped"]),
    );
    expect([xml.includes("\0"), xml.includes("]]>"), /\p{Surrogate}|&(?!#\d+;)/u.test(xml)]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test("fails for a bundle in which nothing is proved", async () => {
    const result = await resultOf(filesOf({ A: [{ answer: "sat" }] }), { claimed: true });
    expect(junitOf(result, "b")).toContain('<failure message="no check was answered unsat"');
  });
});
