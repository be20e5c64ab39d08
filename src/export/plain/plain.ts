// Turns a valid pair into a plain one. Nothing here is trusted: the result is read back, compared and checked.
import { Check, type Limits, type RuleSet, scriptOf, type Source } from "../../checker/check.js";
import { Budget } from "../../checker/kernel/budget.js";
import { Refusal } from "../../checker/kernel/refusal.js";
import { readQuery, type Script } from "../../checker/smtlib/script.js";
import { heapGuard } from "../../explain/heap.js";
import { InputError } from "../../input/error.js";
import { MicroCheck, type MicroSetup } from "../../input/micro.js";
import { ChunkQueue } from "../../input/queue.js";
import { saysNoMore } from "./compare.js";
import { cautiousSelection, leanSelection, type Selection } from "./selection.js";
import { readProof } from "./steps.js";
import { type PlainPair, write } from "./write.js";

export type { PlainPair };

export interface PlainOptions {
  readonly rules: RuleSet;
  readonly limits: Limits;
  /** With the same rules. It has the last word on what is plain. */
  readonly micro: MicroSetup;
}

const [QUERY, PROOF] = ["the plain query", "the plain proof"];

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
  const { rules, limits, micro } = options;
  const query = (): Source => new ChunkQueue(QUERY, pair.query);
  const proof = (): Source => new ChunkQueue(PROOF, pair.proof);
  const script = read(query(), options);
  if (!saysNoMore(script, original, selection)) return `${QUERY} would say something else`;
  const verdict = new Check(rules, script, proof(), { poll: heapGuard() }).verdict();
  if ("refusal" in verdict) return verdict.refusal.message;

  const opinion = new MicroCheck(micro, query(), proof(), limits).opinion();
  // Rules that it cannot read, and its own way of counting, are not the pair's fault.
  const isRefused =
    (opinion.word === "invalid" || opinion.word === "error") && [QUERY, PROOF].includes(opinion.file);
  return isRefused ? `the micro checker would refuse ${opinion.file}` : undefined;
}

function read(query: Source, { rules, limits }: PlainOptions, check?: number): Script {
  const budget = new Budget(limits);
  budget.poll = heapGuard();
  const script = scriptOf(rules, query, budget);
  readQuery(script, check);
  return script;
}
