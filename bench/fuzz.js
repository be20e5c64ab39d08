// A long run of the fuzzer in test/fuzz, which needs z3 and cvc5, or of the one in test/micro.
// Exits with 1 after a fault, whose mutant it prints.
// usage: fuzz.js READER COUNT [FIRST]      (READER: query, proof, rules, encodings, foreign or micro)
import { importFromTests } from "./from-tests.js";

const [reader, count, first = 0] = process.argv.slice(2);
const { fuzz, READERS } = await importFromTests(reader === "micro" ? "micro/mutants.ts" : "fuzz/targets.ts");
if (!READERS.includes(reader) || !(count > 0)) {
  console.error(`usage: fuzz.js ${[...new Set([...READERS, "micro"])].join("|")} COUNT [FIRST]`);
  process.exit(2);
}

// A line for each batch, so that a run that is stopped has told how far it came.
const BATCH = 2000;
const end = Number(first) + Number(count);
for (let from = Number(first); from < end; from += BATCH) {
  const size = Math.min(BATCH, end - from);
  const { outcomes, faults, slowest } = fuzz(reader, from, size);
  for (const fault of faults) console.log(JSON.stringify(fault));
  console.log(JSON.stringify({ reader, first: from, count: size, faults: faults.length, slowest, outcomes }));
  if (faults.length > 0) process.exitCode = 1;
}
