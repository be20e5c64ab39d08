// Why a query is unsatisfiable: what its proof uses, and whether the goal matters at all.
import type { Term } from "../../checker/kernel/terms.js";
import { Deadline } from "../../solver/deadline.js";
import { addTo } from "../../solver/multimap.js";
import { Instance } from "../../solver/quantifiers/instances.js";
import type { Quantifier } from "../../solver/quantifiers/quantifier.js";
import type { Search } from "../../solver/search.js";
import { Solver } from "../../solver/solver.js";
import { Printer } from "../../terms/printer.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { spelled } from "./labels.js";
import type { CheckSat } from "../route/check-sat.js";

const SHOWN_CHARACTERS = 160;
/** The smoke test gets twice the time that the query took, and this at least. */
const MIN_SMOKE_SECONDS = 2;

/** The quantifier instances that a refutation uses, in the order in which they were made. */
export function instancesIn(search: Search): Instance[] {
  search.deadline = new Deadline();
  const origins = new Set(search.refutation().origins());
  return [...origins].filter((origin) => origin instanceof Instance).sort((a, b) => a.id - b.id);
}

/** What `:named` calls a whole formula. */
export function namesOf({ terms, annotations }: AnnotatedQuery, formula: Term): string[] {
  const names: string[] = [];
  for (let annotation; (annotation = annotations.of(formula)); formula = terms.arg(formula, 0))
    if (annotation.kind === "attribute" && annotation.keyword === ":named")
      names.push(spelled(annotation.value));
  return names;
}

/** The report of `--core`, and a warning if the smoke test fails. The text is bytes, one to a character. */
export function reportCore(checkSat: CheckSat): { lines: string[]; warning?: string } {
  const { query, solution } = checkSat;
  const { assertions, assumptions, lines: assertionLines } = query.script;
  const printer = new Printer(query.scope);
  const show = (term: Term): string => printer.term(term, { limit: SHOWN_CHARACTERS });
  const conjuncts = [...assertions, ...assumptions];
  const used = solution.premises!();

  const lines = [`assertions used: ${used.length} of ${conjuncts.length}`];
  for (const index of used) {
    const place = index < assertions.length ? `line ${assertionLines[index]}` : "assumption";
    lines.push(`  ${[place, ...namesOf(query, conjuncts[index])].join(" ")}: ${show(conjuncts[index])}`);
  }
  // A proof from elsewhere does not say which instances it made.
  if (solution.search) for (const line of instanceLines(instancesIn(solution.search), show)) lines.push(line);

  const axioms = contradictoryAxioms(checkSat, used);
  if (!axioms) return { lines };
  const goal = assumptions.length > 0 ? "the assumptions" : `line ${assertionLines[assertions.length - 1]}`;
  const places = [...new Set(axioms.map((index) => assertionLines[index]))];
  const guilty = `line${places.length > 1 ? "s" : ""} ${places.join(", ")}`;
  return { lines, warning: `the axioms contradict each other without the goal (${goal}): see ${guilty}` };
}

function* instanceLines(instances: readonly Instance[], show: (term: Term) => string): Generator<string> {
  yield `quantifier instances used: ${instances.length}`;
  const bindings = new Map<Quantifier, string[]>();
  for (const { quantifier, values } of instances) {
    const line = `    ${values.map((value, i) => `${quantifier.names[i] ?? "_"} = ${show(value)}`).join(", ")}`;
    addTo(bindings, quantifier, line);
  }
  for (const [{ qid, line }, lines] of bindings) {
    yield `  line ${line ?? "?"}${qid === undefined ? "" : ` ${qid}`}: ${lines.length}`;
    yield* lines;
  }
}

/**
 * The smoke test: the assertions that are unsatisfiable without the goal, if the solver can find any. The goal
 * is the assumptions, or if there are none the last assertion. A proof that uses the goal settles nothing, so
 * then the solver runs again without it.
 */
function contradictoryAxioms(checkSat: CheckSat, used: readonly number[]): readonly number[] | undefined {
  const { query, options, limits } = checkSat;
  const { assertions, assumptions } = query.script;
  const count = assertions.length - (assumptions.length > 0 ? 0 : 1);
  if (count <= 0) return undefined;
  if (used.every((index) => index < count)) return used;

  const seconds = Math.max(MIN_SMOKE_SECONDS, 2 * checkSat.statistics().searchSeconds);
  const deadline = new Deadline(Math.min(limits.end ?? Infinity, performance.now() + 1000 * seconds));
  const only = Array.from({ length: count }, (_, index) => index);
  const { matcher } = options.search ?? {};
  return new Solver(query).check({ proof: true, deadline, matcher, only }).premises?.();
}
