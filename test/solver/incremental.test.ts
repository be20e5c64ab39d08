import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Deadline, WORK_PER_SECOND } from "../../src/solver/deadline.js";
import { setHeuristics } from "../../src/solver/heuristics.js";
import { STRATEGIES } from "../../src/solver/portfolio/strategies.js";
import { MAX_JOBS } from "../../src/solver/solver.js";
import { randomQuery, THEORIES } from "../differential/queries.js";
import { seeded, seeds } from "../support/random.js";
import { certified, converse, solveText } from "../support/solving.js";

function prelude(axioms) {
  const axiom = (_, i) => `(declare-fun g${i} (Int) Int)
    (assert (forall ((x Int)) (! (> (g${i} x) (f x)) :pattern ((g${i} x)))))`;
  return `(declare-fun f (Int) Int) ${Array.from({ length: axioms }, axiom).join("\n")}`;
}

const goals = (count) =>
  Array.from(
    { length: count },
    (_, k) =>
      `(push) (declare-const c Int) (assert (<= (g${k % 10} (+ c ${k})) (f (+ c ${k})))) (check-sat) (pop)`,
  ).join("\n");

function randomScript(theory, seed) {
  const { declarations, assertions } = randomQuery(theory, seed);
  const { below, pick } = seeded(seed);
  const commands = [declarations, ...assertions.slice(0, 2)];
  for (let depth = 0, steps = 0; steps < 60; steps++) {
    const choice = below(20);
    if (choice < 10) commands.push(pick(assertions));
    else if (choice < 13) commands.push((depth++, "(push)"));
    else if (choice < 16 && depth > 0) commands.push((depth--, "(pop)"));
    else
      commands.push(choice < 19 ? "(check-sat)" : `(check-sat-assuming (p${below(3)} (not p${below(3)})))`);
  }
  return commands.join("\n");
}

describe("checks in a row get the answers that each gets alone", () => {
  const limits = { workLimit: WORK_PER_SECOND / 50 };
  it.each(Object.keys(THEORIES))("%s", (name) => {
    for (const seed of seeds(2)) {
      const text = randomScript(THEORIES[name], seed);
      certified(text, limits).forEach((answer, i) => {
        const alone = solveText(text, { ...limits, check: i + 1, proof: false }).answer;
        const allowed = alone === "unknown" ? ["sat", "unsat"] : [alone];
        expect([...allowed, "unknown"], `seed ${seed}, check ${i + 1}`).toContain(answer);
      });
    }
  });
});

describe("a pop", () => {
  const declarations = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)";

  it("takes back assertions, assumptions and refutations", () => {
    const script = `${declarations} (assert (or p q)) (check-sat)
      (push) (assert (not p)) (check-sat) (check-sat-assuming ((not q))) (check-sat)
      (assert (not q)) (push) (assert r) (check-sat) (pop) (check-sat) (pop) (check-sat)
      (reset-assertions) ${declarations} (assert (not p)) (assert (not q)) (check-sat)`;
    expect(certified(script)).toEqual(["sat", "sat", "unsat", "sat", "unsat", "unsat", "sat", "sat"]);
  });

  it("leaves lemmas about its symbols, which a later proof may still use", () => {
    const script = `${declarations} (declare-fun P (Int) Bool)
      (assert (forall ((x Int)) (! (and (P x) (=> p q)) :pattern ((P x)))))
      (push) (assert false) (check-sat) (pop)
      (push) (declare-const gone Int) (assert (not (P gone))) (check-sat) (pop)
      (push) (declare-const gone Bool) (assert (and p gone (not q))) (check-sat) (pop)`;
    expect(certified(script)).toEqual(["unsat", "unsat", "unsat"]);
    expect(converse(script)[2].proof).toContain("declare-skolem");
  });

  it("of a sort leaves nothing that mentions it", () => {
    const scope = `(push) (declare-sort S 0) (declare-fun P (S) Bool) (declare-const s S)
      (assert (forall ((x S)) (P x))) (assert (=> p (not (P s)))) (check-sat) (pop)`;
    expect(certified(`${declarations} (assert p) ${scope.repeat(3)}`)).toEqual(["unsat", "unsat", "unsat"]);
  });
});

it("a warier search joins one that drowns in instances, while a verifier waits", () => {
  setHeuristics({ "incremental.hurriedLead": 5000, "portfolio.turn": 5000, "eager.allowance": 1e6 });
  onTestFinished(() => setHeuristics({}));
  const text = `(declare-fun f (Int) Int) ${[..."abc"].map((name) => `(declare-fun ${name} (Int) Int)`).join(" ")}
    (assert (forall ((x Int)) (! (distinct (f (a x)) (f (b x)) (f (c x))) :pattern ((f x)))))
    (declare-const p Bool) (declare-const q Bool)
    (push) (assert (and (= (f 0) 0) (= p q) (xor p q))) (check-sat)`;
  const hurried = { isHurried: true, patience: 0 };
  expect(certified(text, hurried)).toEqual(["unsat"]);
  const [{ work }] = converse(text, hurried);
  expect(work).toBeLessThan(converse(text, { strategies: STRATEGIES.slice(0, 1) })[0].work / 2);
});

