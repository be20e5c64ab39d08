// Compiled Coq, kept from run to run. Every file is named for what it holds, and appears whole or not at all, so any
// number of processes can share the folder, and it can be deleted at any time between runs.
import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { makeFolder } from "../../system/folders.js";
import type { Library } from "./libraries.js";
import { Coq, CoqUnavailable } from "./programs.js";

export const digest = (...parts: readonly string[]): string =>
  createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);

function root(): string {
  const { CHECK_RULES_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(CHECK_RULES_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "check-rules"));
}

const libraryNames = new WeakMap<Library, string>();

/** What a library is called once it is compiled. */
export function compiledName(library: Library): string {
  if (!libraryNames.has(library))
    libraryNames.set(library, `${library.name}_${digest(library.text, ...library.needs.map(compiledName))}`);
  return libraryNames.get(library)!;
}

export const requiring = (libraries: readonly Library[]): string =>
  libraries.map((one) => `Require Import ${compiledName(one)}.\n`).join("");

/** Runs `job` with a Coq that finds what is compiled. Where nothing can be kept, the cache lasts as long as the job. */
export async function withCache<T>(
  signal: AbortSignal | undefined,
  job: (cache: Cache) => Promise<T>,
): Promise<T> {
  const coq = new Coq(signal);
  const open = (version: string): Cache => {
    try {
      return new Cache(coq, join(root(), version.replace(/[^\w.]+/g, "-")));
    } catch {
      return new Cache(coq, coq.path("cache"));
    }
  };
  try {
    return await job(open(await coq.version()));
  } finally {
    coq.close();
  }
}

export class Cache {
  constructor(
    readonly coq: Coq,
    readonly folder: string,
  ) {
    for (const part of ["compiled", "notes"]) {
      makeFolder(join(folder, part));
      accessSync(join(folder, part), constants.W_OK);
    }
    coq.loadPath = join(folder, "compiled");
  }

  /** Compiles those that are not here yet. Each must come after those that it needs. */
  async provide(libraries: readonly Library[]): Promise<void> {
    for (const library of libraries) {
      const name = compiledName(library);
      if (this.has(name)) continue;
      const error = await this.coq.compile(requiring(library.needs) + library.text, name);
      if (error) throw this.unusable(`${library.name}.v`, error.message);
      this.keep(name);
    }
  }

  unusable(what: string, message: string): CoqUnavailable {
    const advice = `If Coq is 8.16, the files in ${this.folder} may be damaged, and can be deleted.`;
    return new CoqUnavailable(`Coq rejects ${what}: ${message}\n${advice}`);
  }

  has(name: string): boolean {
    return existsSync(join(this.folder, "compiled", `${name}.vo`));
  }

  /** Takes over the library that Coq has just compiled. */
  keep(name: string): void {
    const made = this.coq.path(`${name}.vo`);
    if (!this.has(name)) this.publish(join("compiled", `${name}.vo`), (path) => copyFileSync(made, path));
    rmSync(made);
  }

  noted(key: string): string | undefined {
    const path = join(this.folder, "notes", key);
    return existsSync(path) ? readFileSync(path, "latin1") : undefined;
  }

  note(key: string, text: string): void {
    this.publish(join("notes", key), (path) => writeFileSync(path, text));
  }

  private publish(file: string, write: (path: string) => void): void {
    const temporary = join(this.folder, `${randomUUID()}.tmp`);
    try {
      write(temporary);
      renameSync(temporary, join(this.folder, file));
    } catch (error) {
      throw new CoqUnavailable(`${this.folder} cannot be written: ${(error as Error).message}`);
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}
