// The bundle of a run that is under way. It grows in a hidden folder inside the last one, so it needs no other place
// to be writable, and the user's folder is never moved or removed: only its conversations are exchanged.
import { existsSync, readFileSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { CONVERSATIONS, conversationsIn, FORMAT_FILE, requireFormat, ROLL_FILE } from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { InputError } from "../../input/error.js";
import { accessing } from "../../input/files.js";
import { makeFolder } from "../../system/folders.js";
import { replaceFile, writing } from "../atomic-file.js";
import { makeBundle } from "../bundle/new-recording.js";
import { claimFolder } from "../folder-claim.js";

const UNFINISHED = ".unfinished-run";
/** A solver that starts after `make clean` makes the folder again, without this file and the answers given before. */
const BEGUN = ".begun";
/** Holds bundles, numbered from the oldest, that are kept only for their proofs. */
const EARLIER = ".earlier-runs";
/** Besides the oldest, which is the last that passed. */
const RECENT_RUNS_KEPT = 2;

export class NextBundle {
  /** Where the run is recorded. */
  readonly folder: string;
  private readonly claim: string;
  private readonly isFirst: boolean;

  /** Throws `InputError` if `home` is anything but a bundle or an empty place, or cannot be written. */
  constructor(readonly home: string) {
    this.folder = join(home, UNFINISHED);
    this.isFirst = !existsSync(home);
    if (!this.isFirst) requireBundleOrEmpty(home);
    makeBundle(home);
    this.claim = claimFolder(home, "give each run a --bundle of its own");
    writing(home, () => existsSync(this.folder) && renameSync(this.folder, this.nextEarlier()));
    makeBundle(this.folder);
    replaceFile(join(this.folder, BEGUN), () => {});
  }

  /** The bundles whose proofs may be reused, from the oldest. */
  get lenders(): string[] {
    return [...this.earlier(), this.home];
  }

  /** Throws `InputError` if the recording may have lost conversations. */
  isEmpty(): boolean {
    if (!existsSync(join(this.folder, BEGUN)))
      throw new InputError(this.home, "it was removed while the command ran");
    return conversationsIn(bundleAt(this.folder)).length === 0;
  }

  /** The roll goes first, so that a bundle which is caught in between is an `error`, and no proof is lost. */
  replaceLast(): void {
    const { home, folder } = this;
    writing(home, () => {
      const aside = this.nextEarlier();
      for (const bundle of [home, aside]) makeBundle(bundle);
      replaceFile(join(home, ROLL_FILE), (sink) => sink(readFileSync(join(folder, ROLL_FILE), "latin1")));
      rmdirSync(join(aside, CONVERSATIONS));
      renameSync(join(home, CONVERSATIONS), join(aside, CONVERSATIONS));
      renameSync(join(folder, CONVERSATIONS), join(home, CONVERSATIONS));
      remove(folder);
    });
  }

  /** A run that failed may have stopped short, so the proofs of those before it are kept until one passes. */
  close(hasPassed: boolean): void {
    writing(this.home, () => {
      for (const run of [this.folder, ...this.earlier()]) if (hasNoConversation(run)) remove(run);
      const earlier = this.earlier();
      if (hasPassed || earlier.length === 0) remove(join(this.home, EARLIER));
      else earlier.slice(1, -RECENT_RUNS_KEPT).forEach(remove);
      remove(this.claim);
      const own = [FORMAT_FILE, ROLL_FILE, CONVERSATIONS];
      const isUnused = hasNoConversation(this.home) && namesIn(this.home).every((name) => own.includes(name));
      if (this.isFirst && isUnused) remove(this.home);
    });
  }

  private earlier(): string[] {
    return this.earlierNumbers().map((number) => join(this.home, EARLIER, String(number)));
  }

  private earlierNumbers(): number[] {
    const names = namesIn(join(this.home, EARLIER)).filter((name) => /^[1-9]\d*$/.test(name));
    return names.map(Number).sort((a, b) => a - b);
  }

  private nextEarlier(): string {
    makeFolder(join(this.home, EARLIER));
    return join(this.home, EARLIER, String((this.earlierNumbers().at(-1) ?? 0) + 1));
  }
}

function requireBundleOrEmpty(folder: string): void {
  if (!accessing(folder, () => statSync(folder)).isDirectory())
    throw new InputError(folder, "this is a file, and the bundle needs a folder");
  const names = namesIn(folder);
  if (names.includes(FORMAT_FILE)) requireFormat(bundleAt(folder));
  else if (names.some((name) => !name.startsWith(".")))
    throw new InputError(folder, "this folder is not a bundle, and is not empty: name another with --bundle");
}

const namesIn = (folder: string): readonly string[] => bundleAt(folder).list("");
const hasNoConversation = (bundle: string): boolean => namesIn(join(bundle, CONVERSATIONS)).length === 0;
const remove = (path: string): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
