// What a command line asks for, on whichever thread.
import type { Limits } from "../../checker/check.js";
import type { CheckResult } from "../../results/check.js";
import { bundleAt } from "../bundle-folder.js";
import type { BundleRequest } from "../bundle-verdict.js";
import { openDigested } from "../digest.js";
import { type Input, openInput } from "../files.js";
import { completeLimits } from "../limits.js";
import { checkPair, type LoadedRules, type Rules } from "../pair.js";
import { openQuickRules } from "../rule-image.js";
import { openPinnedRules } from "../rules.js";
import { type CommandLine, type Options, takesDigests } from "./options.js";
import type { Presenter } from "./presenter.js";

export interface Paths {
  readonly query: string;
  readonly proof: string;
  readonly check?: number;
}

export type Report = CheckResult & Partial<Paths> & { readonly stats?: object };

export const limitsOf = ({ maxSteps, maxMemory, maxNesting, maxDigits, maxSize }: Options): Limits =>
  completeLimits({
    steps: maxSteps,
    memory: maxMemory,
    nesting: maxNesting,
    digits: maxDigits,
    size: maxSize,
  });

export class Job {
  private loaded?: LoadedRules;

  constructor(
    readonly line: CommandLine,
    readonly presenter: Presenter,
  ) {}

  readonly rules: Rules = () => {
    const { files, options } = this.line;
    const path = files[(options.batch ?? options.bundle) === undefined ? 2 : 0];
    return (this.loaded ??= takesDigests(options)
      ? openPinnedRules(path, limitsOf(options), options.rulesSha256)
      : openQuickRules(path, limitsOf(options)));
  };

  get bundle(): BundleRequest {
    const { options } = this.line;
    const { bundle, json, claimed, shard } = options;
    return { files: bundleAt(bundle!, json), claimed, shard, limits: limitsOf(options) };
  }

  async checkFiles(paths: Paths): Promise<Report> {
    const { options } = this.line;
    const onlooker = this.presenter.attendPair();
    const opener = (file: "query" | "proof") => (): Input => {
      const open = file === "query" && takesDigests(options) ? openDigested : openInput;
      const input: Input = open(paths[file], (chunk) => onlooker.read(file, chunk.length, input.size));
      return input;
    };
    const pair = {
      query: opener("query"),
      proof: opener("proof"),
      check: paths.check,
      limits: limitsOf(options),
    };
    const { verdict, ...rest } = await checkPair(this.rules, pair, onlooker);
    return { verdict, query: paths.query, proof: paths.proof, ...rest, stats: onlooker.stats() };
  }
}
