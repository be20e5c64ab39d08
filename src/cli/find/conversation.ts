// What find-proof and certified-z3 both set up.
import { join } from "node:path";
import { CheckNames } from "../../certify/bundle/names.js";
import { storeProof } from "../../certify/bundle/proof-store.js";
import { Channels } from "../../certify/conversation/channels.js";
import { Conversation, type ConversationOptions } from "../../certify/conversation/conversation.js";
import type { Dialect } from "../../certify/conversation/dialect.js";
import type { Borrower } from "../../certify/project/borrower.js";
import { offeredIn } from "../../certify/project/offer.js";
import { ownProver } from "../../certify/route/own-prover.js";
import { Route, type RouteOptions } from "../../certify/route/route.js";
import type { RuleSet } from "../../checker/check.js";
import type { Input } from "../../input/files.js";
import { Ledger, type LedgerOptions } from "../../input/ledger.js";
import type { Recording } from "../../input/recording.js";
import { collectSooner, restrainOptimizer } from "../check/optimizer.js";
import { startRecording } from "./environment.js";
import { memoryGuard } from "./memory.js";

export interface Setup extends ConversationOptions {
  /** Absent for standard input. */
  readonly file?: string;
  /** The descriptor that stands for "stdout". */
  readonly output?: number;
  readonly ledger: LedgerOptions;
  readonly route?: RouteOptions;
}

/** It is recorded if `PROOF_BUNDLE` is set. */
export async function openConversation(input: Input, dialect: Dialect, setup: Setup): Promise<Conversation> {
  const { file, output = 1, isAwaited = file === undefined } = setup;
  const recording = await startRecording();
  const sinks = [...(setup.route?.sinks ?? [])];
  if (recording) sinks.push({ proved: (check, write) => storeProof(recording.folder, check, write) });
  // Only the checker can tell whether an earlier proof fits.
  const { rules } = setup.ledger;
  const borrower = recording && rules && (await borrowerFor(recording, rules));
  if (borrower) sinks.push(borrower);
  const { schedule = [{ prover: ownProver }] } = setup.route ?? {};
  const ledger = new Ledger(input, {
    ...setup.ledger,
    recording,
    output: () => conversation.channel("regular") ?? output,
  });
  const names = recording && new CheckNames(file);
  const route = new Route(ledger, {
    ...setup.route,
    schedule: borrower?.before(schedule) ?? schedule,
    sinks,
    names,
    guard: memoryGuard(),
  });
  // Only a program at the other end of a pipe may move the channels: a file's answer goes where the user looks.
  const channels = file === undefined && setup.ledger.check === undefined ? new Channels(output) : undefined;
  const conversation: Conversation = new Conversation(route, dialect, { ...setup, isAwaited, channels });
  restrainOptimizer();
  if (file === undefined) collectSooner();
  return conversation;
}

/** Under certify-project, the proofs of earlier runs are tried before any search. */
async function borrowerFor({ folder }: Recording, rules: RuleSet): Promise<Borrower | undefined> {
  const bundle = join(folder, "../..");
  const offered = offeredIn(bundle);
  return offered && new (await import("../../certify/project/borrower.js")).Borrower(bundle, offered, rules);
}
