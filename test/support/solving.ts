import { setHeuristics } from "../../src/solver/heuristics.js";
import { Solver } from "../../src/solver/solver.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { checkText, source } from "./checking.js";

/** Solves in this process, under any `heuristics`. After `unsat` it gives the `proof`, and the checker's `verdict` on it with any `message`. */
export function solveText(query, options = {}) {
  const script = new AnnotatedQuery(source("query.smt2", query));
  script.read(options.check);
  setHeuristics(options.heuristics ?? {});
  const solution = new Solver(script).check({ proof: true, ...options });
  if (!solution.writeProof) return solution;
  const pieces = [];
  solution.writeProof((text) => pieces.push(text));
  const proof = pieces.join("");
  const { word, message } = checkText(query, Buffer.from(proof, "latin1"), { check: options.check });
  return { ...solution, proof, verdict: word, message };
}

/** "sat", "unknown", or for a refutation "certified" or else what the checker has against it. */
export function outcome(query, options?) {
  const { answer, verdict, message } = solveText(query, options);
  if (answer !== "unsat") return answer;
  return verdict === "valid" ? "certified" : `${verdict}: ${message}`;
}
