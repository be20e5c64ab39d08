import { Deadline, Timeout } from "../solver/deadline.js";
import { solveSource } from "../solver/solve.js";
import { assertContents, wholeSource } from "./contents.js";
import type { Contents, SolveOptions, SolveResult } from "./types.js";

export async function solveContents(query: Contents, options: SolveOptions): Promise<SolveResult> {
  const { timeout, check, proof = true } = options;
  assertContents(query, "query");
  if (timeout !== undefined && !(timeout > 0)) throw new TypeError("the timeout must be a positive number");
  try {
    const source = await wholeSource(query, "query");
    const { answer, reason, writeProof } = solveSource(source, {
      check,
      proof,
      deadline: Deadline.after(timeout),
    });
    if (!writeProof) return reason === undefined ? { answer } : { answer, reason };
    const pieces: Buffer[] = [];
    writeProof((text) => void pieces.push(Buffer.from(text, "latin1")));
    return { answer, proof: Buffer.concat(pieces) };
  } catch (error) {
    if (error instanceof Timeout) return { answer: "unknown", reason: "timeout" };
    const { explain } = await import("../explain/explain.js");
    return { answer: "error", failure: explain(error, { kind: "query" }) };
  }
}
