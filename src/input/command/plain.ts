// check-proof's way for a small plain pair. It loads nothing of the full checker, and nothing that is compiled ahead.
// Each function that runs must first be compiled, which takes longer than running it. So few of them do.
import { openSync, readSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Source } from "../../checker/check.js";
import { DEFAULT_LIMITS } from "../../checker/kernel/budget.js";
import type { Report } from "./job.js";
import { type CommandLine, readCommandLine, takesDigests } from "./options.js";
import { deliver, print } from "./output.js";
import { openDigested } from "../digest.js";
import { openInput } from "../files.js";
import { MicroCheck, type RuleSources } from "../micro.js";
import { microModule } from "../micro-file.js";
import { defaultRules, RuleTexts } from "../rule-texts.js";
import { fromBytes } from "../text.js";

/** What is left to untrusted code. It only saves time. */
export interface Shortcuts {
  looksLikeDialect(query: string): boolean;
  /** Sets V8 up for a small check, and returns the function that undoes it. */
  delayOptimizer(): () => void;
}

/** A larger file is worth the whole command's start, which also shows progress. */
const SMALL_BYTES = 2 ** 24;

/** Ends the process if the proof is valid. Otherwise calls `goOn`, with the arguments for the whole command. */
export function checkPlain(args: string[], goOn: (args: string[]) => void, shortcuts: Shortcuts): void {
  const line = readCommandLine(args);
  try {
    if (isUsual(line)) {
      const result = !shortcuts.looksLikeDialect(line.files[0]) && validResult(line, shortcuts);
      if (result) return deliver(line.options, async () => print(result, line.options));
      if (!line.options.checker) args = ["--checker=full", ...args];
    }
  } catch {
    // The whole command will tell what is wrong.
  }
  goOn(args);
}

function isUsual({ files, options, mistake }: CommandLine): boolean {
  const { checker = "micro", check = 1, json: _json, rulesSha256: _pin, ...others } = options;
  if (mistake || checker !== "micro" || check !== 1 || Object.keys(others).length > 0) return false;
  for (const path of files) {
    const status = statSync(path);
    if (path === "-" || !status.isFile() || status.size > SMALL_BYTES) return false;
  }
  return files.length === 2 || files.length === 3;
}

function validResult({ files, options }: CommandLine, { delayOptimizer }: Shortcuts): Report | undefined {
  const [query, proof, rules = defaultRules()] = files;
  const isValid = (rules: RuleSources, query: Source, proof: Source): boolean => {
    const undo = delayOptimizer();
    const check = new MicroCheck({ module: microModule, rules }, query, proof, DEFAULT_LIMITS);
    undo();
    return check.opinion().word === "valid";
  };
  if (!takesDigests(options)) {
    const first = (): Source => open(realpathSync.native(rules));
    const include = (path: string, from: string): Source =>
      open(realpathSync.native(resolve(from, "..", fromBytes(path))));
    return isValid({ first, include }, open(query), open(proof)) ? { verdict: "valid" } : undefined;
  }
  const [texts, digested] = [new RuleTexts(rules, options.rulesSha256), openDigested(query)];
  if (!isValid(texts, digested, openInput(proof))) return undefined;
  const digests = { querySha256: digested.sha256(), rulesSha256: texts.sha256() };
  return { verdict: "valid", query, proof, ...digests };
}

/** Undecoded, unless it is named as gzip. The micro checker refuses a file in any other encoding at its first bytes. */
function open(name: string): Source {
  if (name.endsWith(".gz")) return openInput(name);
  const descriptor = openSync(name, "r");
  let position = 0;
  const read = (buffer: Uint8Array): number => {
    const length = readSync(descriptor, buffer, 0, buffer.length, position);
    position += length;
    return length;
  };
  return { name, read };
}
