// find-proof on a file or a pipe.
import { commandsIn } from "../../certify/commands.js";
import { Conversation } from "../../certify/conversation/conversation.js";
import { standardDialect } from "../../certify/conversation/dialect.js";
import { repliesToFile } from "../../certify/conversation/file.js";
import { repliesTo } from "../../certify/conversation/replies.js";
import type { Keeper } from "../../certify/route/keeper.js";
import { ProofFolder, proofFile, refuseToOverwrite } from "../../certify/route/proof-files.js";
import { Route } from "../../certify/route/route.js";
import { scheduleFor } from "../../certify/route/schedule.js";
import { type Input, openInput, packageVersion } from "../../input/files.js";
import { restrainOptimizer } from "../check/optimizer.js";
import { startRecording } from "./environment.js";
import { reportFailure } from "./failure.js";
import { type Flags, proversOf } from "./flags.js";
import { remarksOn, report, show } from "./report.js";
import { collectSooner, memoryGuard } from "./memory.js";
import { shippedRules } from "./rules.js";
import { Speaker } from "./speaker.js";
import { Watch } from "./watch.js";

/** The foreign proof is at fault, and not our time or our strength. */
const FAULTY = 1;
/** What a shell reports for a program that Ctrl-C ended. */
const INTERRUPTED = 130;

/** Returns the exit status: 0 for any answer, 1 for a foreign proof that fails, 2 for bad input, and 4 at a limit of the reader. */
export async function findProof(path: string, flags: Flags): Promise<number> {
  const keepers: Keeper[] = [];
  let route: Route | undefined;
  try {
    const input = openInput(path);
    const watch = Watch.wanted(path, flags.profile);
    await openKeepers(keepers, path, flags);
    route = new Route(input.name, {
      schedule: await scheduleFor(proversOf(flags)),
      rules: flags.verify ? shippedRules() : undefined,
      search: { matcher: flags.matcher, instantiate: flags.instantiation },
      keepers,
      keepProof: flags.core || flags.profile !== undefined,
      keepCandidate: flags.model,
      guard: memoryGuard(),
      watcher: watch,
    });
    restrainOptimizer();
    if (path === "-") collectSooner();
    const status = await converse(route, input, path === "-", flags, watch);
    for (const keeper of keepers.splice(0)) keeper.close?.();
    return status;
  } catch (error) {
    const status = await reportFailure(error, route?.query.scope);
    for (const keeper of keepers) await (async () => keeper.close?.())().catch(reportFailure);
    return status;
  }
}

async function openKeepers(keepers: Keeper[], path: string, { proof, proofDir, from }: Flags): Promise<void> {
  if (proof !== undefined) {
    refuseToOverwrite(path, proof);
    if (from !== undefined) refuseToOverwrite(from, proof, "the proof to convert");
    keepers.push(proofFile(proof));
  }
  const recording = await startRecording(path === "-" ? undefined : path);
  if (recording) keepers.push(recording);
  if (proofDir !== undefined) keepers.push(new ProofFolder(proofDir, path));
}

async function converse(
  route: Route,
  input: Input,
  isPiped: boolean,
  flags: Flags,
  watch?: Watch,
): Promise<number> {
  const { check, timeout, proof } = flags;
  const conversation = new Conversation(route, standardDialect(packageVersion()), { timeout });
  const isTalk = check === undefined && (isPiped || flags.proofDir !== undefined);
  // With the proof on standard output, anything else there would spoil it.
  const output = proof === "-" ? 2 : 1;
  const speaker = new Speaker(conversation, isTalk && isPiped, output);
  const needsAnswer = (proof ?? flags.from ?? flags.via) !== undefined;
  // A file's clock starts with the process.
  const replies = isTalk
    ? repliesTo(conversation, commandsIn(input), needsAnswer)
    : repliesToFile(conversation, input, { check, start: 0 });

  let status = 0;
  for await (const reply of replies) {
    const { inquiry } = reply;
    speaker.say(reply.text);
    if (!inquiry && !reply.reason) continue;
    if (isTalk && isPiped && !inquiry!.solution.isFaulty && !inquiry!.solution.hasHoles)
      speaker.remark(reply);
    else show(2, remarksOn(reply));
    if (!inquiry) continue;
    report(inquiry, flags, isTalk ? 2 : output);
    watch?.writeProfile(inquiry);
    if (watch?.isInterrupted) return INTERRUPTED;
    if (inquiry.solution.isFaulty) status = FAULTY;
    // Writing a named file holds signals back for two turns of the event loop, and reading a command blocks it.
    if ((proof ?? flags.profile) !== undefined)
      for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
  }
  return status;
}
