// Whether a run passes. The proofs are judged by check-proof itself, in a process that holds nothing of the search.
import { text } from "node:stream/consumers";
import { formatResult } from "../../explain/format.js";
import { counted } from "../../explain/words.js";
import { tell } from "../../input/descriptors.js";
import { InputError } from "../../input/error.js";
import { packageFile } from "../../input/files.js";
import { formatReport } from "../../report/text.js";
import { hasVacuousProof } from "../../report/wording.js";
import type { BundleResult } from "../../results/bundle.js";
import type { CheckResult } from "../../results/check.js";
import { type Ending, start } from "../../system/processes.js";
import type { ProjectFlags } from "./flags.js";

/** The first five are check-proof's. */
export const EXIT = { valid: 0, invalid: 1, error: 2, incomplete: 3, limit: 4, commandFailed: 5 } as const;

export interface Conclusion {
  readonly status: number;
  readonly reason: string;
}

type Judgement = BundleResult | CheckResult;

/** It writes the reports too. Throws the reason of `signal`. */
export async function judge(bundle: string, flags: ProjectFlags, signal: AbortSignal): Promise<Judgement> {
  const { jobs, report, junit, everyCheck } = flags;
  const options = Object.entries({ bundle, jobs, report, junit })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `--${name}=${value}`);
  const args = [
    packageFile("bin/check-proof.cjs"),
    "--json",
    ...options,
    ...(everyCheck ? [] : ["--claimed"]),
  ];
  const checker = start(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"], signal });
  const [ending, json] = await Promise.all([checker.ended, text(checker.process.stdout!)]);
  const result = json.endsWith("}\n") ? (JSON.parse(json) as Judgement) : undefined;
  if (!result || EXIT[result.verdict] !== ending.status)
    throw new InputError("check-proof", `it ${howEnded(ending)}, and gave no verdict`);
  return result;
}

export const show = (result: Judgement): void =>
  tell("problems" in result ? formatReport(result) : formatResult(result));

export const howEnded = ({ status, signal }: Ending): string =>
  signal ? `was ended by ${signal}` : `exited with ${status}`;

export const commandFailed = (command: Ending): Conclusion => ({
  status: EXIT.commandFailed,
  reason: `the command ${howEnded(command)}`,
});

/** A wrong `unsat` or a wrong proof is worse news than a program that does not verify, so it comes first. */
export function conclude(command: Ending, contradictions: number, result: Judgement): Conclusion {
  const { verdict } = result;
  if (contradictions > 0)
    return { status: EXIT.invalid, reason: `${counted(contradictions, "answer")} of unsat had a model` };
  if (verdict !== "invalid" && command.status !== 0) return commandFailed(command);
  if ("horn" in result && result.horn.length > 0 && (verdict === "valid" || verdict === "incomplete"))
    return { status: EXIT.incomplete, reason: "no proof can show what the verifier takes from a Horn query" };
  if (verdict !== "valid" || !("problems" in result))
    return { status: EXIT[verdict], reason: `the bundle's verdict is ${verdict}` };
  const vacuous = result.methods.filter(hasVacuousProof).length;
  const caveats = [
    result.unclaimed > 0 && `${counted(result.unclaimed, "other check")} would fail under --every-check`,
    vacuous > 0 && `see the warning on ${counted(vacuous, "method")}`,
  ];
  return {
    status: EXIT.valid,
    reason: ["every unsat has a valid proof", ...caveats].filter(Boolean).join("; "),
  };
}
