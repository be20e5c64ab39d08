import type { Limits } from "../checker/check.js";
import { newOnlooker } from "../explain/onlooker.js";
import { bundleAt } from "../input/bundle-folder.js";
import { checkBundle } from "../input/bundle-verdict.js";
import { CHECKERS, type Micro } from "../input/choice.js";
import { decoded, decoder } from "../input/decode.js";
import { sha256 } from "../input/digest.js";
import { gunzip } from "../input/files.js";
import { completeLimits } from "../input/limits.js";
import { microModule } from "../input/micro-file.js";
import { checkPair, type LoadedRules, type Opened, type Rules } from "../input/pair.js";
import { ChunkQueue } from "../input/queue.js";
import { RuleTexts } from "../input/rule-texts.js";
import { openPinnedRules } from "../input/rules.js";
import { Tally } from "../report/tally.js";
import { WholeCommands } from "../terms/whole-commands.js";
import { assertContents, chunksOf, gather } from "./contents.js";
import type { BundleOptions, BundleResult, CheckOptions, CheckResult, Contents } from "./types.js";

interface HeldRules {
  readonly texts: RuleTexts;
  readonly pin?: string;
  loaded?: LoadedRules;
}

/** The package's own rules, which are read and loaded once. */
let shipped: HeldRules | undefined;

function rulesFor({ rules, rulesSha256: pin, checker }: BundleOptions, limits: Limits): [Rules, Micro] {
  if (checker !== undefined && !CHECKERS.includes(checker))
    throw new TypeError("the checker must be micro, full or both");
  const isShipped = rules === undefined;
  const held: HeldRules =
    isShipped && shipped && shipped.pin === pin ? shipped : { texts: new RuleTexts(rules, pin), pin };
  if (isShipped) shipped = held;
  const load = (): LoadedRules =>
    (held.loaded ??= openPinnedRules(held.texts, isShipped ? undefined : limits));
  return [load, { checker, module: microModule, rules: held.texts }];
}

export async function checkContents(
  query: Contents,
  proof: Contents,
  options: CheckOptions,
): Promise<CheckResult> {
  assertContents(query, "query");
  assertContents(proof, "proof");
  const limits = completeLimits(options.limits);
  const [rules, micro] = rulesFor(options, limits);
  let querySha256: string | undefined;
  const pair = {
    async query(): Promise<Opened> {
      const chunks = await gather(query, "query", limits.memory);
      querySha256 = sha256(chunks);
      const again = (): Opened => ({ ...decoded(new ChunkQueue("query", chunks), gunzip), again });
      return again();
    },
    proof: () => arriving(proof, limits),
    check: options.check,
    limits,
    micro,
  };
  const result = await checkPair(rules, pair, newOnlooker(options.print));
  return { ...result, querySha256 };
}

/** A proof that is checked as it arrives. */
function arriving(proof: Contents, limits: Limits): Opened {
  const commands = new WholeCommands("proof", limits.memory * 2 ** 20);
  const decode = decoder("proof", gunzip);
  function* arrivalsIn(chunk: Uint8Array): Generator<void> {
    for (const piece of decode(chunk)) if (commands.push(piece)) yield;
  }
  const arrivals = (async function* () {
    for await (const chunk of chunksOf(proof, "proof")) yield* arrivalsIn(chunk);
    yield* arrivalsIn(new Uint8Array(0));
    commands.release();
  })();
  return {
    name: "proof",
    read: (buffer) => commands.source.read(buffer),
    more: async () => !(await arrivals.next()).done,
    again:
      typeof proof === "string" || proof instanceof Uint8Array ? () => arriving(proof, limits) : undefined,
    close: () => arrivals.return(),
  };
}

export async function checkFolder(folder: string, options: BundleOptions): Promise<BundleResult> {
  if (typeof folder !== "string") throw new TypeError("the bundle must be the path of a folder or a zip");
  const limits = completeLimits(options.limits);
  const [rules, micro] = rulesFor(options, limits);
  const request = { files: bundleAt(folder, true), claimed: options.claimed, limits, micro };
  return checkBundle(rules, request, { ...newOnlooker(), ...new Tally().onlooker });
}
