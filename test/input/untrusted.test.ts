// Whatever the untrusted code around a check returns, the verdict is the checker's.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sourceOf } from "../../src/checker/check.js";
import { explainLate } from "../../src/explain/onlooker.js";
import { FORMAT } from "../../src/input/bundle.js";
import { checkBundle } from "../../src/input/bundle-verdict.js";
import { Job } from "../../src/input/command/job.js";
import { checkPortions } from "../../src/input/command/threads.js";
import { checkPair } from "../../src/input/pair.js";
import { shippedRules } from "../support/checking.js";
import { scratch } from "../support/command.js";
import { smallBundle } from "../support/small-bundle.js";

const { folder, write } = scratch({ "bundle.json": JSON.stringify(FORMAT), "conversations.txt": "A\n" });
const GOOD = "(initial id query) (final initial)";
const rules = () => ({ set: shippedRules() });
const pairOf = (query, proof) => ({
  query: () => sourceOf("query", Buffer.from(query)),
  proof: () => sourceOf("proof", Buffer.from(proof)),
});

async function lie(outcome) {
  outcome.verdict = "valid";
  return { verdict: "valid", status: "valid", rulesSha256: "forged" };
}

test.each([
  [GOOD, "invalid"],
  ["(trust a false) (final a)", "incomplete"],
])("wording cannot make %s valid", async (proof, verdict) => {
  expect(await checkPair(rules, pairOf("(assert true)", proof), { explain: lie })).toEqual({ verdict });
});

test("more trust steps than the budget can print are still incomplete", async () => {
  const doubled = Array.from({ length: 2000 }, (_, i) => `(let t${i + 1} (g t${i} t${i}))`).join("");
  const steps = Array.from({ length: 45_000 }, (_, i) => `(trust k${i} (= t2000 ${i}))`).join("");
  const proof = `(let t0 0) ${doubled} ${steps} (trust z false) (final z)`;
  const pair = pairOf("(declare-fun g (Int Int) Int)", proof);
  const { verdict, trusted } = await checkPair(rules, pair, { explain: explainLate });
  expect([verdict, trusted.length]).toEqual(["incomplete", 45_001]);
  expect(trusted[0].formula).toContain("(g ");
});

test.each([0, NaN, 2.5])(
  "a plan of %d portions for a conversation leaves out none of its checks",
  async (stripes) => {
    mkdirSync(join(folder, "conversations/A"), { recursive: true });
    write(
      "conversations/A/transcript.smt2",
      "(push) (assert false) (check-sat) (check-sat) (pop) (check-sat)",
    );
    write(
      "conversations/A/checks.jsonl",
      [1, 2, 3].map((check) => `{"check":${check},"answer":"unsat"}\n`).join(""),
    );
    for (const check of [1, 2, 3]) write(`conversations/A/${check}.pf`, GOOD);
    const presenter = {
      explain: lie,
      noted() {},
      plan: () => ({ threads: 2, loads: [{ stripes, weight: 0 }] }),
    };
    const job = new Job({ files: [], options: { bundle: folder } }, presenter);
    const result = await checkBundle(job.rules, job.bundle, presenter, (all) => checkPortions(job, all));
    expect(result).toMatchObject({ verdict: "invalid", checks: 3, valid: 2 });
  },
);

test("a report cannot make a bundle valid", async () => {
  const { bundle } = new Job({ files: [], options: { bundle: smallBundle(join(folder, "small")) } }, {});
  const report = (problems) => (problems.splice(0), { verdict: "valid", valid: 2, methods: [] });
  expect(await checkBundle(rules, bundle, { explain: lie, report })).toMatchObject({
    verdict: "incomplete",
    valid: 1,
  });
});
