import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CheckSat } from "../../src/certify/route/check-sat.js";
import { search } from "../../src/certify/route/own-prover.js";
import { Ledger } from "../../src/input/ledger.js";
import { Recorder } from "../../src/profile/recorder.js";
import { profileOf } from "../../src/profile/run-profile.js";
import { Deadline } from "../../src/solver/deadline.js";
import { STRATEGIES } from "../../src/solver/portfolio/strategies.js";
import { Solver } from "../../src/solver/solver.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { source } from "../support/checking.js";
import { root } from "../support/needs.js";

export const example = (name) => readFileSync(join(root, "proofs", `${name}.smt2`), "utf8");

/** With one strategy, so that the machine's speed has no say. */
export function profileText(text) {
  const recorders = [];
  const observe = (strategy) => {
    const { terms } = checkSat.query;
    recorders.push(new Recorder(terms, terms.size, strategy?.name ?? "ground"));
    return recorders.at(-1);
  };
  const query = new AnnotatedQuery(source("query.smt2", text));
  query.read();
  const options = { keepProof: true, search: { strategies: STRATEGIES.slice(0, 1), observe } };
  const checkSat = new CheckSat(
    { query, solver: new Solver(query), ledger: new Ledger(source("query.smt2", text)) },
    options,
    {},
  );
  checkSat.solution = search(checkSat, new Deadline());
  checkSat.isRefuted = checkSat.solution.answer === "unsat";
  return profileOf("query.smt2", checkSat, recorders, new Map());
}
