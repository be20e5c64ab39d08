import { closeSync, existsSync, fstatSync, openSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type * as Zlib from "node:zlib";
import type { Source } from "../checker/syntax/lexer.js";
import { decoded, type Gunzip } from "./decode.js";
import { codeOf, readSome } from "./descriptors.js";
import { InputError } from "./error.js";
import { gunzipWith } from "./gunzip.js";
import { late } from "./late.js";

export interface Input extends Source {
  /** In bytes as stored; unknown for a pipe. */
  readonly size?: number;
  /** Opening it anew gives the same bytes. */
  readonly canRestart: boolean;
  /** Shows the observer what has not been read yet. */
  drain(): void;
  close(): void;
}

/** Sees a file's bytes as they are stored, chunk by chunk. The chunk's memory is used again afterwards. */
export type Observer = (chunk: Uint8Array) => void;

/** The content of a small gzip file, by Node's zlib. Nothing if `chunk` is anything but whole, sound members. */
function gunzipWhole(chunk: Uint8Array): Uint8Array | undefined {
  try {
    const result: unknown = late<typeof Zlib>("node:zlib").gunzipSync(chunk, {
      info: true,
      maxOutputLength: 1 << 20,
    });
    const { buffer, engine } = result as { buffer: Uint8Array; engine: Zlib.Gunzip };
    return engine.bytesWritten === chunk.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}

export const gunzip: Gunzip = gunzipWith(() => late("pako"), gunzipWhole);

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a directory, not a file",
  EACCES: "permission to read it is denied",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ERR_INVALID_ARG_VALUE: "no file can have this name",
};

/** Runs `access`, and turns a failure of the system into an `InputError` about `file`. */
export function accessing<T>(file: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    throw new InputError(file, CAUSES[codeOf(error) ?? ""] ?? `cannot be read: ${(error as Error).message}`);
  }
}

/** Opens a file, or standard input for `-`, to be decoded as it is read. Opening and reading throw `InputError`. */
export function openInput(path: string, observe?: Observer): Input {
  const name = path === "-" ? "<stdin>" : path;
  const descriptor = path === "-" ? 0 : accessing(name, () => openSync(path, "r"));
  const status = accessing(name, () => fstatSync(descriptor));
  // Standard input may stand anywhere in its file. Any other file is read from its start, even if the descriptor is shared.
  let position = status.isFile() && path !== "-" ? 0 : null;
  let ended = false;
  const read = (buffer: Uint8Array): number => {
    const length = ended ? 0 : accessing(name, () => readSome(descriptor, buffer, position));
    if (position !== null) position += length;
    if (length > 0) observe?.(buffer.subarray(0, length));
    else ended = true;
    return length;
  };
  const size = status.isFile() ? status.size : undefined;
  const close = (): void => void (path === "-" || closeSync(descriptor));
  return {
    ...decoded({ name, read }, gunzip, size),
    size,
    close,
    canRestart: position !== null,
    drain() {
      for (const buffer = new Uint8Array(1 << 16); read(buffer) > 0;);
    },
  };
}

/** The path of a file that ships with this package, such as `rules/all.rw`. */
export function packageFile(path: string): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, path);
}

export const packageVersion = (): string =>
  JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
