import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Limits, loadRules, type Source } from "../checker/check.js";
import { refuse } from "../checker/kernel/refusal.js";
import { sha256 } from "./digest.js";
import { InputError } from "./error.js";
import { accessing, type Input, openInput, packageFile } from "./files.js";
import { limitsForRules } from "./limits.js";
import { interrupted, refusedRules } from "./outcome.js";
import type { LoadedRules } from "./pair.js";
import { fromBytes } from "./text.js";

export interface OpenedRules {
  readonly loaded: ReturnType<typeof loadRules>;
  /** The very bytes that were loaded: the chunks of each file, in the order of first inclusion. */
  readonly contents: readonly (readonly Uint8Array[])[];
  /** The real path of each. */
  readonly paths: readonly string[];
}

export const defaultRules = (): string => packageFile("rules/all.rw");

/** Loads a rule file from disk. A file is known by its real path, and its includes are relative to that. */
export function openRules(path: string = defaultRules(), limits?: Limits): OpenedRules {
  const inputs = new Map<string, Input>();
  const folders = new Map<string, string>();
  const contents: Uint8Array[][] = [];

  const open = (given: string, real: string): Source => {
    if (!inputs.has(real)) {
      const chunks: Uint8Array[] = [];
      const input = openInput(given, (chunk) => chunks.push(chunk.slice()));
      inputs.set(real, input);
      folders.set(input.name, dirname(real));
      contents.push(chunks);
    }
    return inputs.get(real)!;
  };
  const include = (written: string, from: string): Source => {
    const file = resolve(folders.get(from)!, fromBytes(written));
    try {
      const real = accessing(file, () => realpathSync.native(file));
      return open(real, real);
    } catch (error) {
      if (error instanceof InputError) refuse(`cannot include ${file}: ${error.message}`);
      throw error;
    }
  };

  try {
    return {
      loaded: loadRules(open(path, realPathOf(path)), include, limits),
      contents,
      paths: [...inputs.keys()],
    };
  } finally {
    for (const input of inputs.values()) input.close();
  }
}

/** The digest of a line for each file, which holds that file's digest. No path goes into it. */
export const rulesSha256 = ({ contents }: OpenedRules): string =>
  sha256(contents.map((chunks) => `${sha256(chunks)}\n`));

/** Loads rules from their text, and takes the digest of that very text. It must be `pin`, if that is given. */
export function openPinnedRules(path: string = defaultRules(), limits?: Limits, pin?: string): LoadedRules {
  try {
    const opened = openRules(path, limits && limitsForRules(limits));
    if ("refusal" in opened.loaded) return { failed: refusedRules(opened.loaded) };
    const digest = rulesSha256(opened);
    if (pin === undefined || pin.toLowerCase() === digest) return { set: opened.loaded, sha256: digest };
    const message = `these are not the pinned rules: their SHA-256 is ${digest}, not ${pin}`;
    return { failed: interrupted(new InputError(path, message)), sha256: digest };
  } catch (error) {
    return { failed: interrupted(error) };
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
