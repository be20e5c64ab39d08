import { expect, test } from "vitest";
import { cases, checkProof, examplesIn, scratch, tour } from "../support/command.js";
import { lacks } from "../support/needs.js";

const { run, node, shell, write } = scratch({
  "query.smt2": tour.query,
  "a proof.pf": tour.proof,
  "false.smt2": "(assert false)",
});
const reports = ({ stdout }) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
const listOf = (pairs) => pairs.map(({ queryPath, proofPath }) => `${queryPath}\t${proofPath}\n`).join("");
const GOOD = "query.smt2\ta proof.pf\n";

test("each pair gets a line, in order, and the first that is not valid gives the exit code", () => {
  const pairs = [...cases("valid"), ...cases("forged"), ...cases("valid")];
  const result = run(["--batch", "-", "--jobs", "2"], { input: listOf(pairs) });
  expect(reports(result).map(({ proof, verdict }) => [proof, verdict])).toEqual(
    pairs.map(({ proofPath }) => [proofPath, proofPath.includes("cases/forged") ? "invalid" : "valid"]),
  );
  expect(result.status).toBe(1);
});

test("no pair affects another on the same thread", () => {
  write("names.pf", "(declare-skolem k () Int) (trust t false) (initial id query) (final t)");
  write("borrows.pf", "(final t)");
  write("twice.smt2", "(check-sat) (assert false) (check-sat)");
  write("short.pf", "(initial id query) (final initial)");
  write("deep.pf", `(print ${"(not ".repeat(100)}`);
  const lines = {
    "false.smt2 names.pf": "incomplete",
    "false.smt2 borrows.pf": "invalid",
    "false.smt2 deep.pf": "limit",
    "false.smt2 missing.pf": "error",
    "false.smt2 -": "error",
    "query.smt2 a proof.pf": "error",
    "twice.smt2 short.pf 2": "valid",
    "false.smt2  short.pf": "valid",
  };
  const list = write("list", `\ufeff# pairs\r\r\n${Object.keys(lines).join("\r\n")}`);
  const all = reports(run(["--batch", list, "--jobs", "1", "--max-nesting", "50"]));
  expect(all.map(({ verdict }) => verdict)).toEqual(Object.values(lines));
  expect(all[5].failure).toMatchObject({ file: list, line: 8 });
});

test("a thread that dies takes only its own pair with it", () => {
  const sabotage = `const fs = require("node:fs");
    const { openSync } = fs;
    fs.openSync = (path, ...rest) => (path === "fatal.pf" ? process.exit(0) : openSync(path, ...rest));
    require("node:module").syncBuiltinESMExports();`;
  const args = ["--require", write("sabotage.cjs", sabotage), checkProof, "--batch", "-", "--jobs", "1"];
  const result = node(args, { input: `${GOOD}query.smt2 fatal.pf\n${GOOD}` });
  expect(reports(result).map(({ verdict }) => verdict)).toEqual(["valid", "error", "valid"]);
  expect(result.status).toBe(2);
});

test.each([
  ["an empty list", [], "# nothing\n"],
  ["rules that are not the pinned ones", ["--rules-sha256", "0".repeat(64)], GOOD],
])("%s is one error", (_, flags, input) => {
  const result = run(["--batch", "-", ...flags], { input });
  expect([reports(result).map(({ verdict }) => verdict), result.status]).toEqual([["error"], 2]);
});

test.skipIf(lacks("parallel"))("GNU parallel splits a list as the docs show", () => {
  const example = examplesIn("check-proof.md", "sh").find((block) => block.startsWith("parallel --pipe"));
  const pairs = [...cases("valid"), ...cases("forged").slice(0, 1)];
  write("pairs.txt", listOf(pairs));
  const { stdout } = shell(
    `export HOME=$PWD; ${example.replace("-N 500", "-N 4").trim()} || echo $? >failed; cat results.jsonl`,
  );
  expect(reports({ stdout }).map(({ proof }) => proof)).toEqual(pairs.map(({ proofPath }) => proofPath));
  expect(shell("cat failed").stdout).toBe("1\n");
});
