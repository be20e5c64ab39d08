// Makes each check of a valid bundle plain.
import { Transcript } from "../../checker/transcript.js";
import { heapGuard } from "../../explain/heap.js";
import {
  type BundleFiles,
  type CheckRecord,
  conversationsIn,
  isClaimed,
  pathIn,
  proofsOf,
  recordsOf,
  TRANSCRIPT_FILE,
} from "../../input/bundle.js";
import { InputError } from "../../input/error.js";
import { ChunkQueue } from "../../input/queue.js";
import { Namer } from "../namer.js";
import { plainCheck, type PlainOptions, type PlainPair } from "./plain.js";

/** A conversation with one check. */
export interface PlainConversation extends Pick<PlainPair, "query">, Partial<Pick<PlainPair, "proof">> {
  readonly id: string;
  readonly record: CheckRecord;
}

/** A check that `--claimed` left out stays, so that a project with a failed check never passes as a whole. */
const UNCLAIMED = [
  "; The answer to this check was not unsat, so nothing of its query is kept.\n(check-sat)\n",
];
const LONGEST_ID = 200;

export function* plainConversations(
  files: BundleFiles,
  options: PlainOptions & { claimed?: boolean },
): Generator<PlainConversation> {
  const ids = new Namer((wanted) => wanted.slice(-LONGEST_ID).replace(/^\W|[^\w.-]/g, "_"), "_");
  for (const conversation of conversationsIn(files)) {
    const [records, proofs] = [recordsOf(files, conversation), proofsOf(files, conversation)];
    const source = files.open(pathIn(conversation, TRANSCRIPT_FILE));
    try {
      const transcript = new Transcript(options.rules, source, { limits: options.limits, poll: heapGuard() });
      while (transcript.next()) {
        const check = transcript.checks;
        // Padded, so that the checks are listed in their order.
        const id = ids.fresh(`${conversation}-${`${check}`.padStart(`${records.length}`.length, "0")}`);
        const record = records[check - 1] ?? { answer: "unsat" };
        if (options.claimed && !isClaimed(record)) yield { id, record, query: UNCLAIMED };
        else if (!proofs.of(check)) throw new InputError(source.name, `check ${check} has no proof`);
        else yield { id, record, ...convert(transcript, files.open(proofs.of(check)!), options) };
      }
    } finally {
      source.close?.();
    }
  }
}

function convert(
  transcript: Transcript,
  proof: ReturnType<BundleFiles["open"]>,
  options: PlainOptions,
): PlainPair {
  try {
    // When the transcript moves on, it frees all that was made while a check was open.
    transcript.check(new ChunkQueue(proof.name));
    return plainCheck(transcript.script, proof, options);
  } finally {
    proof.close?.();
  }
}
