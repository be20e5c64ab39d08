import { DEFAULT_LIMITS } from "../../../src/checker/check.js";
import { plainPair } from "../../../src/export/plain/plain.js";
import { shippedRules, source } from "../../support/checking.js";

/** The plain pair, as two strings. */
export function madePlain(query, proof, { rules = shippedRules(), check } = {}) {
  const pair = plainPair(source("query.smt2", query), source("proof.pf", proof), {
    rules,
    limits: DEFAULT_LIMITS,
    check,
  });
  return { query: pair.query.join(""), proof: pair.proof.join("") };
}

/** The commands of a query that start so, without their comments. */
export const commandsIn = (query, start) =>
  query.split("\n").flatMap((line) => (line.startsWith(`(${start}`) ? line.replace(/ ;.*/, "") : []));