describe("assertions that come again", () => {
  it("bring back nothing else of the scope that they were in", () => {
    const text = `(declare-const x Int) (assert (> x 0)) (check-sat)
      (push) (assert (> x 5)) (check-sat) (assert (< x 7)) (check-sat) (pop)
      (push) (assert (> x 5)) (assert (> x 9)) (check-sat)`;
    expect(certified(text)).toEqual(["sat", "sat", "sat", "sat"]);
  });

  it.each(seeds(30))("get the answers of checks from nothing, with seed %i", (seed) => {
    const random = seeded(seed);
    const facts = ["(> x 5)", "(< x 7)", "(> x y)", "(> y 6)"];
    let text = "(declare-const x Int) (declare-const y Int) (assert (> y 0))";
    for (let step = 0, depth = 0; step < 60; step++) {
      const kind = random.pick(["assert", "assert", "check", "check", depth > 1 ? "pop" : "push", "pop"]);
      if (depth === 0 || kind === "push") [text, depth] = [`${text} (push)`, depth + 1];
      else if (kind === "pop") [text, depth] = [`${text} (pop)`, depth - 1];
      else text += kind === "check" ? " (check-sat)" : ` (assert ${random.pick(facts)})`;
    }
    const answers = converse(text, { isHurried: seed % 2 === 0, patience: 0 }).map(({ answer }) => answer);
    expect(answers).toEqual(answers.map((_, i) => solveText(text, { check: i + 1, proof: false }).answer));
  });
});

describe("a long conversation", () => {
  it("spends no more on a check for ten times the prelude", () => {
    const [short, long] = [50, 500].map((axioms) => converse(prelude(axioms) + goals(20)).at(-1));
    expect(long.work).toBeLessThan(1.2 * short.work);
    expect(long.premises).toEqual([9, 500]);
  });

  it("spends no more on a check that fails, for a caller who is waiting to hear so", () => {
    const failing = "(push) (declare-const c Int) (assert (<= (g1 c) (+ (f c) 5))) (check-sat) (pop)";
    const run = (axioms) =>
      converse(prelude(axioms) + goals(2) + failing + goals(1), { patience: WORK_PER_SECOND }).slice(2);
    const [tiny, short, long] = [10, 300, 3000].map(run);
    expect([tiny, short, long].map((checks) => checks.map(({ answer }) => answer))).toEqual([
      ["sat", "unsat"],
      ["unknown", "unsat"],
      ["unknown", "unsat"],
    ]);
    expect(long[0].work).toBeLessThan(1.2 * short[0].work);
  });

  it("keeps its search over a check that runs out of time", () => {
    const clock = vi.spyOn(performance, "now").mockReturnValue(1000);
    onTestFinished(() => clock.mockRestore());
    const [, before, late, after] = converse(prelude(200) + goals(4), (check) => ({
      deadline: new Deadline(check === 2 ? 990 : Infinity),
    }));
    expect([late.reason, after.answer]).toEqual(["timeout", "unsat"]);
    expect(after.search === before.search).toBe(true);
  });

  it("keeps its search small, and says when the term store is worn", () => {
    setHeuristics({ "incremental.spareTerms": 20_000 });
    onTestFinished(() => setHeuristics({}));
    const results = converse(prelude(10) + goals(4000), { proof: false });
    expect(Math.max(...results.map(({ variables }) => variables))).toBeLessThan(3000);
    expect([results[100].isWorn, results.at(-1).isWorn]).toEqual([false, true]);
  }, 60_000);
});

describe("counted work", () => {
  const endless = `(declare-fun f (Int) Int) (declare-const a Int)
    (assert (forall ((x Int)) (> (f (+ x 1)) (* 2 (f x)) 0))) (assert (> (f a) 0)) (check-sat)`;

  it("ends a search at the same point on every run", () => {
    const [first, second] = [0, 1].map(() => converse(endless, { workLimit: WORK_PER_SECOND / 5 })[0]);
    expect(first).toMatchObject({ answer: "unknown", reason: "resource limit" });
    expect([second.work, second.variables]).toEqual([first.work, first.variables]);
  });

  it("is split among jobs, each of which can prove an easy query", () => {
    const ground = "(declare-const x Int) (assert (or (< x 0) (> x 5))) (assert (= x 3)) (check-sat)";
    for (let index = 0; index < MAX_JOBS; index++) {
      const job = { index, count: MAX_JOBS };
      expect([ground, prelude(1) + goals(1)].flatMap((text) => certified(text, { job }))).toEqual([
        "unsat",
        "unsat",
      ]);
    }
  });
});
