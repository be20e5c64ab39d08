// Runs Coq's programs in a folder of their own.
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Coq cannot be started, or was stopped. This says nothing about any rule. */
export class CoqUnavailable extends Error {}

const INSTALL = `Install Coq 8.16 and put it on the PATH: "sudo apt-get install coq" on Debian or Ubuntu, or "opam install coq.8.16.1".`;

/** No start-up file, no warnings, and no OCaml compiler for `native_compute` to call. */
const FLAGS = ["-q", "-w", "-all", "-native-compiler", "no"];

const MAX_ERROR_LENGTH = 1 << 24;

export class Coq {
  private readonly folder = mkdtempSync(join(tmpdir(), "check-rules-"));

  constructor(private readonly signal?: AbortSignal) {}

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Compiles `text` with `coqc`. Returns its error, if there is one. */
  async compile(text: string): Promise<string | undefined> {
    writeFileSync(join(this.folder, "Rules.v"), text, "latin1");
    const { code, errors } = await this.run("coqc", [...FLAGS, "-noglob", "Rules.v"], "");
    return code === 0 ? undefined : (errorIn(errors) ?? `coqc ended with status ${code}`);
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
    const { errors } = await this.run("coqtop", [...FLAGS, "-quiet"], commands);
    const reports = errors.split(/^> Check end_of_block\.\n.*\nError:\s+The reference end_of_block\b/m);
    if (reports.length !== blocks.length + 1)
      throw new CoqUnavailable(`coqtop ended early: ${errors.slice(-200)}`);
    return blocks.map((_, i) => errorIn(reports[i].replace(/\nCoq < [^]*?(?=> Load|$)/g, "\n")));
  }

  private run(program: string, args: string[], input: string): Promise<{ code: number; errors: string }> {
    return new Promise((resolve, reject) => {
      const { folder, signal } = this;
      const child = spawn(program, args, {
        cwd: folder,
        stdio: ["pipe", "ignore", "pipe"],
        signal,
        killSignal: "SIGKILL",
      });
      let errors = "";
      child.stderr.setEncoding("latin1").on("data", (chunk: string) => {
        if (errors.length < MAX_ERROR_LENGTH) errors += chunk;
      });
      // If it ends before it has read everything, `close` says so.
      child.stdin.on("error", () => {}).end(input);
      child.on("error", (error: NodeJS.ErrnoException) => {
        const missing = `${program} was not found. ${INSTALL}`;
        reject(
          signal?.aborted
            ? signal.reason
            : new CoqUnavailable(error.code === "ENOENT" ? missing : `${program}: ${error.message}`),
        );
      });
      child.on("close", (code, killer) =>
        code === null
          ? reject(new CoqUnavailable(`${program} was stopped by ${killer}`))
          : resolve({ code, errors }),
      );
    });
  }
}

const errorIn = (output: string): string | undefined => /^Error:([^]*)/m.exec(output)?.[1].trim();
