import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { WORK_PER_SECOND } from "../../../src/solver/deadline.js";
import { lacks } from "../../support/needs.js";
import { seeds } from "../../support/random.js";
import { outcome } from "../../support/solving.js";
import { OPEN_FAMILY_NAMES, randomQuery } from "./queries.js";

const SEEDS = seeds(16);

/** Each gets a limit on counted work, so that its answers do not depend on the machine's load. */
const RIVALS = {
  z3: ["-in", "rlimit=100000", "-t:2000"],
  cvc5: ["--lang=smt2", "--rlimit-per=5000", "--tlimit-per=2000"],
};

function answersOf(rival, queries) {
  const input = queries.map((text) => `(set-logic ALL) ${text} (echo "end") (reset)\n`).join("");
  const { stdout } = spawnSync(rival, RIVALS[rival], {
    input,
    encoding: "utf8",
    timeout: 3000 * queries.length,
  });
  return stdout.split(/^"?end"?$/m).map((reply) => reply.match(/^(sat|unsat)$/m)?.[1]);
}

describe.each([...OPEN_FAMILY_NAMES, "machine words"])("%s", (family) => {
  const queries = SEEDS.map((seed) => randomQuery(family, seed));
  let known;
  const outcomes = () =>
    (known ??= queries.map((text) => outcome(text, { workLimit: WORK_PER_SECOND / 12 })));

  test("many are decided with little work, and every proof checks", () => {
    for (const [i, result] of outcomes().entries())
      expect(["certified", "sat", "unknown"], queries[i]).toContain(result);
    expect(outcomes().filter((result) => result !== "unknown").length).toBeGreaterThanOrEqual(
      SEEDS.length / 3,
    );
  });

  for (const rival of Object.keys(RIVALS)) {
    test.skipIf(lacks(rival))(`${rival} agrees`, () => {
      const ours = outcomes().map((result) => ({ certified: "unsat", sat: "sat" })[result]);
      const theirs = answersOf(rival, queries);
      const compared = [...queries.keys()].filter((i) => ours[i] && theirs[i]);
      for (const i of compared) expect(ours[i], queries[i]).toBe(theirs[i]);
      expect(compared.length).toBeGreaterThanOrEqual(0.2 * SEEDS.length);
    });
  }
});
