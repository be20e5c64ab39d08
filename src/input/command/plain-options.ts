// A small plain pair whose files must be decoded or digested, or that comes with an option which changes nothing.
import { openDigested } from "../digest.js";
import { openInput } from "../files.js";
import { RuleTexts } from "../rule-texts.js";
import type { Report } from "./job.js";
import { readCommandLine, takesDigests } from "./options.js";
import { deliver, print } from "./output.js";
import { type FirstStep, type GoOn, isValidPlain, type Sources } from "./plain.js";

/** Ends the process if the proof is valid. */
export function checkWithOptions(args: string[], step: FirstStep, goOn: GoOn): void {
  const { files, options, mistake } = readCommandLine(args);
  const { checker = "micro", check = 1, json: _json, rulesSha256, ...others } = options;
  if (mistake || checker !== "micro" || check !== 1 || Object.keys(others).length > 0) return goOn(false);

  const [query, proof] = files;
  const rules = new RuleTexts(files[2], rulesSha256);
  let digested: ReturnType<typeof openDigested> | undefined;
  const decoded = (): Sources => {
    digested = takesDigests(options) ? openDigested(query) : undefined;
    return [rules, digested ?? openInput(query), openInput(proof)];
  };
  const isRaw = !takesDigests(options) && !files.some((file) => file.endsWith(".gz"));
  const isValid = isValidPlain(files, step, isRaw ? undefined : decoded);
  if (!isValid) return goOn(isValid === false && !options.checker);
  deliver(options, async () => {
    const digests = digested && { querySha256: digested.sha256(), rulesSha256: rules.sha256() };
    const report: Report = { verdict: "valid", query, proof, ...digests };
    return print(report, options);
  });
}
