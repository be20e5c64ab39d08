// The replies that programs written for z3 wait for.
import type { Cause } from "../../solver/reasons.js";
import { unquoted } from "../literals.js";
import type { Dialect } from "../conversation/dialect.js";
import { parameterName } from "../conversation/settings.js";
import { z3Default } from "./defaults.js";
import { tableModel } from "./model.js";

/** Boogie and Verus each know only a few spellings, and both know these. */
const CAUSES: Partial<Record<Cause, string>> = {
  timeout: "timeout",
  "resource limit": "max. resource limit exceeded",
  "out of memory": "memout",
  interrupted: "canceled",
};

export const z3Dialect = (version: string): Dialect => ({
  name: "Z3",
  version,
  namesUnsupported: false,
  keepsOptions: true,
  echo: unquoted,
  reasonUnknown: (cause) => `"${cause ? (CAUSES[cause] ?? "(incomplete quantifiers)") : ""}"`,
  model: (counterexample, settings) =>
    settings.is(":model.v2") ? tableModel(counterexample, settings) : counterexample.text(),
  hasPartialModels: true,
  separator: "\n ",
  // Boogie's batch mode asks whatever the answer was, and passes over just these words.
  unavailable: (wanted) => `; ${wanted} ${wanted === "labels" ? "are" : "is"} not available`,
  option: (keyword, settings) =>
    settings.given(keyword) ?? z3Default(parameterName(keyword).slice(1)) ?? settings.get(keyword),
});
