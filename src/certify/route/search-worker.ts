// One of the helpers of `--jobs`.
import { workerData } from "node:worker_threads";
import { ChunkQueue } from "../../input/queue.js";
import { Deadline } from "../../solver/deadline.js";
import { Solver } from "../../solver/solver.js";
import { AnnotatedQuery } from "../../terms/query.js";
import type { Errand, Finding } from "./side-by-side.js";

const { question, seconds, options, port }: Errand = workerData;
const deadline = new Deadline(performance.now() + 1000 * seconds);
const query = new AnnotatedQuery(new ChunkQueue("<query>", question.pieces), undefined, question.modes);
query.read();
const { answer, writeProof, premises } = new Solver(query).check({ ...options, deadline });
const proof: string[] = [];
writeProof?.((piece) => proof.push(piece));
const finding: Finding = { answer, index: options.job!.index, proof, premises: premises?.() ?? [] };
port.postMessage(finding);
