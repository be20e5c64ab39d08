// Runs Coq's programs in a folder of their own.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Exit, NotStarted, run } from "../../system/processes.js";

/** Coq cannot be started, or was stopped. This says nothing about any rule. */
export class CoqUnavailable extends Error {}

const INSTALL = `Install Coq 8.16 and put it on the PATH: "sudo apt-get install coq" on Debian or Ubuntu, or "opam install coq.8.16.1".`;

/** No start-up file, no warnings, and no OCaml compiler for `native_compute` to call. */
const FLAGS = ["-q", "-w", "-all", "-native-compiler", "no"];

const MAX_OUTPUT_BYTES = 1 << 28;

export interface Rejection {
  readonly message: string;
  /** 0 if Coq names none. */
  readonly line: number;
}

export class Coq {
  private readonly folder = mkdtempSync(join(tmpdir(), "check-rules-"));

  /** Where `Require` finds compiled files. */
  loadPath?: string;

  constructor(private readonly signal?: AbortSignal) {}

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Coq's version and OCaml's, both of which a compiled file depends on. */
  async version(): Promise<string> {
    return (await this.run("coqc", ["-print-version"])).output.trim();
  }

  /** Compiles `text` with `coqc`, as the library `name`. Returns its error, if there is one. */
  async compile(text: string, name = "Rules"): Promise<Rejection | undefined> {
    writeFileSync(this.path(`${name}.v`), text, "latin1");
    const { status, errors } = await this.run("coqc", [...this.flags(), "-noglob", `${name}.v`]);
    if (status === 0) return undefined;
    const line = Number(/^File ".*", line (\d+), .*\nError:/m.exec(errors)?.[1] ?? 0);
    return { message: errorIn(errors) ?? `coqc ended with status ${status}`, line };
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  /** What `Redirect "name"` wrote. No tactic can write there. */
  redirected(name: string): string {
    return readFileSync(join(this.folder, `${name}.out`), "latin1");
  }

  /**
   * Gives `coqtop` the `blocks` one after the other. A block that fails is undone, and the rest go on.
   * Returns the error of each, if it has one. `coqc` stops at the first, so it would need a run for each.
   */
  async tryEach(blocks: readonly string[]): Promise<(string | undefined)[]> {
    blocks.forEach((block, i) => writeFileSync(join(this.folder, `block${i}.v`), `${block}\n`, "latin1"));
    const commands = blocks.map((_, i) => `Load "./block${i}.v".\nCheck end_of_block.\n`).join("");
    const { errors } = await this.run("coqtop", [...this.flags(), "-quiet"], commands);
    const reports = errors.split(/^> Check end_of_block\.\n.*\nError:\s+The reference end_of_block\b/m);
    if (reports.length !== blocks.length + 1)
      throw new CoqUnavailable(`coqtop ended early: ${errors.slice(-200)}`);
    return blocks.map((_, i) => errorIn(reports[i].replace(/\nCoq < [^]*?(?=> Load|$)/g, "\n")));
  }

  private flags(): string[] {
    return this.loadPath === undefined ? FLAGS : [...FLAGS, "-Q", this.loadPath, ""];
  }

  private async run(program: string, args: string[], input = ""): Promise<Exit> {
    const options = { cwd: this.folder, signal: this.signal, input, maxBytes: MAX_OUTPUT_BYTES };
    const exit = await run(program, args, options).catch((error) => {
      if (!(error instanceof NotStarted)) throw error;
      throw new CoqUnavailable(
        error.isMissing ? `${program} was not found. ${INSTALL}` : `${program}: ${error.message}`,
      );
    });
    if (exit.signal) throw new CoqUnavailable(`${program} was stopped by ${exit.signal}`);
    return exit;
  }
}

const errorIn = (output: string): string | undefined => /^Error:([^]*)/m.exec(output)?.[1].trim();
