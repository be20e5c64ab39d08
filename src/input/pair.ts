// From the sources of a query and a proof to a verdict. The command, the library and the page all come through here.
import { Check, type CheckOptions, type RuleSet, type Source } from "../checker/check.js";
import type { CheckResult } from "../results/check.js";
import { asked, type Micro, overruled, suffices } from "./choice.js";
import { completeLimits } from "./limits.js";
import { MicroCheck, type Opinion } from "./micro.js";
import { conclude, type Explain, interrupted, type Outcome, worded } from "./outcome.js";
import { replayable } from "./replay.js";

export type LoadedRules = ({ readonly set: RuleSet } | { readonly failed: Outcome }) & {
  readonly sha256?: string;
};

/** Loads the rules when they are first needed, and gives the same ones from then on. */
export type Rules = () => LoadedRules;

/** A file, decoded. */
export interface Opened extends Source {
  /** In bytes as stored; unknown for a pipe. */
  readonly size?: number;
  /** Of all its bytes as stored. Nothing can be read afterwards. */
  sha256?(): string | Promise<string | undefined>;
  /** For a proof that cannot be waited for in `read`: waits for more whole commands. False once the last have come. */
  more?(): Promise<boolean>;
  /** Gives the file from its start, in place of this one. */
  again?(): Opened | undefined;
  close?(): unknown;
}

export interface Pair extends Pick<CheckOptions, "check" | "limits"> {
  query(): Opened | Promise<Opened>;
  proof(): Opened;
  readonly micro?: Micro;
}

/** The untrusted code that attends a check. It may end the check by throwing, but has no say in the verdict. */
export interface Onlooker extends Pick<CheckOptions, "poll" | "print" | "observer"> {
  readonly explain: Explain;
  /** Shown the check once the query is read. What it returns is called whenever a term has been rewritten. */
  started?(check: Readonly<Check>): () => void;
}

export async function checkPair(rules: Rules, pair: Pair, onlooker: Onlooker): Promise<CheckResult> {
  const { poll, print, observer } = onlooker;
  const limits = completeLimits(pair.limits);
  const micro = asked(pair.micro, limits);
  let query: Opened | undefined, proof: Opened | undefined;
  let querySha256: string | undefined, opinion: Opinion | undefined;
  let isByMicro = false;

  /** Nothing if the full checker is to go on. */
  const runMicro = async (micro: Micro): Promise<Outcome | undefined> => {
    query = replayable(await pair.query(), limits.memory, micro.checker);
    proof = replayable(pair.proof(), limits.memory, micro.checker);
    const check = new MicroCheck(micro, query, proof, limits);
    while (check.advance() && (await proof.more?.()));
    opinion = check.opinion();
    isByMicro = suffices(micro, opinion) && (pair.check ?? 1) === 1;
    if (isByMicro) {
      querySha256 = await query.sha256?.();
      return { verdict: "valid", kind: "proof" };
    }
    const [queryAgain, proofAgain] = [query.again!(), proof.again!()];
    [query, proof] = [queryAgain ?? query, proofAgain ?? proof];
    const verdict = opinion.word === "valid" ? "error" : (opinion.word ?? "error");
    return queryAgain && proofAgain
      ? undefined
      : { verdict, kind: "proof", refusedByMicro: { opinion, isAlone: true } };
  };
  const runFull = async (): Promise<Outcome> => {
    const loaded = rules();
    if ("failed" in loaded) return loaded.failed;
    query ??= await pair.query();
    proof ??= pair.proof();
    const check = new Check(loaded.set, query, proof, { check: pair.check, limits, poll, print, observer });
    // A refused query that comes through a pipe may never end.
    if (check.proof || query.size !== undefined) querySha256 = await query.sha256?.();
    afterEachRun(check, onlooker.started?.(check));
    while (check.advance() && (await proof.more?.()));
    return overruled(conclude(check, loaded.set), micro, opinion);
  };

  const byMicro = micro && (await runMicro(micro).catch(interrupted));
  const outcome = byMicro ?? (await runFull().catch(interrupted));
  await Promise.allSettled([query?.close?.(), proof?.close?.()]);
  // What is wrong with the rules comes before all else.
  const loaded = isByMicro ? { sha256: micro!.rules.sha256() } : rules();
  const { verdict, ...why } = await worded("failed" in loaded ? loaded.failed : outcome, onlooker.explain);
  return { verdict, querySha256, rulesSha256: loaded.sha256, ...why };
}

function afterEachRun({ proof }: Check, action?: () => void): void {
  if (!proof || !action) return;
  const run = proof.machine.run.bind(proof.machine);
  proof.machine.run = (start) => {
    const value = run(start);
    action();
    return value;
  };
}
