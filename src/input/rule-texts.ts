// Rule files on disk. Each is read once, so both checkers and the digest get the same bytes.
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Source } from "../checker/check.js";
import { sha256 } from "./digest.js";
import { InputError } from "./error.js";
import { accessing, openInput, packageFile } from "./files.js";
import { ChunkQueue } from "./queue.js";
import { fromBytes } from "./text.js";

interface Text {
  readonly name: string;
  readonly stored: Uint8Array[];
  readonly decoded: Uint8Array[];
}

const MOST_MEGABYTES = 64;
const buffer = new Uint8Array(1 << 16);

export const defaultRules = (): string => packageFile("rules/all.rw");

/** A file is known by its real path, and its includes are relative to that. Reading throws `InputError`. */
export class RuleTexts {
  /** By real path, in the order of first inclusion. */
  readonly texts = new Map<string, Text>();
  private readonly included = new Map<string, string>();
  private realPath?: string;

  constructor(
    readonly path = defaultRules(),
    private readonly pin?: string,
  ) {}

  first(): Source {
    return this.open(this.path, (this.realPath ??= realPathOf(this.path)));
  }

  include(written: string, from: string): Source {
    const file = resolve(dirname(this.texts.has(from) ? from : this.realPath!), fromBytes(written));
    const real = this.included.get(file) ?? accessing(file, () => realpathSync.native(file));
    this.included.set(file, real);
    return this.open(real, real);
  }

  /** Of a line for each file that has been read, which holds that file's digest. No path goes into it. */
  sha256(): string {
    return sha256([...this.texts.values()].map(({ stored }) => `${sha256(stored)}\n`));
  }

  /** Once all the files have been read: throws unless they have the pinned digest, if one is. */
  requirePin(): void {
    if (this.pin === undefined || this.pin.toLowerCase() === this.sha256()) return;
    const message = `these are not the pinned rules: their SHA-256 is ${this.sha256()}, not ${this.pin}`;
    throw new InputError(this.path, message);
  }

  private open(given: string, real: string): Source {
    if (!this.texts.has(real)) this.texts.set(real, readWhole(given));
    const { name, decoded } = this.texts.get(real)!;
    return new ChunkQueue(name, decoded);
  }
}

function readWhole(path: string): Text {
  const [stored, decoded]: Uint8Array[][] = [[], []];
  const input = openInput(path, (chunk) => stored.push(chunk.slice()));
  try {
    for (let length, total = 0; (length = input.read(buffer)) > 0; decoded.push(buffer.slice(0, length)))
      if ((total += length) > MOST_MEGABYTES * 2 ** 20)
        throw new InputError(input.name, `a rule file can have ${MOST_MEGABYTES} MB at most`);
    return { name: input.name, stored, decoded };
  } finally {
    input.close();
  }
}

/** A pipe has no real path, and includes from the working directory. */
function realPathOf(path: string): string {
  try {
    return path === "-" ? path : realpathSync.native(path);
  } catch {
    return "-";
  }
}
