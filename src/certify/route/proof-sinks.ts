// The places where `--proof` and `--proof-dir` keep proofs.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { join } from "node:path";
import type { Outcome, WriteProof } from "../../import/outcome.js";
import { type Command, isCheck } from "../../input/commands.js";
import { InputError } from "../../input/error.js";
import { makeFolder } from "../../system/folders.js";
import { replaceFile, sinkFor, writeWhole, writing } from "../atomic-file.js";
import { claimFolder } from "../folder-claim.js";

/** A place where a conversation's proofs go. */
export interface ProofSink {
  /** Told of each command that was carried out and was no mere question, and of a recorded check's name. */
  accepted?(command: Command, name?: string): void;
  /** Checks are numbered from 1. */
  proved(check: number, write: WriteProof, outcome: Outcome): void;
  close?(): void;
}

/** Each proof takes the place of the last. */
export const proofFile = (path: string): ProofSink => ({
  proved: (_, write) => void writeWhole(path, write),
});

export function refuseToOverwrite(input: string, output: string, what = "the query"): void {
  const read = input === "-" ? fstatSync(0) : statSync(input, { throwIfNoEntry: false });
  const written = writing(output, () => statSync(output, { throwIfNoEntry: false }));
  if (read?.isFile() && written?.ino === read.ino && written.dev === read.dev)
    throw new InputError(output, `this is ${what}, which would be overwritten`);
}

const TRANSCRIPT = "transcript.smt2";

/** `transcript.smt2`, and `N.pf` if its `N`th check-sat was unsatisfiable. An earlier run goes to `earlier-N/`. */
export class ProofFolder implements ProofSink {
  private readonly transcript: string;
  private readonly claim: string;
  private readonly descriptor: number;
  private unwritten = "";

  constructor(
    private readonly folder: string,
    query: string,
  ) {
    this.transcript = join(folder, TRANSCRIPT);
    writing(folder, () => makeFolder(folder));
    refuseToOverwrite(query, this.transcript);
    this.claim = claimFolder(folder, "many solvers can share a bundle (PROOF_BUNDLE)");
    this.descriptor = writing(folder, () => {
      this.setEarlierRunAside();
      return openSync(this.transcript, "wx");
    });
  }

  accepted(command: Command): void {
    this.unwritten += command.before + command.text;
    if (isCheck(command)) this.flush();
  }

  proved(check: number, write: WriteProof): void {
    replaceFile(join(this.folder, `${check}.pf`), write);
  }

  close(): void {
    try {
      this.unwritten += "\n";
      this.flush();
      closeSync(this.descriptor);
    } finally {
      rmSync(this.claim, { force: true });
    }
  }

  private flush(): void {
    writing(this.transcript, () => sinkFor(this.descriptor)(this.unwritten));
    this.unwritten = "";
  }

  private setEarlierRunAside(): void {
    const { folder } = this;
    const files = readdirSync(folder);
    const earlier = files.filter((file) => /^\d+\.pf$/.test(file));
    // The transcript goes last, so that a move that is cut short leaves no proof without it.
    if (files.includes(TRANSCRIPT)) earlier.push(TRANSCRIPT);
    if (earlier.length === 0) return;
    let number = 1;
    while (files.includes(`earlier-${number}`)) number++;
    const aside = join(folder, `earlier-${number}`);
    mkdirSync(aside);
    for (const file of earlier) renameSync(join(folder, file), join(aside, file));
  }
}
