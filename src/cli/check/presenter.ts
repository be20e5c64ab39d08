// The untrusted half of check-proof: what a person sees, how the work is shared out, and the files that it writes.
import { formatResult, printable } from "../../explain/format.js";
import { explainLate, newOnlooker } from "../../explain/onlooker.js";
import { limitsOf } from "../../input/command/job.js";
import { type CommandLine, type Options, takesDigests } from "../../input/command/options.js";
import type { Presenter } from "../../input/command/presenter.js";
import { tell } from "../../input/descriptors.js";
import { microModule } from "../../input/micro-file.js";
import type { Rules } from "../../input/pair.js";
import { RuleTexts } from "../../input/rule-texts.js";
import { type Sighting, sightingOf, Tally } from "../../report/tally.js";
import { formatReport } from "../../report/text.js";
import type { BundleResult } from "../../results/bundle.js";
import type { CheckResult } from "../../results/check.js";
import { misuseOf } from "./misuse.js";
import { holdOptimizer } from "./optimizer.js";
import { plan } from "./plan.js";
import { Progress } from "./progress.js";
import { formatStats, Meter, type Stats } from "./stats.js";

const ACTIVITIES = { query: "reading the query", proof: "checking the proof" };

export function presenterFor(line: CommandLine): Presenter {
  const { options } = line;
  const progress = new Progress();
  let [valid, proofs] = [0, 0];
  const tally = new Tally();
  const noted = (sighting: Sighting): void => {
    tally.add(sighting);
    if (sighting.status === "valid") valid++;
    progress.update(() => `${valid} of ${proofs} proofs valid so far`);
  };
  return {
    explain: explainLate,
    progress,
    noted,
    help: async () => (await import("./usage.js")).helpFor(options),
    async misuse() {
      const message = line.mistake ? (await import("./usage.js")).wordMistake(line.mistake) : misuseOf(line);
      if (message === undefined) return undefined;
      tell(`check-proof: ${printable(message)}\n`);
      tell("usage: check-proof [options] QUERY PROOF [RULES]   (--help lists the options)\n");
      return message;
    },
    attendPair: () => attendPair(line, progress),
    attendBundle: (note) => ({
      ...newOnlooker(),
      found(finding) {
        const sighting = sightingOf(finding);
        if (sighting) (note ?? noted)(sighting);
      },
      report: tally.report,
    }),
    plan(conversations, files) {
      const planned = plan(conversations, files, options);
      proofs = planned.proofs;
      return planned;
    },
    async writeFiles(rules, result) {
      progress.clear();
      if ((options.report ?? options.junit) !== undefined)
        (await import("./reports.js")).writeReports(result, options);
      await writeDerived(line, rules, result.verdict === "valid");
    },
    show(result) {
      progress.clear();
      if (!options.json || options.batch !== undefined) tell(describe(result, options));
    },
  };
}

function attendPair(
  { files, options }: CommandLine,
  progress: Progress,
): ReturnType<Presenter["attendPair"]> {
  const isAlone = options.batch === undefined;
  const isAllThatIsDone = isAlone && (options.plain ?? options.slice) === undefined;
  const optimizer = isAllThatIsDone ? holdOptimizer(files, takesDigests(options)) : undefined;
  const meter = options.stats && new Meter();
  const { print, poll } = newOnlooker((term) => (progress.clear(), tell(`${printable(term)}\n`)));
  const bytes = { query: 0, proof: 0 };
  let stats: Stats | undefined;
  return {
    print,
    poll: () => (optimizer?.poll(), poll?.()),
    observer: meter?.enter,
    started: meter?.start,
    read(file, length, size) {
      meter?.startClock();
      bytes[file] += length;
      if (isAlone) progress.update(() => `${ACTIVITIES[file]}: ${amount(bytes[file], size)}`);
    },
    explain(outcome) {
      optimizer?.release();
      // Wording makes terms too.
      stats = meter?.stats();
      return explainLate(outcome);
    },
    stats: () => stats ?? meter?.stats(),
  };
}

async function writeDerived({ files, options }: CommandLine, rules: Rules, isValid: boolean): Promise<void> {
  const { slice, plain, bundle, claimed, check, sliceTo = "slice" } = options;
  if (slice === undefined && (plain === undefined || !isValid)) return;
  const loaded = rules();
  if ("failed" in loaded) return;
  const [pair, limits] = [{ query: files[0], proof: files[1], check }, limitsOf(options)];
  if (plain === undefined)
    return (await import("./slice.js")).writeSlice(loaded.set, pair, { ...options, sliceTo }, limits);
  const { writePlainBundle, writePlainPair } = await import("./plain.js");
  const micro = { module: microModule, rules: new RuleTexts(files[bundle === undefined ? 2 : 0]) };
  const settings = { rules: loaded.set, micro, limits, claimed };
  return bundle === undefined
    ? writePlainPair(pair, plain, settings)
    : writePlainBundle(bundle, plain, settings);
}

const amount = (bytes: number, size?: number): string =>
  `${(bytes / 2 ** 20).toFixed(1)} MB${size ? `, ${Math.floor((100 * bytes) / size)}%` : ""}`;

function describe(result: (CheckResult & { stats?: Stats }) | BundleResult, options: Options): string {
  if (!("problems" in result)) return formatResult(result) + (result.stats ? formatStats(result.stats) : "");
  const canBeFound = result.problems.some(
    ({ status, answer }) => status === "unproved" && answer === "unsat",
  );
  const hint = printable(`hint: find-proof --bundle ${options.bundle} looks for the missing proofs`);
  return formatReport(result, options) + (canBeFound ? `${hint}\n` : "");
}
