import { ModelPrinter } from "../../../src/solver/model/print.js";
import { Solver } from "../../../src/solver/solver.js";
import { AnnotatedQuery } from "../../../src/terms/query.js";
import { source } from "../../support/checking.js";

/** What `get-model` prints for a satisfiable query. */
export function modelOf(text) {
  const query = new AnnotatedQuery(source("query.smt2", text));
  query.read();
  return new ModelPrinter(new Solver(query).check().model, query.scope).whole();
}
