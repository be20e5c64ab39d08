// A lemma must say all that the kernel does with its rule.
import { beforeAll, describe, expect, it } from "vitest";
import { develop, showLemma } from "../../src/export/coq/development.js";
import { CLOSE_SECTION, OPEN_SECTION } from "../../src/export/coq/file.js";
import { rulesFrom } from "../support/checking.js";
import { lacks } from "../support/needs.js";
import { seeded, seeds } from "../support/random.js";
import { bruteForce } from "./generated/brute-force.js";
import { BASE, BASE_RULES, ruleFile, stepFile } from "./generated/rule-files.js";
import { judge } from "./mutants/mutants.js";

const SEEDS = seeds(160);

function generate(seed) {
  const hasSteps = seed % 4 !== 0;
  const rules = (hasSteps ? stepFile : ruleFile)(seeded(seed));
  const set = rulesFrom(BASE + rules);
  if (set.refusal) throw new Error(`${set.refusal.message}, in ${rules}`);
  const { relations, lemmas, refused } = develop(set);
  if (refused.size > 0) return { rules, found: "refused" };
  const text = [OPEN_SECTION, relations, ...lemmas.slice(BASE_RULES).map(showLemma), CLOSE_SECTION].join(
    "\n",
  );
  return { rules, hasSteps, text, found: bruteForce(set, hasSteps) };
}

describe.skipIf(lacks("coqtop"))("generated rule files", () => {
  let unsound, controls;

  // Only a file that brute force refutes can show a fault, so Coq gets those, and a few others as controls.
  beforeAll(async () => {
    const files = SEEDS.map(generate);
    unsound = files.filter(({ found }) => found.startsWith("(assert"));
    controls = [true, false].map((kind) =>
      files.filter(({ found, hasSteps }) => found === "sound" && hasSteps === kind).slice(0, 5),
    );
    await judge([...unsound, ...controls.flat()]);
  }, 3_600_000);

  it("are never proved if a small model refutes them", () => {
    expect(unsound.length).toBeGreaterThan(SEEDS.length / 40);
    expect(unsound.filter(({ proved }) => proved).map(({ rules, found }) => `${rules}\n${found}`)).toEqual(
      [],
    );
  });

  it("fail for want of a proof, and not because Coq cannot read them", () => {
    for (const { error, text } of unsound) expect(error, text).toMatch(/^No applicable tactic/);
  });

  it("are often proved otherwise", () => {
    for (const kind of controls) expect(kind.filter(({ proved }) => proved).length).toBeGreaterThan(1);
  });
});
