import { Counterexample } from "../certify/answers/counterexample.js";
import type { ProofSink } from "../certify/route/proof-sinks.js";
import { Route } from "../certify/route/route.js";
import { answerOne } from "../certify/single.js";
import { concatenate } from "../input/decode.js";
import { Ledger } from "../input/ledger.js";
import { fromBytes } from "../input/text.js";
import { assertContents, wholeSource } from "./contents.js";
import type { Contents, SolveOptions, SolveResult } from "./types.js";

export async function solveContents(query: Contents, options: SolveOptions): Promise<SolveResult> {
  const { timeout, check, proof = true } = options;
  assertContents(query, "query");
  if (timeout !== undefined && !(timeout > 0)) throw new TypeError("the timeout must be a positive number");
  const pieces: Buffer[] = [];
  const sink: ProofSink = { proved: (_, write) => write((text) => pieces.push(Buffer.from(text, "latin1"))) };
  let route: Route | undefined;
  try {
    const source = await wholeSource(query, "query");
    route = new Route(new Ledger(source, { check }), { sinks: proof ? [sink] : [] });
    const { text: answer, reason, checkSat } = await answerOne(route, timeout);
    if (answer === "sat") return { answer, model: fromBytes(Counterexample.of(checkSat!)!.text()) };
    if (answer !== "unsat") return { answer: "unknown", reason: fromBytes(reason!) };
    // Not a Buffer, which may be a view of memory that other data shares.
    return proof ? { answer, proof: concatenate(pieces) } : { answer };
  } catch (error) {
    const { explain } = await import("../explain/explain.js");
    return { answer: "error", failure: explain(error, { kind: "query", scope: route?.query.scope }) };
  }
}
