// Why3, and Frama-C through it, never search the PATH: their configuration holds the full path of each z3.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";

/** The program that starts a prover's `path` or `command`. */
const Z3 = /^(\s*(?:path|command|command_steps)\s*=\s*")([^"\s]*\/z3(?:-[\d.]+)?)(?=["\s])/gm;
/** These are taken from the configuration's own folder. */
const RELATIVE = /^(\s*(?:(?:loadpath|plugin)\s*=\s*"|driver\s*=\s*"(?=[^"]*\.drv")))(?!\/)/gm;
/** Why3 calls a file without this number outdated. */
const NO_PROVERS = "[main]\nmagic = 14\n";

/**
 * The text of the user's configuration for a copy elsewhere, with `standInFor` each z3. A user who has none
 * gets one too, lest a `why3 config detect` in the command save a stand-in's path where it outlives the stand-in.
 */
export function why3Config(standInFor: (z3: string) => string): string {
  const path = resolve(process.env.WHY3CONFIG || join(homedir(), ".why3.conf"));
  let text;
  try {
    text = readFileSync(path, "utf8");
  } catch {
    return NO_PROVERS;
  }
  return text
    .replace(Z3, (_, before: string, z3: string) => before + standInFor(z3))
    .replace(RELATIVE, (before) => `${before}${dirname(path)}/`);
}
