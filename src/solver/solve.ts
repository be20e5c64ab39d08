import { Op } from "../checker/kernel/symbols.js";
import type { Term, Terms } from "../checker/kernel/terms.js";
import type { Source } from "../checker/syntax/lexer.js";
import { AnnotatedQuery } from "../smtlib/query.js";
import { Arithmetic } from "./arithmetic/theory.js";
import { Arrays } from "./arrays/arrays.js";
import { Deadline, Timeout } from "./deadline.js";
import { checkModel } from "./model/check.js";
import type { Model } from "./model/model.js";
import type { Sink } from "./proof/output.js";
import { INITIAL, ProofWriter } from "./proof/writer.js";
import { Search, type SearchObserver } from "./search.js";
import type { Core, Theory } from "./theory.js";

export interface SolveOptions {
  /** Whether a proof may be asked for. Logging for one costs a little time and memory. */
  readonly proof?: boolean;
  readonly deadline?: Deadline;
  readonly observer?: SearchObserver;
}

export interface Solution {
  readonly answer: "unsat" | "sat" | "unknown";
  /** Why the answer is "unknown". */
  readonly reason?: string;
  /** After "sat": a model in which the formula was evaluated, and holds. */
  readonly model?: Model;
  /** The search as it ended. Absent if the time ran out before it began. */
  readonly search?: Search;
  /** After "unsat", if `proof` was set. Returns the proof's size in bytes. Throws `Timeout` at the deadline. */
  readonly writeProof?: (sink: Sink, deadline?: Deadline) => number;
}

/** Reads a query and solves it. Throws the checker's `Refusal` if it is ill-formed. */
export function solveSource(
  source: Source,
  options: SolveOptions & { readonly check?: number } = {},
): Solution {
  const { deadline = new Deadline() } = options;
  const query = new AnnotatedQuery({
    name: source.name,
    read: (buffer) => (deadline.check(), source.read(buffer)),
  });
  try {
    return solve(query, query.read(options.check), options);
  } catch (error) {
    if (error instanceof Timeout) return { answer: "unknown", reason: "timeout" };
    throw error;
  }
}

/** Solves `formula`, which must be what the query asks if a proof is to be written. */
export function solve(query: AnnotatedQuery, formula: Term, options: SolveOptions = {}): Solution {
  const { terms } = query;
  const { deadline = new Deadline(), observer } = options;
  let search: Search | undefined;
  try {
    const ops = operators(terms, formula);
    const selective = ops.has(Op.Forall) || ops.has(Op.Exists);
    let arithmetic!: Arithmetic;
    let arrays!: Arrays;
    const theories = (core: Core): Theory[] => [
      (arithmetic = new Arithmetic(core)),
      (arrays = new Arrays(core)),
    ];
    search = new Search(terms, { theories, logging: options.proof, selective, deadline, observer });
    search.assert(formula, INITIAL);
    if (search.run() === "saturated") {
      const state = {
        core: search,
        numberOf: arithmetic.values(),
        comparedArrays: arrays.comparedAsWholes(),
      };
      const { model, reason } = checkModel(state, formula, () => deadline.poll());
      return { answer: model ? "sat" : "unknown", model, reason, search };
    }
  } catch (error) {
    if (error instanceof Timeout) return { answer: "unknown", reason: "timeout", search };
    throw error;
  }
  const refuted = search;
  const writeProof = (sink: Sink, limit = deadline): number => {
    const writer = new ProofWriter(query, refuted.witnesses, sink, limit);
    writer.begin();
    writer.finish(refuted.refutation().write(writer));
    return writer.bytes;
  };
  return { answer: "unsat", search, writeProof: options.proof ? writeProof : undefined };
}

/** The heads of all the subterms of a formula. */
function operators(terms: Terms, formula: Term): Set<Op> {
  const ops = new Set<Op>();
  const isReached = new Uint8Array(formula + 1);
  isReached[formula] = 1;
  for (let term = formula; term > 0; term--) {
    if (isReached[term] === 0) continue;
    ops.add(terms.op(term));
    for (let i = terms.arity(term) - 1; i >= 0; i--) isReached[terms.arg(term, i)] = 1;
  }
  return ops;
}
