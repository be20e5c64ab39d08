// find-proof on a file or a pipe.
import type { Conversation } from "../../certify/conversation/conversation.js";
import { standardDialect } from "../../certify/conversation/dialect.js";
import { repliesToFile } from "../../certify/conversation/file.js";
import { repliesTo } from "../../certify/conversation/replies.js";
import {
  ProofFolder,
  proofFile,
  type ProofSink,
  refuseToOverwrite,
} from "../../certify/route/proof-sinks.js";
import { scheduleFor } from "../../certify/route/schedule.js";
import { openInput, packageVersion } from "../../input/files.js";
import { setHeuristics } from "../../solver/heuristics.js";
import { Interruption } from "../../system/interruption.js";
import { openConversation } from "./conversation.js";
import { reportFailure } from "./failure.js";
import { type Flags, proversOf } from "./flags.js";
import { afterAnswer, remark, remarksOn, report, show } from "./report.js";
import { shippedRules } from "./rules.js";
import { Watch } from "./watch.js";

/** The foreign proof is at fault, and not our time or our strength. */
const FAULTY = 1;
/** What a shell reports for a program that Ctrl-C ended. */
const INTERRUPTED = 130;

/** Returns the exit status: 0 for any answer, 1 for a foreign proof that fails, 2 for bad input, and 4 at a limit of the reader. */
export async function findProof(path: string, flags: Flags): Promise<number> {
  const { check, allowHoles } = flags;
  let sinks: ProofSink[] = [];
  let conversation: Conversation | undefined;
  try {
    setHeuristics(flags.set ?? {});
    const input = openInput(path);
    const watch = Watch.wanted(path, flags.profile);
    sinks = sinksFor(path, flags);
    conversation = await openConversation(input, standardDialect(packageVersion()), {
      file: path === "-" ? undefined : path,
      output: outputFor(flags),
      timeout: flags.timeout,
      ledger: { rules: flags.verify ? shippedRules() : undefined, allowHoles, check },
      route: {
        schedule: await scheduleFor(proversOf(flags)),
        search: { matcher: flags.matcher, instantiate: flags.instantiation },
        sinks,
        keepProof: flags.core || flags.profile !== undefined,
        keepCandidate: flags.model,
        watcher: watch,
        Interruption: path === "-" || flags.profile !== undefined ? Interruption : undefined,
      },
    });
    const status = await converse(conversation, path === "-", flags, watch);
    for (const sink of sinks.splice(0)) sink.close?.();
    return status;
  } catch (error) {
    const status = await reportFailure(error, conversation?.route.query.scope);
    for (const sink of sinks) await (async () => sink.close?.())().catch(reportFailure);
    return status;
  }
}

/** With the proof on standard output, anything else there would spoil it. */
const outputFor = ({ proof }: Flags): number => (proof === "-" ? 2 : 1);

function sinksFor(path: string, { proof, proofDir, from }: Flags): ProofSink[] {
  if (proof !== undefined) refuseToOverwrite(path, proof);
  if (proof !== undefined && from !== undefined) refuseToOverwrite(from, proof, "the proof to convert");
  return [
    ...(proof === undefined ? [] : [proofFile(proof)]),
    ...(proofDir === undefined ? [] : [new ProofFolder(proofDir, path)]),
  ];
}

async function converse(
  conversation: Conversation,
  isPiped: boolean,
  flags: Flags,
  watch?: Watch,
): Promise<number> {
  const { check, proof } = flags;
  const isTalk = check === undefined && (isPiped || flags.proofDir !== undefined);
  const needsAnswer = (proof ?? flags.from ?? flags.via) !== undefined;
  // A file's clock starts with the process.
  const replies = isTalk ? repliesTo(conversation, needsAnswer) : repliesToFile(conversation, { start: 0 });

  let status = 0;
  for await (const reply of replies) {
    const { checkSat } = reply;
    if (!checkSat && !reply.reason) continue;
    if (isTalk && isPiped && !checkSat!.solution.isFaulty && !checkSat!.solution.hasHoles)
      remark(conversation, reply);
    else show(2, remarksOn(reply));
    if (!checkSat) continue;
    afterAnswer(() => report(checkSat, flags, isTalk ? 2 : outputFor(flags)));
    afterAnswer(() => watch?.writeProfile(checkSat));
    if (flags.profile !== undefined && checkSat.solution.cause === "interrupted") return INTERRUPTED;
    if (checkSat.solution.isFaulty) status = FAULTY;
    // Writing a named file holds signals back for two turns of the event loop, and reading a command blocks it.
    if ((proof ?? flags.profile) !== undefined)
      for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
  }
  return status;
}
