// usage: clauses.js write CNF QUERY   the clauses that a query of bit-vectors alone is blasted to, in DIMACS
//        clauses.js solve CNF         our SAT solver's answer on them
import { readFileSync, writeFileSync } from "node:fs";
import { SatSolver } from "../../src/solver/sat/solver.ts";

/** Lemmas and large operators come in only as models call for them, so the search has to run for a while. */
const WORK = 3e6;

async function write(cnf, path) {
  const { sourceOf } = await import("../../src/checker/check.ts");
  const { EagerSolver, isAboutBitVectors } = await import("../../src/solver/bitvectors/eager.ts");
  const { Deadline } = await import("../../src/solver/deadline.ts");
  const { Batch } = await import("../../src/solver/batch.ts");
  const { logicOf } = await import("../../src/solver/theories.ts");
  const { AnnotatedQuery } = await import("../../src/terms/query.ts");
  const query = new AnnotatedQuery(sourceOf(path, readFileSync(path)));
  const deadline = new Deadline();
  const batch = new Batch(logicOf(query), [query.read()], [0], deadline);
  if (batch.isQuantified || !isAboutBitVectors(query.terms, batch.heads)) return;
  const eager = new EagerSolver(query.terms, batch.premises, true, (work) => deadline.poll(work));
  while (eager.step() === "unknown" && deadline.work < WORK);
  const { log, variables } = eager.blasting.solver;
  const lines = [];
  for (let entry = 0; entry < log.size; entry++) {
    if (!log.source(entry)) continue;
    const numbers = log.literals(entry).map((literal) => (1 + (literal >> 1)) * (literal & 1 ? -1 : 1));
    lines.push([...numbers, 0].join(" "));
  }
  writeFileSync(cnf, `p cnf ${variables} ${lines.length + 1}\n1 0\n${lines.join("\n")}\n`);
  console.log("written");
}

function solve(cnf) {
  const text = readFileSync(cnf);
  const start = text.indexOf("\n") + 1;
  const solver = new SatSolver(undefined, () => {});
  for (
    const variables = Number(text.toString("latin1", 0, start).split(" ")[2]);
    solver.variables < variables;
  )
    solver.newVariable(true);
  const clause = new Int32Array(4);
  for (let at = start, size = 0; at < text.length; at++) {
    const sign = text[at] === 45 ? 1 : 0;
    let number = 0;
    for (at += sign; text[at] >= 48; at++) number = 10 * number + text[at] - 48;
    if (number > 0) clause[size++] = 2 * (number - 1) + sign;
    else {
      solver.add(clause, size);
      size = 0;
    }
  }
  console.log(solver.solve());
}

const [command, ...paths] = process.argv.slice(2);
await { write, solve }[command](...paths);
