// The variables that set up a solver which a verifier starts by its path alone.
import type { Recording } from "../../input/recording.js";

/** No program that we start sees it, since the `z3` that we run may be this very package. */
function take(name: string): string | undefined {
  const value = process.env[name];
  delete process.env[name];
  return value || undefined;
}

const bundle = take("PROOF_BUNDLE");

/** The real z3. */
export const PROOF_Z3 = take("PROOF_Z3");

/** A new conversation in `PROOF_BUNDLE`, if that is set. */
export async function startRecording(): Promise<Recording | undefined> {
  return bundle === undefined
    ? undefined
    : (await import("../../certify/bundle/new-recording.js")).newRecording(bundle);
}
