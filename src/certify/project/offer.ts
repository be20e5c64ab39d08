// When our own solver answers, a proof is needed before the answer, so it is the stand-in that reuses earlier ones.
// certify-project leaves it a list of them in the bundle, and it leaves a mark for each that it took.
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { replaceFile, writing } from "../atomic-file.js";
import type { Likened } from "../bundle/likeness.js";

const OFFER = ".offered.json";
const TAKEN = ".taken";

export function offer(bundle: string, lenders: readonly Likened[]): void {
  const list = lenders.flatMap(({ proof, likenesses }) =>
    proof ? [{ proof: resolve(proof), likenesses }] : [],
  );
  if (list.length === 0) return;
  replaceFile(join(bundle, OFFER), (sink) => sink(Buffer.from(JSON.stringify(list)).toString("latin1")));
}

export function offeredIn(bundle: string): Likened[] | undefined {
  const path = join(bundle, OFFER);
  return statSync(path, { throwIfNoEntry: false }) && JSON.parse(readFileSync(path, "utf8"));
}

export const markTaken = (bundle: string): void =>
  writing(bundle, () => appendFileSync(join(bundle, TAKEN), "."));

export const countTaken = (bundle: string): number =>
  statSync(join(bundle, TAKEN), { throwIfNoEntry: false })?.size ?? 0;
