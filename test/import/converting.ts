import { spawnSync } from "node:child_process";
import { convert } from "../../src/import/convert.js";
import { ImportFailure } from "../../src/import/failure.js";
import { piecesOf } from "../../src/import/outcome.js";
import { proofRequest } from "../../src/import/running/request.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { checkText, source } from "../support/checking.js";

export function read(text) {
  const query = new AnnotatedQuery(source("query.smt2", text));
  query.read();
  return query;
}

/**
 * Converts in this process, by default without our own instantiation. The `outcome` is the checker's verdict on the
 * result, or else the reason why there is none.
 */
export function converted(query, text, options = {}) {
  const pieces = [];
  try {
    const sink = (piece) => pieces.push(piece);
    const conversion = convert(read(query), { name: "foreign", text }, sink, {
      instantiate: false,
      ...options,
    });
    const { word, message } = checkText(query, Buffer.from(pieces.join(""), "latin1"));
    return { ...conversion, outcome: word, message };
  } catch (error) {
    if (!(error instanceof ImportFailure)) throw error;
    return { outcome: error.reason, message: error.message };
  }
}

/** Runs a prover, and adds the checker's `verdict` on its proof to what it returns. */
export async function proved(prover, query, options = {}) {
  const outcome = await prover(read(query), options);
  const proof = outcome.writeProof && Buffer.from(piecesOf(outcome.writeProof).join(""), "latin1");
  return { ...outcome, used: outcome.premises?.(), verdict: proof && checkText(query, proof).word };
}

/** "valid", or else all that is known of the failure. */
export function verdictOn(query, text) {
  const { outcome, message } = converted(query, text);
  return outcome === "valid" ? outcome : `${outcome}: ${message}`;
}

/** The script that `--via` gives a solver. */
export const scriptFor = (solver, query) => proofRequest(solver, read(query), { seconds: 60 });

/** What a solver prints when `--via` runs it, or when it is run with other arguments. */
export function outputOf(solver, query, args?) {
  const script = scriptFor(solver, query);
  return spawnSync(solver, args ?? script.args, {
    input: script.input,
    encoding: "latin1",
    maxBuffer: 1 << 26,
  }).stdout;
}
