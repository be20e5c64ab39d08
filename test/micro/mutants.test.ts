import { expect, test } from "vitest";
import { fuzz } from "./mutants.js";

// bench/fuzz.js makes a long run.
test("of 3,000 mutants, the micro checker accepts none that the full one refuses", () => {
  const { outcomes, faults } = fuzz("micro", 0, 3000);
  expect(faults).toEqual([]);
  for (const accepted of [
    "query valid",
    "proof valid",
    "step incomplete",
    "reading incomplete",
    "rules valid",
  ])
    expect(outcomes[accepted], accepted).toBeGreaterThan(10);
});
