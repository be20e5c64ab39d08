// Holds the reader to z3's and cvc5's readings of generated scripts. Exits with 1 after a fault, whose script it prints.
// usage: readings.js COUNT [FIRST]
import { importFromTests } from "./from-tests.js";

const [count, first = 0] = process.argv.slice(2).map(Number);
if (!(count > 0 && first >= 0)) {
  console.error("usage: readings.js COUNT [FIRST]");
  process.exit(2);
}
const { compareReadings } = await importFromTests("fuzz/readings.ts");
// The generator learns from refusals, and has no use for their stacks.
Error.stackTraceLimit = 0;

// A line for each batch, so that a run that is stopped has told how far it came.
const BATCH = 10_000;
for (let from = first; from < first + count; from += BATCH) {
  const size = Math.min(BATCH, first + count - from);
  const { outcomes, faults } = compareReadings(from, size);
  for (const fault of faults) console.log(JSON.stringify(fault));
  console.log(JSON.stringify({ first: from, count: size, faults: faults.length, outcomes }));
  if (faults.length > 0) process.exitCode = 1;
}
