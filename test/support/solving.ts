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

/** Answers every check of a script with one solver. `options` may be a function of the check's place. */
export function converse(text, options = {}) {
  const query = new AnnotatedQuery(source("script.smt2", text));
  const { script } = query;
  const solver = new Solver(query);
  const results = [];
  query.terms.budget.liftStepLimit();
  for (let command; (command = script.next());) {
    script.run(command);
    if (/^(push|pop|reset)/.test(command)) solver.scopeChanged();
    if (!command.startsWith("check-sat")) continue;
    const { answer, reason, work, search, premises, writeProof } = solver.check({
      proof: true,
      ...(typeof options === "function" ? options(results.length) : options),
    });
    let proof = "";
    writeProof?.((piece) => (proof += piece));
    const { isWorn } = solver;
    results.push({
      answer,
      reason,
      work,
      proof,
      premises: premises?.(),
      search,
      variables: search?.variables,
      isWorn,
    });
  }
  return results;
}

/** The answers, with "unsat" only for a proof that stands alone. */
export function certified(text, options?) {
  return converse(text, options).map(({ answer, proof }, i) => {
    if (answer !== "unsat") return answer;
    const { word, message } = checkText(text, Buffer.from(proof, "latin1"), { check: i + 1 });
    return word === "valid" ? answer : `${word}: ${message}`;
  });
}
