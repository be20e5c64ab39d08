// check-proof --plain. Both functions are for what has been found valid, and throw if they have written nothing.
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { temporaryFor, writing } from "../../certify/atomic-file.js";
import { newRecording } from "../../certify/bundle/new-recording.js";
import { storeProof } from "../../certify/bundle/proof-store.js";
import { joinLines } from "../../explain/format.js";
import { type PlainConversation, plainConversations } from "../../export/plain/bundle.js";
import { type PlainOptions, plainPair } from "../../export/plain/plain.js";
import { writerOf } from "../../import/outcome.js";
import { CONVERSATIONS } from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { InputError } from "../../input/error.js";
import { tell } from "../../input/descriptors.js";
import type { Paths } from "../../input/command/job.js";
import { onStoppingSignals } from "../../system/signals.js";
import { derivePair } from "./derived-pair.js";

export function writePlainPair(pair: Paths, stem: string, options: PlainOptions): void {
  const clash = "the plain pair would overwrite this file: give --plain another name";
  derivePair(pair, stem, clash, (query, proof) => plainPair(query, proof, { ...options, check: pair.check }));
}

export async function writePlainBundle(
  folder: string,
  out: string,
  options: PlainOptions & { claimed?: boolean },
): Promise<void> {
  const target = writing(out, () => vacant(out, folder));
  const draft = temporaryFor(target);
  const cleanUp = (): void => {
    release();
    if (existsSync(draft)) rmSync(draft, { recursive: true });
  };
  const release = onStoppingSignals((signal) => (cleanUp(), process.kill(process.pid, signal)));
  try {
    writing(out, () => mkdirSync(draft));
    const files = bundleAt(folder);
    await files.load?.();
    for (const conversation of plainConversations(files, options)) {
      writing(out, () => save(draft, conversation));
      // Lets a signal in.
      await new Promise(setImmediate);
    }
    writing(out, () => renameSync(draft, target));
  } finally {
    cleanUp();
  }
  tell(joinLines([`wrote ${out}`]));
}

/** The real path of `out`, if a bundle can be put there with no harm to anything. */
function vacant(out: string, input: string): string {
  const real = (path: string): string =>
    existsSync(path) ? realpathSync(path) : join(real(dirname(path)), basename(path));
  const target = real(resolve(out));
  if ((target + sep).startsWith(realpathSync(input) + sep))
    throw new InputError(
      out,
      "the plain bundle cannot lie in the one that it is made from: give --plain another name",
    );
  if (existsSync(target) && (!statSync(target).isDirectory() || readdirSync(target).length > 0))
    throw new InputError(out, "this is there already: remove it, or give --plain another name");
  return target;
}

function save(bundle: string, { id, record, query, proof }: PlainConversation): void {
  const recording = newRecording(bundle, id);
  recording.enter({ name: "check-sat", before: "", text: query.join("") }, record);
  if (record.answer) recording.answer(record.answer);
  if (proof) storeProof(join(bundle, CONVERSATIONS, id), 1, writerOf(proof));
}
