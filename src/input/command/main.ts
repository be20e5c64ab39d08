// The check-proof command, from its command line to the verdict that it prints.
import type { CheckResult, Verdict } from "../../results/check.js";
import { checkBundle } from "../bundle-verdict.js";
import { writeAll } from "../descriptors.js";
import { interrupted, type Outcome, worded } from "../outcome.js";
import type { Job } from "./job.js";
import { readList } from "./list.js";
import { print } from "./output.js";
import { checkBatch, checkPortions } from "./threads.js";

export async function main(job: Job): Promise<Verdict | "help"> {
  const { line, presenter, rules } = job;
  const { files, options } = line;
  if (options.help || options.version) {
    writeAll(1, await presenter.help());
    return "help";
  }
  const message = (await presenter.misuse()) ?? line.mistake?.flag;
  if (message !== undefined) return print({ verdict: "error", failure: { message } }, options);

  const report = (result: CheckResult): Verdict => {
    presenter.show({ ...result });
    return print(result, options);
  };
  const refuse = async (outcome: Outcome): Promise<Verdict> =>
    report(await worded(outcome, presenter.explain));
  if (options.batch !== undefined) {
    const loaded = rules();
    if ("failed" in loaded) return refuse(loaded.failed);
    let entries;
    try {
      entries = readList(options.batch, options.check);
    } catch (error) {
      return refuse(interrupted(error));
    }
    return checkBatch(job, entries);
  }

  const result = await (options.bundle === undefined
    ? job.checkFiles({ query: files[0], proof: files[1], check: options.check })
    : checkFolder(job));
  return presenter.writeFiles(rules, { ...result }).then(
    () => report(result),
    (error) => refuse(interrupted(error)),
  );
}

async function checkFolder(job: Job): Promise<CheckResult> {
  const result = await checkBundle(job.rules, job.bundle, job.presenter.attendBundle(), (conversations) =>
    checkPortions(job, conversations),
  );
  return result.failure ? { verdict: result.verdict, failure: result.failure } : result;
}
