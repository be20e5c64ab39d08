// One of the threads of `--jobs`.
import { piecesOf } from "../../import/outcome.js";
import { serve } from "../../input/pool.js";
import { ChunkQueue } from "../../input/queue.js";
import { Deadline } from "../../solver/deadline.js";
import { setHeuristics } from "../../solver/heuristics.js";
import { Solver } from "../../solver/solver.js";
import { AnnotatedQuery } from "../../terms/query.js";
import type { Job, JobResult } from "./side-by-side.js";

serve(async ({ question, seconds, options, heuristics, isDecided }: Job): Promise<JobResult> => {
  setHeuristics(heuristics);
  const deadline = new Deadline(performance.now() + 1000 * seconds);
  const query = new AnnotatedQuery(new ChunkQueue("<query>", question.pieces), undefined, question.modes);
  query.read();
  const { answer, writeProof, premises, faults = [] } = new Solver(query).check({ ...options, deadline });
  const proof = writeProof ? piecesOf(writeProof) : [];
  if (answer !== "unknown") Atomics.store(isDecided, 0, 1);
  return { answer, proof, premises: premises?.() ?? [], faults };
});
