// Stands wherever a verifier expects z3. With PROOF_Z3 it loads nothing of the solver, so that it starts quickly.
import { z3Arguments } from "../certify/z3/arguments.js";
import { InputError } from "../input/error.js";
import { SOUGHT_SOLVER } from "../system/solvers.js";
import { PROOF_Z3, startRecording } from "./find/environment.js";
import { reportFailure } from "./find/failure.js";

async function main(args: string[]): Promise<number> {
  const line = z3Arguments(args);
  const z3 = PROOF_Z3 ?? SOUGHT_SOLVER;
  if (z3 === undefined) return (await import("./find/stand-in.js")).standIn(line);
  const hasInput = line.request === undefined && line.options.length < args.length;
  // If another of our commands started us in a solver's place, that one does the recording.
  const recording = hasInput && SOUGHT_SOLVER === undefined ? await startRecording() : undefined;
  if (recording && line.otherLanguage)
    throw new InputError("PROOF_BUNDLE", `only SMT-LIB can be recorded, and not ${line.otherLanguage}`);
  const { runZ3 } = await import("../certify/z3/relay.js");
  const { status, signal } = await runZ3(z3, line, recording);
  if (signal) process.kill(process.pid, signal);
  return status ?? 1;
}

// Standard input may still be open.
void main(process.argv.slice(2))
  .catch(reportFailure)
  .then((status) => process.exit(status));
