// Finding an installed solver. Users put certified-z3 in z3's place, by a link or a wrapper, so a name may lead back to us.
import { accessSync, constants, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, resolve } from "node:path";
import { packageFile } from "../input/files.js";

export interface InstalledSolver {
  readonly path: string;
  /** To run it with. If it is a wrapper of certified-z3, this tells that one to go on with the search. */
  readonly env: NodeJS.ProcessEnv;
}

/** It holds the name that is sought, and then each program that was tried, one to a line. */
const VARIABLE = "PROOF_SOLVER_SOUGHT";
const [sought, ...tried] = process.env[VARIABLE]?.split("\n") ?? [];

/** The solver that was meant, if this process was started in its place by another of our commands. */
export const SOUGHT_SOLVER: string | undefined = sought;

/** The first program of this name or path that is not known to be certified-z3. */
export function installedSolver(name: string): InstalledSolver | undefined {
  const ours = [packageFile("bin/certified-z3.js"), ...tried].map(realPath);
  const path = programsCalled(name).find((program) => !ours.includes(realPath(program)));
  if (path === undefined) return undefined;
  return { path, env: { ...process.env, [VARIABLE]: [name, ...tried, path].join("\n") } };
}

/** Why `installedSolver` found nothing. */
export function whyNotInstalled(name: string): string {
  if (programsCalled(name).length > 0) return "leads back to certified-z3, and not to a real solver";
  return basename(name) !== name && realPath(name) ? "is not a program that may be run" : "was not found";
}

/** The folders of the `PATH`, as absolute paths. */
export const searchPath = (): string[] =>
  process.env.PATH?.split(delimiter).map((folder) => resolve(folder)) ?? [];

export function namesOnPath(pattern: RegExp): Set<string> {
  const namesIn = (folder: string): string[] => {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  };
  return new Set(
    searchPath()
      .flatMap(namesIn)
      .filter((name) => pattern.test(name)),
  );
}

function programsCalled(name: string): string[] {
  const folders = basename(name) === name ? searchPath() : [""];
  const files = process.platform === "win32" ? [`${name}.exe`, name] : [name];
  return folders.flatMap((folder) => files.map((file) => resolve(folder, file))).filter(isProgram);
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}
