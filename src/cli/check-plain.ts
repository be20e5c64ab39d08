// check-proof's way for a small plain pair. It loads nothing of the full checker, and nothing that is compiled ahead.
import { statSync } from "node:fs";
import { readCommandLine, takesDigests } from "../input/command/options.js";
import { deliver, print } from "../input/command/output.js";
import { openDigested } from "../input/digest.js";
import { openInput } from "../input/files.js";
import { completeLimits } from "../input/limits.js";
import { MicroCheck } from "../input/micro.js";
import { microModule } from "../input/micro-file.js";
import { RuleTexts } from "../input/rule-texts.js";

/** A larger file is worth the whole command's start, which also shows progress. */
const SMALL_BYTES = 2 ** 24;

function isSmallFile(path: string): boolean {
  try {
    const status = statSync(path);
    return path !== "-" && !path.startsWith("/dev/") && status.isFile() && status.size < SMALL_BYTES;
  } catch {
    return false;
  }
}

/** Ends the process if the proof is valid. Otherwise calls `goOn`, with the arguments for the whole command. */
export function checkPlain(args: string[], goOn: (args: string[]) => void): void {
  const { files, options, mistake } = readCommandLine(args);
  const { checker, check = 1, json: _, rulesSha256, ...others } = options;
  const isUsual =
    !mistake && check === 1 && (checker ?? "micro") === "micro" && Object.keys(others).length === 0;
  if (!isUsual || files.length < 2 || files.length > 3 || !files.every(isSmallFile)) return goOn(args);
  try {
    const digested = takesDigests(options) ? openDigested(files[0]) : undefined;
    const rules = new RuleTexts(files[2], rulesSha256);
    const [query, proof] = [digested ?? openInput(files[0]), openInput(files[1])];
    const { word } = new MicroCheck({ module: microModule, rules }, query, proof, completeLimits()).opinion();
    if (word === "valid") {
      const digests = digested && { querySha256: digested.sha256(), rulesSha256: rules.sha256() };
      const result = { verdict: word, query: files[0], proof: files[1], ...digests };
      return deliver(options, async () => print(result, options));
    }
  } catch {
    // The whole command will tell what is wrong.
  }
  goOn(checker ? args : ["--checker=full", ...args]);
}
