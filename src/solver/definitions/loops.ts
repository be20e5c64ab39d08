// A definition such as f(n) = f(n) + 1 has no solution, but shows that only where a call leads back to its own arguments.
import { Binders } from "../../checker/kernel/binders.js";
import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { meaningfulSubterms, subterms } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import { buildModel } from "../model/build.js";
import { Evaluator } from "../model/evaluate.js";
import { conjunction } from "../premises.js";
import { formulaFor } from "../proof/junctions.js";
import { arbitraryTerm } from "../samples.js";
import { Search } from "../search.js";
import { isRecursive, recursiveDefinition } from "../syntax.js";
import type { Core } from "../theory.js";
import { groupsOf } from "./axioms.js";
import { type Call, Termination } from "./termination.js";

/** Calls of the definitions in scope that come back to themselves when they are unfolded. */
export function loopingCalls(core: Core): Term[] {
  const { terms } = core;
  const poll = (): void => core.poll();
  const recursive = [...terms.symbols.keys()].filter((op) => isRecursive(terms, op));
  const definitions = new Map(recursive.map((op) => [op, recursiveDefinition(terms, op)!]));
  return groupsOf(terms, definitions, poll).flatMap((ops) => {
    const termination = new Termination(terms, new Map(ops.map((op) => [op, definitions.get(op)!])), poll);
    const calls = termination.isProved() ? [] : (termination.calls() ?? []);
    return calls.length > 0 ? ops.flatMap((op) => loopsOf(core, op, calls)) : [];
  });
}

/** Follows the calls from one function, the shortest ways first, and solves for arguments that a way brings back. */
function loopsOf(core: Core, op: Op, calls: readonly Call[]): Term[] {
  const { terms } = core;
  const { loopCalls, loops } = heuristics.definitions;
  const binders = new Binders(terms);
  const unknowns = terms.symbols[op].params!.map((result) =>
    terms.make(terms.declare({ name: "x", kind: "query", params: [], result })),
  );
  const ways = [{ call: terms.tryMake(op, unknowns), conditions: [] as Term[], length: 0 }];
  const found: Term[] = [];
  for (const { call, conditions, length } of ways) {
    const args = terms.args(call);
    if (length > 0 && terms.op(call) === op) {
      const returns = args.map((arg, i) => terms.make(Op.Eq, arg, unknowns[i]));
      const points = solutions(core, conjunction(terms, [...conditions, ...returns]), unknowns);
      found.push(...points.map((point) => terms.tryMake(op, point)));
      // A way that goes on from here would only find the same loop again.
      if (points.length > 0) continue;
    }
    for (const { caller, term, facts } of length < loopCalls ? calls : []) {
      if (caller !== terms.op(call) || ways.length > loops) continue;
      const more = facts.map((fact) => binders.instantiate(formulaFor(terms, fact), args));
      ways.push({
        call: binders.instantiate(term, args),
        conditions: [...conditions, ...more],
        length: length + 1,
      });
    }
  }
  return found;
}

/** A few lists of terms that are likely to satisfy the formula, whatever the query makes of its other symbols. */
function solutions(core: Core, formula: Term, unknowns: readonly Term[]): Term[][] {
  const { terms, logic, deadline } = core;
  const search = new Search(logic, { deadline });
  const points: Term[][] = [];
  const landmarks = landmarksOf(core, formula, unknowns);
  deadline.within(heuristics.definitions.loopWork, () => {
    search.assert(formula, "");
    for (let round = 0; round < heuristics.definitions.loopPoints && search.run() === "saturated"; round++) {
      const model = buildModel(search, formula);
      const evaluator = new Evaluator(model, { deadline });
      const isWritable = (value: Term): boolean =>
        !subterms(terms, [value]).some((part) => model.universe.isMade(part));
      const values = unknowns.map((unknown) => evaluator.evaluate(unknown)!);
      const point = values.map((value) =>
        isWritable(value) ? value : arbitraryTerm(core, terms.sort(value)),
      );
      points.push(point);
      for (const landmark of round === 0 ? landmarks : []) {
        const mark = evaluator.evaluate(landmark);
        if (mark === undefined) continue;
        const relative = (value: Term, i: number): Term => {
          if (value === mark) return landmark;
          const isNumber = terms.sort(value) === INT && terms.sort(mark) === INT;
          return isNumber ? terms.make(Op.Add, landmark, terms.make(Op.Sub, value, mark)) : point[i];
        };
        points.push(values.map(relative));
      }
      const same = point.map((value, i) => terms.make(Op.Eq, unknowns[i], value));
      search.assert(terms.make(Op.Not, conjunction(terms, same)), "");
    }
  });
  return points;
}

/** The greatest subterms that only the query gives a value. The query's own model will differ from ours in those. */
function landmarksOf({ terms }: Core, formula: Term, unknowns: readonly Term[]): Term[] {
  const moving = new Set(unknowns);
  const declared = new Set<Term>();
  for (const part of meaningfulSubterms(terms, [formula])) {
    const args = terms.args(part);
    if (args.some((arg) => moving.has(arg))) moving.add(part);
    if (terms.symbols[terms.op(part)].kind === "query" || args.some((arg) => declared.has(arg)))
      declared.add(part);
  }
  const fixed = [...moving]
    .flatMap((part) => terms.args(part))
    .filter((arg) => !moving.has(arg) && declared.has(arg));
  return [...new Set(fixed)]
    .filter((term) => terms.isClosed(term))
    .slice(0, heuristics.definitions.loopPoints);
}
