// The search for proofs works on folders. It gets a temporary copy of a zip, and what it adds goes back into the zip.
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { CONVERSATIONS, FORMAT_FILE, pathIn, requireFormat, ROLL_FILE } from "../../input/bundle.js";
import { isZip } from "../../input/bundle-folder.js";
import { InputError } from "../../input/error.js";
import type { ZippedBundle } from "../../input/zip/bundle.js";
import { zipAt } from "../../input/zip/file.js";
import { makeFolder } from "../../system/folders.js";
import { onStoppingSignals } from "../../system/signals.js";
import { writing } from "../atomic-file.js";
import { updateZip } from "./zip-update.js";

const NEEDED = /^(transcript\.smt2|checks\.jsonl|(?<proof>\d+\.pf(\.gz)?))$/;

/**
 * Gives `use` a folder for each of these bundles. What it changes in a zip's is saved in that zip, even if it throws
 * or a signal comes.
 */
export async function withFolders<T>(
  bundles: readonly string[],
  use: (folders: string[]) => Promise<T>,
): Promise<T> {
  if (!bundles.some(isZip)) return use([...bundles]);
  const scratch = writing(tmpdir(), () => mkdtempSync(join(tmpdir(), "bundle-")));
  const copies: Copy[] = [];
  const saveAndRemove = async (): Promise<void> => {
    try {
      for (const copy of copies) await copy.save();
    } finally {
      rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
      release();
    }
  };
  let finishing: Promise<void> | undefined;
  const finish = (): Promise<void> => (finishing ??= saveAndRemove());
  const release = onStoppingSignals(
    (signal) => void finish().finally(() => process.kill(process.pid, signal)),
  );
  try {
    const folders = [];
    for (const [index, bundle] of bundles.entries()) {
      folders.push(isZip(bundle) ? join(scratch, `${index}`, basename(bundle)) : bundle);
      if (isZip(bundle)) copies.push(await Copy.of(bundle, folders[index]));
    }
    return await use(folders);
  } finally {
    await finish();
  }
}

class Copy {
  private readonly stamps: Map<string, string>;

  private constructor(
    private readonly zip: string,
    private readonly top: string,
    private readonly folder: string,
  ) {
    this.stamps = stampsIn(folder);
  }

  static async of(zip: string, folder: string): Promise<Copy> {
    const files = zipAt(zip);
    await files.load();
    requireFormat(files);
    writing(folder, () => unpack(files, folder));
    return new Copy(zip, files.top, folder);
  }

  async save(): Promise<void> {
    const now = stampsIn(this.folder);
    const changed = [...new Set([...this.stamps.keys(), ...now.keys()])].filter(
      (path) => now.get(path) !== this.stamps.get(path),
    );
    const contentsOf = (path: string): Uint8Array | undefined =>
      now.has(path) ? readFileSync(join(this.folder, path)) : undefined;
    if (changed.length > 0)
      await updateZip(this.zip, new Map(changed.map((path) => [this.top + path, contentsOf(path)])));
  }
}

function unpack(files: ZippedBundle, folder: string): void {
  const buffer = new Uint8Array(1 << 16);
  const copy = (path: string): void => {
    const source = files.open(path);
    writeFileSync(join(folder, path), "");
    for (let length; (length = source.read(buffer)) > 0;)
      appendFileSync(join(folder, path), buffer.subarray(0, length));
  };
  makeFolder(join(folder, CONVERSATIONS));
  [FORMAT_FILE, ROLL_FILE].forEach(copy);
  for (const conversation of files.list(CONVERSATIONS)) {
    mkdirSync(join(folder, CONVERSATIONS, conversation));
    for (const name of files.list(`${CONVERSATIONS}/${conversation}`)) {
      const path = pathIn(conversation, name);
      try {
        if (NEEDED.test(name)) copy(path);
      } catch (error) {
        if (!(error instanceof InputError && NEEDED.exec(name)!.groups!.proof)) throw error;
        // The search replaces a proof that is wrong.
        writeFileSync(join(folder, path), "");
      }
    }
  }
}

/** For each file of a conversation, something that changes when it is replaced. */
function stampsIn(folder: string): Map<string, string> {
  const paths = readdirSync(join(folder, CONVERSATIONS)).flatMap((conversation) =>
    readdirSync(join(folder, CONVERSATIONS, conversation)).flatMap((name) =>
      name.startsWith(".") ? [] : pathIn(conversation, name),
    ),
  );
  return new Map(
    paths.flatMap((path) => {
      const status = statSync(join(folder, path), { throwIfNoEntry: false });
      return status ? [[path, `${status.ino} ${status.mtimeMs}`]] : [];
    }),
  );
}
