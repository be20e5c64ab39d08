import { chmodSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { viaCore, viaSolver } from "../../src/import/provers.js";
import { scratch } from "../support/command.js";
import { lacks } from "../support/needs.js";
import { proved, read } from "./converting.js";
import { query, THEORY_QUERIES, Z3_QUERIES } from "./queries.js";

const sample = (name) => readFileSync(new URL(`samples/${name}.smt2`, import.meta.url), "latin1");
const { write } = scratch({});
const WITH_SPARE_ASSERTIONS = query("(q a)", "(> x 5)", "(and (q b) (< x y))").replace(
  "(check-sat)",
  "(push 1) (assert false) (pop 1) (check-sat-assuming ((q c) (< y 3)))",
);

/** A program that prints `output`, whatever it is asked. */
function printing(name, output) {
  const path = write(name, `#!/bin/sh\ncat > /dev/null\ncat <<'END'\n${output}\nEND\n`);
  chmodSync(path, 0o755);
  return path;
}

for (const [solver, queries, samples] of [
  [
    "z3",
    { ...THEORY_QUERIES, ...Z3_QUERIES },
    ["z3-labels", "z3-macro-finder", "z3-asserted-false", "z3-divisible"],
  ],
  ["cvc5", THEORY_QUERIES, ["cvc5-quotient"]],
]) {
  describe.skipIf(lacks(solver))(`via ${solver}`, () => {
    const options = { instantiate: false, solverSeconds: 60 };

    test.each(samples)("every step about %s is proved", async (name) => {
      const outcome = await proved(viaSolver(solver), sample(name), options);
      expect(outcome).toMatchObject({ verdict: "valid", claimed: "unsat", statistics: { bridged: 0 } });
    });

    test.each(Object.keys(queries))("%s", async (name) => {
      const { verdict, reason } = await proved(viaSolver(solver), queries[name], options);
      expect(verdict ?? reason).toBe("valid");
    });

    test("tells which assertions and assumptions the proof uses", async () => {
      expect(await proved(viaSolver(solver), WITH_SPARE_ASSERTIONS)).toMatchObject({
        verdict: "valid",
        used: [1, 2, 4],
      });
    });
  });
}

describe("via z3's unsat core", () => {
  test.skipIf(lacks("z3"))("our solver gets only those assertions", async () => {
    expect(await proved(viaCore(), WITH_SPARE_ASSERTIONS)).toMatchObject({
      verdict: "valid",
      used: [1, 2, 4],
      statistics: { coreAssertions: 3 },
    });
  });

  test.skipIf(lacks("z3"))("a later request for a proof sends only those", async () => {
    const asked = read(query("(> x 5)", "(forall ((u U)) (q u))", "(not (q a))"));
    const spy = write("spy", `#!/bin/sh\ntee "$0.input" | z3 "$@"\n`);
    chmodSync(spy, 0o755);
    await viaCore()(asked);
    expect((await viaSolver("z3", spy)(asked)).premises()).toEqual([1, 2]);
    expect(readFileSync(`${spy}.input`, "latin1").match(/\(assert/g)).toHaveLength(2);
  });

  test("a core that has a model gives no answer", async () => {
    const liar = printing("liar", "unsat\n(assertion!place!1)");
    expect(await proved(viaCore(liar), WITH_SPARE_ASSERTIONS)).toMatchObject({
      answer: "unknown",
      claimed: "unsat",
      reason: "the 1 of 5 assertions in z3's unsat core have a model",
    });
  });
});

test.each([
  [
    '(error "unknown function f")',
    undefined,
    "z3 could not read all of the query\n  z3 printed an error: unknown function f",
  ],
  [`(error "unknown parameter 'x'")`, "sat", "z3 answered sat, which has no proof to check"],
])("a sat after %s", async (error, claimed, reason) => {
  const program = printing("grumbler", `${error}\nsat\n(error "proof is not available")`);
  expect(await proved(viaSolver("z3", program), WITH_SPARE_ASSERTIONS)).toMatchObject({ claimed, reason });
});
