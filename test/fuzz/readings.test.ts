import { expect, test } from "vitest";
import { lacks } from "../support/needs.js";
import { compareReadings } from "./readings.js";

// bench/readings.js makes a long run.
test.skipIf(lacks("z3") || lacks("cvc5"))(
  "z3 and cvc5 read 2,000 generated scripts as we do, if at all",
  () => {
    const { outcomes, faults } = compareReadings(0, 2000);
    expect(faults).toEqual([]);
    expect(outcomes["z3 agrees"]).toBeGreaterThan(1000);
    expect(outcomes["cvc5 agrees"]).toBeGreaterThan(50);
    expect(Math.min(outcomes.sat, outcomes.unsat)).toBeGreaterThan(200);
  },
);
