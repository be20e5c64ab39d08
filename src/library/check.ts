import { Check, type Limits, type RuleSet } from "../checker/check.js";
import { printed } from "../explain/printed.js";
import { WholeCommands } from "../terms/whole-commands.js";
import { decoded, decoder } from "../input/decode.js";
import { sha256 } from "../input/digest.js";
import { gunzip } from "../input/files.js";
import { heapGuard } from "../explain/heap.js";
import { ChunkQueue } from "../input/queue.js";
import { assertContents, chunksOf, gather } from "./contents.js";
import { completeLimits } from "../input/limits.js";
import { conclude, interrupted, type Outcome } from "../explain/outcome.js";
import { rulesFor } from "./rules.js";
import type { CheckOptions, CheckResult, Contents } from "./types.js";
import { worded } from "../explain/worded.js";

export async function checkContents(
  query: Contents,
  proof: Contents,
  options: CheckOptions,
): Promise<CheckResult> {
  assertContents(query, "query");
  assertContents(proof, "proof");
  const limits = completeLimits(options.limits);
  const pinned = rulesFor(options, limits);
  let querySha256: string | undefined;
  let outcome: Outcome;
  try {
    if ("failed" in pinned) outcome = pinned.failed;
    else {
      const chunks = await gather(query, "query", limits.memory);
      querySha256 = sha256(chunks);
      outcome = await checkStream(pinned.rules, chunks, proof, limits, options);
    }
  } catch (error) {
    outcome = interrupted(error);
  }
  const { verdict, ...why } = await worded(outcome);
  return { verdict, querySha256, rulesSha256: pinned.sha256, ...why };
}

async function checkStream(
  rules: RuleSet,
  query: Uint8Array[],
  proof: Contents,
  limits: Limits,
  { check: number, print }: CheckOptions,
): Promise<Outcome> {
  const commands = new WholeCommands("proof", limits.memory * 2 ** 20);
  const run = new Check(rules, decoded(new ChunkQueue("query", query), gunzip), commands.source, {
    check: number,
    limits,
    poll: heapGuard(),
    print: print && ((value, scope) => print(printed(value, scope))),
  });
  const decode = decoder("proof", gunzip);
  const goesOn = (chunk: Uint8Array): boolean => {
    for (const piece of decode(chunk)) if (commands.push(piece) && !run.advance()) return false;
    return true;
  };

  if (!run.proof) return conclude(run, rules);
  for await (const chunk of chunksOf(proof, "proof")) if (!goesOn(chunk)) return conclude(run, rules);
  if (goesOn(new Uint8Array(0))) commands.release();
  return conclude(run, rules);
}
