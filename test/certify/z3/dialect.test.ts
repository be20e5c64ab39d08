import { expect, it } from "vitest";
import { z3Dialect } from "../../../src/certify/z3/dialect.js";
import { crowded, replies } from "../support.js";

const asZ3 = (script) => replies(script, { dialect: z3Dialect("4.12.5") });

it("gives z3's default for an option that was not set, and then the value that was", async () => {
  const options = "smt.arith.nl smt.qi.eager_threshold SMT.Random-Seed smt.qi.cost auto_config timeout".split(
    " ",
  );
  const asking = [...options, "produce-models", "smt.no_such", "constructor.name"].map(
    (o) => `(get-option :${o})`,
  );
  const setting = "(set-option :smt.random-seed 7) (reset) (get-option :smt.random_seed)";
  expect((await asZ3(`${asking.join(" ")} ${setting}`)).join("; ")).toBe(
    "true; 10.0; 0; (+ weight generation); true; 4294967295; false; unsupported; unsupported; 7",
  );
});

it.each([
  ["(check-sat) (get-unsat-core)", "unsat core is not available"],
  ["(get-unsat-core)", "unsat core is not available"],
  ["(check-sat) (get-proof)", "proof is not available"],
  ["(assert false) (check-sat) (get-model)", "model is not available"],
  ["(assert false) (check-sat) (labels)", "labels are not available"],
])("says after %s that the %s", async (script, words) =>
  expect((await asZ3(script)).at(-1)).toContain(words),
);

it("counts :rlimit from the last reset, and below the limit for a check that it decides", async () => {
  const round = (assertions, limit) =>
    `(reset) (set-option :rlimit ${limit}) ${assertions} (check-sat) (get-info :rlimit)`;
  const easy = "(declare-const x Int) (assert (> x 0))";
  const texts = await asZ3(
    [round(easy, 0), round(crowded(5), 0), round(easy, 0), round(crowded(5), 50)].join(""),
  );
  const [first, hard, last, limited] = [1, 3, 5, 7].map((i) => Number(/\d+/.exec(texts[i])));
  expect([last, texts[6]]).toEqual([first, "unsat"]);
  expect(hard).toBeGreaterThan(50);
  expect(limited).toBeLessThanOrEqual(50);
});
