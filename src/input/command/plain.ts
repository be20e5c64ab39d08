// check-proof's way for a small plain pair. It loads nothing of the full checker, and nothing that is compiled ahead.
// Each function that runs, Node's own too, must first be compiled, which takes longer than running it. So few of them do.
import { constants, openSync, readSync, realpathSync, statSync } from "node:fs";
import type { Source } from "../../checker/check.js";
import { DEFAULT_LIMITS } from "../../checker/kernel/budget.js";
import { MicroCheck, type RuleSources } from "../micro.js";

/** But for the package's folder, this is what is left to untrusted code. It only saves time. */
export interface FirstStep {
  readonly folder: string;
  looksLikeDialect(query: string): boolean;
  /** Sets V8 up for a small check, and returns the function that undoes it. */
  delayOptimizer(): () => void;
}

/** Starts the whole command, and tells it whether the full checker can go on alone. */
export type GoOn = (isAlone: boolean) => void;

export type Sources = [rules: RuleSources, query: Source, proof: Source];

/** A larger file is worth the whole command's start, which also shows progress. */
const SMALL_BYTES = 2 ** 24;
const MODULE_BYTES = 2 ** 16;

/** Whether the micro checker says `valid`. Nothing if it cannot be asked here: the whole command then sees why. */
export function isValidPlain(
  files: readonly string[],
  step: FirstStep,
  sources?: () => Sources,
): boolean | undefined {
  try {
    if (files.length < 2 || files.length > 3 || !files.every(isSmallFile)) return undefined;
    if (step.looksLikeDialect(files[0])) return false;
    // Unless they are given, the files are not decoded. Any other encoding is refused at its first bytes.
    const path = files[2] ?? `${step.folder}/rules/all.rw`;
    const opened = sources?.() ?? [neighbouringRules(path), open(files[0]), open(files[1])];
    const bytes = new Uint8Array(MODULE_BYTES);
    const length = open(`${step.folder}/dist/micro.wasm`).read(bytes);
    const module = (): WebAssembly.Module => new WebAssembly.Module(bytes.subarray(0, length));
    const undo = step.delayOptimizer();
    const check = new MicroCheck({ module, rules: opened[0] }, opened[1], opened[2], DEFAULT_LIMITS);
    undo();
    const { word } = check.opinion();
    return word && word === "valid";
  } catch {
    return undefined;
  }
}

function isSmallFile(path: string): boolean {
  const status = statSync(path);
  return path !== "-" && status.isFile() && status.size <= SMALL_BYTES;
}

/** For rule files that lie in one folder, and are no links: their real paths need not be asked for. */
function neighbouringRules(path: string): RuleSources {
  const real = realpathSync.native(path);
  const folder = real.slice(0, real.lastIndexOf("/") + 1);
  const opened = new Map([[real, open(real)]]);
  const include = (name: string): Source => {
    if (folder === "" || !/^[\w.-]+$/.test(name)) throw new Error("the rule file lies elsewhere");
    const path = folder + name;
    return opened.get(path) ?? opened.set(path, open(path, constants.O_NOFOLLOW)).get(path)!;
  };
  return { first: () => opened.get(real)!, include };
}

function open(name: string, flags = constants.O_RDONLY): Source {
  const descriptor = openSync(name, flags);
  let position = 0;
  const read = (buffer: Uint8Array): number => {
    const length = readSync(descriptor, buffer, 0, buffer.length, position);
    position += length;
    return length;
  };
  return { name, read };
}
