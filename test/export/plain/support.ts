import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_LIMITS } from "../../../src/checker/check.js";
import { plainPair } from "../../../src/export/plain/plain.js";
import { microModule } from "../../micro/support.js";
import { rulesFrom, shippedRules, source } from "../../support/checking.js";
import { root } from "../../support/needs.js";

/** The plain pair, as two strings. `text` is a rule file, which may include the shipped ones. */
export function madePlain(query, proof, text?) {
  const first = () => source("rules", text ?? '(include "all.rw")');
  const include = (path) => source(path, readFileSync(join(root, "rules", path)));
  const pair = plainPair(source("query.smt2", query), source("proof.pf", proof), {
    rules: text ? rulesFrom(text) : shippedRules(),
    micro: { module: () => microModule, rules: { first, include } },
    limits: DEFAULT_LIMITS,
  });
  return { query: pair.query.join(""), proof: pair.proof.join("") };
}

/** The commands of a query that start so, without their comments. */
export const commandsIn = (query, start) =>
  query.split("\n").flatMap((line) => (line.startsWith(`(${start}`) ? line.replace(/ ;.*/, "") : []));
