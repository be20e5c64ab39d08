// certified-z3 with our own solver.
import { commandsIn } from "../../certify/commands.js";
import { Conversation } from "../../certify/conversation/conversation.js";
import { repliesTo } from "../../certify/conversation/replies.js";
import { Route } from "../../certify/route/route.js";
import type { Z3Arguments } from "../../certify/z3/arguments.js";
import { z3Dialect } from "../../certify/z3/dialect.js";
import { printable } from "../../explain/format.js";
import { writeAll } from "../../input/descriptors.js";
import { openInput, packageVersion } from "../../input/files.js";
import { restrainOptimizer } from "../check/optimizer.js";
import { startRecording } from "./environment.js";
import { collectSooner, memoryGuard } from "./memory.js";
import { shippedRules } from "./rules.js";
import { Speaker } from "./speaker.js";

/** Some verifiers accept only the version that they were tested with. */
const VERSION = process.env.PROOF_Z3_VERSION || "4.12.5";

const HELP = `Usage: certified-z3 [options] [key=value ...] (-in | FILE)

Answers as z3 would, and says unsat only once the checker has accepted a proof.

  -in          read standard input
  -T:SECONDS   for the whole run
  -t:MS        for each check-sat
  -model       print the model after sat
  -st          print statistics at the end
  -version
  -smt2, -nw, -v:N and -memory:MB change nothing

  PROOF_BUNDLE=FOLDER     record every conversation, answer and proof there
  PROOF_Z3=PROGRAM        that z3 answers instead; find-proof --bundle FOLDER finds the proofs later
  PROOF_Z3_VERSION=X.Y.Z  the version to report (${VERSION})
`;

/** Returns the exit status: as z3 does, 1 if a command was in error. */
export async function standIn(args: Z3Arguments): Promise<number> {
  const { request, problem } = args;
  if (request) {
    writeAll(
      1,
      request === "help" ? HELP : `Z3 version ${VERSION} - 64 bit - certified-z3 ${packageVersion()}\n`,
    );
    return 0;
  }
  if (problem === undefined) return converse(args);
  writeAll(2, `certified-z3: ${printable(problem)} (-h lists the options)\n`);
  return 2;
}

async function converse({
  file,
  parameters,
  seconds = Infinity,
  showsModels,
  showsStatistics,
}: Z3Arguments): Promise<number> {
  const input = openInput(file ?? "-");
  const recording = await startRecording(file);
  const route = new Route(input.name, {
    rules: shippedRules(),
    keepers: recording && [recording],
    guard: memoryGuard(),
  });
  const end = 1000 * seconds;
  const conversation = new Conversation(route, z3Dialect(VERSION, parameters), { end });
  const speaker = new Speaker(conversation, file === undefined);
  restrainOptimizer();
  if (file === undefined) collectSooner();
  let status = 0;
  for await (const reply of repliesTo(conversation, commandsIn(input))) {
    const isOver = reply.reason !== undefined && performance.now() >= end;
    speaker.say(isOver ? "timeout" : reply.text);
    if (isOver) break;
    if (reply.isError) status = 1;
    if (reply.inquiry) speaker.remark(reply);
    if (showsModels && reply.inquiry?.solution.model) speaker.say(conversation.model());
  }
  if (showsStatistics) speaker.say(conversation.statistics());
  return status;
}
