// check-proof --plain. Both functions are for what has been found valid, and throw if they have written nothing.
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { temporaryFor, writing } from "../../certify/atomic-file.js";
import { storeProof } from "../../certify/bundle/proof-store.js";
import type { Limits, RuleSet } from "../../checker/check.js";
import { printable } from "../../explain/format.js";
import { type PlainConversation, plainConversations } from "../../export/plain/bundle.js";
import { plainPair } from "../../export/plain/plain.js";
import {
  CHECKS_FILE,
  CONVERSATIONS,
  FORMAT,
  FORMAT_FILE,
  ROLL_FILE,
  TRANSCRIPT_FILE,
} from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { InputError } from "../../input/error.js";
import { tell } from "../../input/descriptors.js";
import type { Paths } from "../../input/command/job.js";
import { derivePair } from "./derived-pair.js";

export function writePlainPair(rules: RuleSet, pair: Paths, stem: string, limits: Limits): void {
  derivePair(
    pair,
    stem,
    "the plain pair would overwrite this file: give --plain another name",
    (query, proof) => plainPair(query, proof, { rules, limits, check: pair.check }),
  );
}

export function writePlainBundle(
  rules: RuleSet,
  folder: string,
  out: string,
  options: { claimed?: boolean; limits: Limits },
): void {
  const target = writing(out, () => vacant(out, folder));
  const draft = temporaryFor(target);
  try {
    writing(out, () => {
      mkdirSync(join(draft, CONVERSATIONS), { recursive: true });
      writeFileSync(join(draft, FORMAT_FILE), `${JSON.stringify(FORMAT)}\n`);
      for (const conversation of plainConversations(bundleAt(folder), { rules, ...options }))
        save(draft, conversation);
      renameSync(draft, target);
    });
  } finally {
    if (existsSync(draft)) rmSync(draft, { recursive: true });
  }
  tell(`${printable(`wrote ${out}`)}\n`);
}

/** The real path of `out`, if a bundle can be put there with no harm to anything. */
function vacant(out: string, input: string): string {
  const real = (path: string): string =>
    existsSync(path) ? realpathSync(path) : join(real(dirname(path)), path.slice(dirname(path).length));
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
  const folder = join(bundle, CONVERSATIONS, id);
  const line = JSON.stringify({ check: 1, answer: record.answer, name: record.name });
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  mkdirSync(folder);
  writeFileSync(join(folder, TRANSCRIPT_FILE), query.join(""), "latin1");
  writeFileSync(join(folder, CHECKS_FILE), `${line.replace(/[^ -~]/g, escaped)}\n`);
  if (proof)
    storeProof(folder, 1, (sink) => proof.reduce((bytes, piece) => (sink(piece), bytes + piece.length), 0));
  appendFileSync(join(bundle, ROLL_FILE), `${id}\n`);
}
