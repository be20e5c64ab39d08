// How check-proof --bundle shares its work out among threads.
import { type BundleFiles, pathIn, proofsOf, TRANSCRIPT_FILE } from "../../input/bundle.js";
import type { Options } from "../../input/command/options.js";
import type { Plan } from "../../input/command/presenter.js";
import { jobsOf } from "../../input/command/threads.js";
import { collectSooner, decodedBytes, restrainOptimizer } from "./optimizer.js";

/** A thread takes as long to start and warm up as this many bytes take to check. */
const BYTES_PER_THREAD = 4 << 20;
/** Opening a proof and starting on it costs as much as this many more of its bytes. */
const BYTES_PER_PROOF = 1000;
/** In one conversation. These stand for the rest. */
const MOST_PROOFS_SIZED = 100;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/**
 * A conversation is one portion, so that its transcript is read once, unless its proofs would keep one thread busy
 * long after the others.
 */
export function plan(
  conversations: readonly string[],
  files: BundleFiles,
  options: Options,
): Plan & { proofs: number } {
  const costs = conversations.map((each) => costOf(files, each, options.shard?.count ?? 1));
  const total = sum(costs.map(({ reading, checking }) => reading + checking));
  if (total < BYTES_PER_THREAD) restrainOptimizer();
  else collectSooner();
  const threads = Math.max(1, Math.min(jobsOf(options), Math.ceil(total / BYTES_PER_THREAD)));
  const loads = costs.map(({ reading, checking, proofs }) => ({
    weight: reading + checking,
    stripes: Math.max(1, Math.min(proofs, Math.round(checking / Math.max(total / threads, reading, 1)))),
  }));
  const portions = sum(loads.map(({ stripes }) => stripes));
  return { threads: Math.min(threads, portions), loads, proofs: sum(costs.map(({ proofs }) => proofs)) };
}

/** Of one shard of a conversation, in bytes. */
function costOf(
  files: BundleFiles,
  conversation: string,
  shards: number,
): Record<"reading" | "checking" | "proofs", number> {
  let proofs;
  try {
    proofs = proofsOf(files, conversation);
  } catch {
    // Checking it will tell what is wrong.
  }
  const checks = proofs?.checks ?? [];
  const stride = Math.ceil(checks.length / MOST_PROOFS_SIZED);
  const sized = checks.flatMap((check, i) => (i % stride === 0 ? proofs!.of(check)! : []));
  return {
    reading: bytesIn(files, pathIn(conversation, TRANSCRIPT_FILE)),
    checking: (sum(sized.map((path) => BYTES_PER_PROOF + bytesIn(files, path))) * stride) / shards,
    proofs: Math.ceil(checks.length / shards),
  };
}

function bytesIn(files: BundleFiles, path: string): number {
  try {
    const file = files.open(path);
    file.close?.();
    return decodedBytes(path, file.size ?? 0);
  } catch {
    return 0;
  }
}
