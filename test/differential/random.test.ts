import { describe, expect, it } from "vitest";
import { Deadline } from "../../src/solver/deadline.js";
import { lacks } from "../support/needs.js";
import { IS_LONG_RUN, seeds } from "../support/random.js";
import { solveText } from "../support/solving.js";
import { askZ3 } from "../support/z3.js";
import { randomQuery, textOf, THEORIES } from "./queries.js";

const BATCH = 25;
/** Readings of the clock, about one for 64 steps: a limit that a slow machine does not change. */
const EFFORT = { ground: IS_LONG_RUN ? 20_000 : 2000, quantified: 150 };
/** The share of a theory's queries whose answers must have been compared with z3's. */
const LEAST_COMPARED = { ground: 1 / 2, quantified: 1 / 4 };

/** What is wrong with our answer, if anything, by itself or beside `theirs`. */
function judge(theory, query, theirs = "unknown") {
  let effort = theory.bound ? EFFORT.quantified : EFFORT.ground;
  const deadline = new Deadline(Infinity, () => void (--effort === 0 && (deadline.end = 0)));
  try {
    const { answer, reason, verdict, message } = solveText(textOf(query), { deadline });
    if (answer === "unsat" && verdict !== "valid") return { fault: "a rejected proof", detail: message };
    // Which queries come up depends on z3's speed, so only a long run holds a timeout against us.
    const isExcused = theory.bound || (reason === "timeout" && (!IS_LONG_RUN || theirs === "unknown"));
    if (answer === "unknown" && !isExcused) return { fault: reason };
    if (answer !== "unknown" && theirs !== "unknown" && answer !== theirs)
      return { fault: `${answer}, wrongly` };
    return { answer };
  } catch (error) {
    return error.message === "timeout"
      ? { answer: "unknown" }
      : { fault: error.message, detail: error.stack };
  }
}

/** Drops each assertion that the fault does not need. */
function shrink(theory, query, fault) {
  for (let i = query.assertions.length; i-- > 0;) {
    const smaller = { ...query, assertions: query.assertions.toSpliced(i, 1) };
    if (judge(theory, smaller, askZ3([textOf(smaller)])[0][0]).fault === fault) query = smaller;
  }
  return query;
}

/** Queries are hardest where they turn unsatisfiable, so each is cut just before and just after that point. */
function borderCases(theory, batch) {
  const queries = batch.map((seed) => randomQuery(theory, seed));
  const scripts = queries.map(
    (query) => `${query.declarations} ${query.assertions.join("(check-sat)")}(check-sat)`,
  );
  return askZ3(scripts, IS_LONG_RUN && !theory.bound ? 200 : 30).flatMap((answers, i) => {
    const { declarations, assertions } = queries[i];
    const border = answers.includes("unsat") ? answers.indexOf("unsat") + 1 : assertions.length;
    return [border - 1, border].map((length) => ({
      seed: batch[i],
      query: { declarations, assertions: assertions.slice(0, length) },
      theirs: answers[length - 1],
    }));
  });
}

describe.skipIf(lacks("z3"))("random queries get z3's answer, and a proof that checks", () => {
  it.each(Object.entries(THEORIES))("in %s", { timeout: 0 }, (name, theory) => {
    const all = seeds(theory.bound ? 4 : 8);
    const agreed = { sat: 0, unsat: 0 };
    for (let first = 0; first < all.length; first += BATCH) {
      for (const { seed, query, theirs } of borderCases(theory, all.slice(first, first + BATCH))) {
        const { answer, fault, detail = "" } = judge(theory, query, theirs);
        if (fault) expect.fail(`seed ${seed}: ${fault}\n${textOf(shrink(theory, query, fault))}\n${detail}`);
        if (answer === theirs && answer !== "unknown") agreed[answer]++;
      }
    }
    if (IS_LONG_RUN) console.log(name, agreed);
    // Each seed gives two queries. One counts only if both solvers have decided it.
    const share = theory.bound ? LEAST_COMPARED.quantified : LEAST_COMPARED.ground;
    expect(agreed.sat + agreed.unsat, "answers compared").toBeGreaterThanOrEqual(share * 2 * all.length);
    if (!theory.bound) expect(Math.min(agreed.sat, agreed.unsat), "of the rarer answer").toBeGreaterThan(0);
  });
});
