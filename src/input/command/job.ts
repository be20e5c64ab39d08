// What a command line asks for, on whichever thread.
import type { Limits } from "../../checker/check.js";
import type { CheckResult } from "../../results/check.js";
import { bundleAt } from "../bundle-folder.js";
import type { BundleRequest } from "../bundle-verdict.js";
import type { Micro } from "../choice.js";
import { openDigested } from "../digest.js";
import { type Input, openInput } from "../files.js";
import { completeLimits } from "../limits.js";
import { microModule } from "../micro-file.js";
import { checkPair, type LoadedRules, type Opened, type Rules } from "../pair.js";
import { openQuickRules } from "../rule-image.js";
import { RuleTexts } from "../rule-texts.js";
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
  private files?: BundleRequest["files"];
  private readonly texts: RuleTexts;

  constructor(
    readonly line: CommandLine,
    readonly presenter: Presenter,
  ) {
    const { batch, bundle, rulesSha256 } = line.options;
    this.texts = new RuleTexts(line.files[(batch ?? bundle) === undefined ? 2 : 0], rulesSha256);
  }

  /** `--stats` is about the full checker. */
  private get micro(): Micro | undefined {
    const { checker, stats } = this.line.options;
    return stats && !checker ? undefined : { checker, module: microModule, rules: this.texts };
  }

  readonly rules: Rules = () => {
    const { options } = this.line;
    return (this.loaded ??= (takesDigests(options) ? openPinnedRules : openQuickRules)(
      this.texts,
      limitsOf(options),
    ));
  };

  get bundle(): BundleRequest {
    const { options } = this.line;
    const { bundle, json, report, claimed, shard } = options;
    this.files ??= bundleAt(bundle!, (json ?? report) !== undefined);
    return { files: this.files, claimed, shard, limits: limitsOf(options), micro: this.micro };
  }

  async checkFiles(paths: Paths): Promise<Report> {
    const { options } = this.line;
    const onlooker = this.presenter.attendPair();
    const opener = (file: "query" | "proof") => (): Opened => {
      const open = file === "query" && takesDigests(options) ? openDigested : openInput;
      const input: Input = open(paths[file], (chunk) => onlooker.read(file, chunk.length, input.size));
      const again = (): Opened => {
        const reopened = opener(file)();
        input.close();
        return reopened;
      };
      return input.canRestart ? { ...input, again } : input;
    };
    const pair = {
      query: opener("query"),
      proof: opener("proof"),
      check: paths.check,
      limits: limitsOf(options),
      micro: this.micro,
    };
    const { verdict, ...rest } = await checkPair(this.rules, pair, onlooker);
    return { verdict, query: paths.query, proof: paths.proof, ...rest, stats: onlooker.stats() };
  }
}
