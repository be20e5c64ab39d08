import { Printer } from "../../../src/terms/printer.js";
import { AnnotatedQuery } from "../../../src/terms/query.js";
import { STRATEGIES } from "../../../src/solver/portfolio/strategies.js";
import { Solver } from "../../../src/solver/solver.js";
import { source } from "../../support/checking.js";

export const declarations = `
  (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
  (declare-const p Bool) (declare-const i Int) (declare-const j Int) (declare-const r Real)
  (declare-fun f (U) U) (declare-fun g (U) U) (declare-fun h (U U) U)
  (declare-fun n (Int) Int) (declare-fun m (Int) Int)
  (declare-fun P (U) Bool) (declare-fun Q (U) Bool) (declare-fun R (U U) Bool) (declare-fun B (Bool) U)`;

export const queryOf = (...assertions) =>
  declarations + assertions.map((formula) => `(assert ${formula})`).join("\n");

class Enough extends Error {}

/**
 * Runs one strategy for at most `limit` instances. Gives the `answer`, and as text the `triggers` of each
 * quantifier and the `instances`.
 */
export function watch(text, { strategy = STRATEGIES[0], limit = 2000, ...options } = {}) {
  const query = new AnnotatedQuery(source("query.smt2", text));
  query.read();
  const show = (term, variables?) => new Printer(query.script.scope).term(term, { variables });
  const [triggers, instances] = [[], []];
  const observer = {
    quantifier({ names }, chosen) {
      const variables = ["v2", "v1", ...names];
      const spell = ({ patterns }) => patterns.map((pattern) => show(pattern, variables)).join(" ");
      triggers.push(chosen.map(spell));
    },
    instance({ quantifier, values }, { generation, reason, matched = [] }) {
      instances.push({
        qid: quantifier.qid,
        values: values.map((value) => show(value)).join(" "),
        matched: matched.map((term) => show(term)).join(" "),
        generation,
        reason: reason.origin ?? reason,
      });
      if (instances.length === limit) throw new Enough();
    },
  };
  try {
    const solution = new Solver(query).check({ ...options, strategies: [strategy], observe: () => observer });
    return { ...solution, triggers, instances };
  } catch (error) {
    if (error instanceof Enough) return { answer: "stopped", triggers, instances };
    throw error;
  }
}
