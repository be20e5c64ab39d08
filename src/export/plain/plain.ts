// Turns a valid pair into a plain one. Nothing here is trusted: the result is read back, compared and checked.
import { Check, type Limits, type RuleSet, type Source } from "../../checker/check.js";
import { Budget } from "../../checker/kernel/budget.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { Terms } from "../../checker/kernel/terms.js";
import { Scope } from "../../checker/smtlib/scope.js";
import { readQuery, Script } from "../../checker/smtlib/script.js";
import { heapGuard } from "../../explain/heap.js";
import { InputError } from "../../input/error.js";
import { ChunkQueue } from "../../input/queue.js";
import { saysNoMore } from "./compare.js";
import { cautiousSelection, leanSelection, type Selection } from "./selection.js";
import { readProof } from "./steps.js";
import { type PlainPair, write } from "./write.js";

export type { PlainPair };

export interface PlainOptions {
  readonly rules: RuleSet;
  readonly limits: Limits;
}

export function plainPair(
  query: Source,
  proof: Source,
  options: PlainOptions & { check?: number },
): PlainPair {
  return plainCheck(read(query, options, options.check), proof, options);
}

/** For the check that `script` stands at, which `proof` must prove. Throws `InputError` if there is no plain pair. */
export function plainCheck(script: Script, proof: Source, options: PlainOptions): PlainPair {
  const graph = readProof(script, proof);
  let fault;
  for (const select of [leanSelection, cautiousSelection]) {
    try {
      const selection = select(script, graph);
      const pair = write(script.scope, selection);
      fault = faultOf(pair, script, selection, options);
      if (fault === undefined) return pair;
    } catch (error) {
      if (!(error instanceof Refusal) || error.facts.limit) throw error;
      fault = error.message;
    }
  }
  throw new InputError(proof.name, `it is valid, but cannot be made plain: ${fault}`);
}

function faultOf(
  pair: PlainPair,
  original: Script,
  selection: Selection,
  options: PlainOptions,
): string | undefined {
  const script = read(new ChunkQueue("the plain query", pair.query), options);
  if (!saysNoMore(script, original, selection)) return "the plain query would say something else";
  const verdict = new Check(options.rules, script, new ChunkQueue("the plain proof", pair.proof), {
    poll: heapGuard(),
  }).verdict();
  return "refusal" in verdict ? verdict.refusal.message : undefined;
}

function read(query: Source, { rules, limits }: PlainOptions, check?: number): Script {
  const budget = new Budget(limits);
  budget.poll = heapGuard();
  const script = new Script(new Scope(new Terms(budget, rules.terms)), query);
  readQuery(script, check);
  return script;
}
