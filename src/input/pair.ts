// From the sources of a query and a proof to a verdict. The command, the library and the page all come through here.
import { Check, type CheckOptions, type RuleSet, type Source } from "../checker/check.js";
import type { CheckResult } from "../results/check.js";
import { conclude, type Explain, interrupted, type Outcome, worded } from "./outcome.js";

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
  close?(): unknown;
}

export interface Pair extends Pick<CheckOptions, "check" | "limits"> {
  query(): Opened | Promise<Opened>;
  proof(): Opened;
}

/** The untrusted code that attends a check. It may end the check by throwing, but has no say in the verdict. */
export interface Onlooker extends Pick<CheckOptions, "poll" | "print" | "observer"> {
  readonly explain: Explain;
  /** Shown the check once the query is read. What it returns is called whenever a term has been rewritten. */
  started?(check: Readonly<Check>): () => void;
}

export async function checkPair(rules: Rules, pair: Pair, onlooker: Onlooker): Promise<CheckResult> {
  const { poll, print, observer } = onlooker;
  let querySha256: string | undefined;
  const run = async (set: RuleSet): Promise<Outcome> => {
    let query, proof;
    try {
      query = await pair.query();
      proof = pair.proof();
      const options = { check: pair.check, limits: pair.limits, poll, print, observer };
      const check = new Check(set, query, proof, options);
      // A refused query that comes through a pipe may never end.
      if (check.proof || query.size !== undefined) querySha256 = await query.sha256?.();
      afterEachRun(check, onlooker.started?.(check));
      if (check.proof) while ((await proof.more?.()) && check.advance());
      return conclude(check, set);
    } finally {
      await Promise.all([query?.close?.(), proof?.close?.()]);
    }
  };
  const loaded = rules();
  const outcome = "failed" in loaded ? loaded.failed : await run(loaded.set).catch(interrupted);
  const { verdict, ...why } = await worded(outcome, onlooker.explain);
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
