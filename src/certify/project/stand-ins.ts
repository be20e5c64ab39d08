// Puts certified-z3 wherever a verifier looks for z3, each time with the z3 that the verifier would have found behind it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { InputError } from "../../input/error.js";
import { packageFile } from "../../input/files.js";
import {
  installedSolver,
  isProgram,
  namesOnPath,
  searchPath,
  whyNotInstalled,
} from "../../system/solvers.js";
import { makeFolder } from "../../system/folders.js";
import { writing } from "../atomic-file.js";
import { why3Config } from "./why3-config.js";

/** Those in which a verifier looks for z3's path. */
export const VARIABLES = [
  "VERUS_Z3_PATH", // Verus
  "Z3_EXE", // Viper's Silicon, Prusti, the Move prover
  "SBV_Z3", // SBV
];
/** F* prefers a z3 that has its version in its name. */
const VERSIONED = /^z3-\d+(\.\d+)*$/;
export const PLACEHOLDER = "{z3}";

export class StandIns {
  /** For the command. */
  readonly env: NodeJS.ProcessEnv;
  /** The z3 that answers unless the verifier asks for a certain one. With none, our own solver does. */
  readonly z3: string | undefined;
  private readonly bundle: string;
  private readonly folder: string;

  /** `chosen` answers in every place, and `false` chooses our own solver. Throws `InputError`. */
  constructor(
    bundle: string,
    private readonly chosen?: string | false,
  ) {
    if (chosen && !installedSolver(chosen))
      throw new InputError(chosen, `this z3 ${whyNotInstalled(chosen)}`);
    this.bundle = resolve(bundle);
    this.z3 = this.behind("z3", ...VARIABLES.map((variable) => process.env[variable]));
    this.folder = writing(tmpdir(), () => mkdtempSync(resolve(tmpdir(), "certify-project-")));
    try {
      this.env = this.setUp();
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  /** The command as it is to be run. */
  filledIn(command: readonly string[]): string[] {
    const [program, ...args] = command.map((word) => word.split(PLACEHOLDER).join(join(this.folder, "z3")));
    // With a new cache, Frama-C asks for every goal, and leaves the files in which we find the goals' names.
    const isWp = basename(program) === "frama-c" && args.includes("-wp");
    const needsCache = isWp && !args.some((arg) => arg.startsWith("-wp-cache"));
    const cache = needsCache ? ["-wp-cache", "replay", "-wp-cache-dir", this.folder] : [];
    return [program, ...cache, ...args];
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private setUp(): NodeJS.ProcessEnv {
    for (const name of ["z3", "certified-z3"]) this.write(name, this.z3);
    for (const name of namesOnPath(VERSIONED)) this.write(name, this.behind(name));
    let count = 0;
    const standInFor = (z3?: string): string =>
      this.write(join(String(++count), "z3"), this.behind(z3, this.z3));
    const WHY3CONFIG = join(this.folder, "why3.conf");
    writing(WHY3CONFIG, () => writeFileSync(WHY3CONFIG, why3Config(standInFor)));
    return {
      ...process.env,
      ...Object.fromEntries(VARIABLES.map((variable) => [variable, standInFor(process.env[variable])])),
      WHY3CONFIG,
      PATH: [this.folder, process.env.PATH].filter(Boolean).join(delimiter),
      PROOF_BUNDLE: this.bundle,
      PROOF_Z3: this.z3,
    };
  }

  /** The first of these programs that is installed. A bare name stays one, so that a wrapper of ours is passed over. */
  private behind(...programs: (string | undefined)[]): string | undefined {
    if (this.chosen === false) return undefined;
    const program = this.chosen ?? programs.find((each) => each && installedSolver(each));
    return program && (basename(program) === program ? program : resolve(program));
  }

  /** The script holds all its settings, since build tools clear the environment and change the working folder. */
  private write(name: string, z3 = ""): string {
    const path = join(this.folder, name);
    // Why3 caps a prover's address space at 1000 MB, which Node fits only with one malloc arena.
    const settings = {
      PATH: searchPath().join(delimiter),
      PROOF_BUNDLE: this.bundle,
      PROOF_Z3: z3,
      MALLOC_ARENA_MAX: "1",
    };
    const lines = [
      "#!/bin/sh",
      ...Object.entries(settings).map(([variable, value]) => `export ${variable}=${quoted(value)}`),
      `exec ${quoted(process.execPath)} ${quoted(packageFile("bin/certified-z3.js"))} "$@"`,
    ];
    writing(path, () => {
      makeFolder(dirname(path));
      writeFileSync(path, `${lines.join("\n")}\n`, { mode: 0o755 });
    });
    // The search of the PATH would pass over it in silence, and find the real z3.
    if (!isProgram(path))
      throw new InputError(tmpdir(), "no program may be run from here: set TMPDIR to another folder");
    return path;
  }
}

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
