// `PROOF_Z3`: a real z3 does the answering, and we listen in.
import { createReadStream, openSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { Command } from "../../input/commands.js";
import { InputError } from "../../input/error.js";
import { accessing } from "../../input/files.js";
import type { Recording } from "../../input/recording.js";
import { type Commentary, Relay } from "../../input/relay.js";
import { type Ending, start } from "../../system/processes.js";
import { onStoppingSignals } from "../../system/signals.js";
import { installedSolver, whyNotInstalled } from "../../system/solvers.js";
import { newlinesIn } from "../../terms/lines.js";
import { CheckNames } from "../bundle/names.js";
import type { Z3Arguments } from "./arguments.js";

/** Runs z3 with this command line. If recording fails, z3 is stopped and the promise is rejected. */
export async function runZ3(name: string, line: Z3Arguments, recording?: Recording): Promise<Ending> {
  const { path, env } = installedSolver(name) ?? {};
  if (!path) throw new InputError(name, `PROOF_Z3 ${whyNotInstalled(name)}`);
  const { file } = line;
  const open = (): AsyncIterable<Buffer> => createReadStream("", { fd: openSync(file!, "r") });
  // Whatever the conversation comes from, a z3 that is recorded reads it from us.
  const input = recording && (file === undefined ? process.stdin : accessing(file, open));
  const z3 = input
    ? start(path, [...line.options, "-in"], { env, stdio: ["pipe", "pipe", "inherit"] })
    : start(path, line.all, { env, stdio: "inherit" });
  const release = onStoppingSignals(z3.kill);
  try {
    if (!input) return await z3.ended;
    const relay = new Relay(z3.process, recording, commentary(file));
    const toZ3 = z3.process.stdin!.setDefaultEncoding("latin1");
    return await new Promise((resolve, reject) => {
      // z3 may end before it has read everything, and then its status says why.
      pipeline(relay.framed(input), toZ3).catch(
        (error) => /EPIPE|^ERR_STREAM/.test(error.code) || reject(error),
      );
      Promise.all([z3.ended, relay.listen()]).then(([ending]) => resolve(ending), reject);
    });
  } finally {
    z3.kill();
    release();
  }
}

function commentary(file?: string): Commentary {
  const names = new CheckNames(file);
  /** The line on which z3 began the current command, and how many bytes of ours stood on it by then. */
  let [line, shift] = [1, 0];
  let last = { newlines: 0, bytesAdded: 0 };
  return {
    reached(command: Command, bytesAdded) {
      line += last.newlines;
      shift = (last.newlines > 0 ? 0 : shift) + last.bytesAdded;
      last = { newlines: newlinesIn(command.before) + newlinesIn(command.text), bytesAdded };
      return names.note(command);
    },
    mended: (message) =>
      message.replace(/^line (\d+) column (\d+)/, (place, row, column) =>
        Number(row) === line ? `line ${row} column ${column - shift}` : place,
      ),
  };
}
