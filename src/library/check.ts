import type { Limits } from "../checker/check.js";
import { newOnlooker } from "../explain/onlooker.js";
import { bundleAt } from "../input/bundle-folder.js";
import { checkBundle } from "../input/bundle-verdict.js";
import { decoded, decoder } from "../input/decode.js";
import { sha256 } from "../input/digest.js";
import { gunzip } from "../input/files.js";
import { completeLimits } from "../input/limits.js";
import { checkPair, type LoadedRules, type Opened, type Rules } from "../input/pair.js";
import { ChunkQueue } from "../input/queue.js";
import { openPinnedRules } from "../input/rules.js";
import { WholeCommands } from "../terms/whole-commands.js";
import { assertContents, chunksOf, gather } from "./contents.js";
import type { BundleOptions, BundleResult, CheckOptions, CheckResult, Contents } from "./types.js";

/** The package's own rules, which are loaded once. */
let shipped: LoadedRules | undefined;

function rulesFor({ rules, rulesSha256 }: BundleOptions, limits: Limits): Rules {
  let loaded: LoadedRules | undefined;
  return () => {
    if (rules === undefined) {
      shipped ??= openPinnedRules();
      if (rulesSha256 === undefined || rulesSha256 === shipped.sha256) return shipped;
    }
    return (loaded ??= openPinnedRules(rules, limits, rulesSha256));
  };
}

export async function checkContents(
  query: Contents,
  proof: Contents,
  options: CheckOptions,
): Promise<CheckResult> {
  assertContents(query, "query");
  assertContents(proof, "proof");
  const limits = completeLimits(options.limits);
  let querySha256: string | undefined;
  const pair = {
    async query(): Promise<Opened> {
      const chunks = await gather(query, "query", limits.memory);
      querySha256 = sha256(chunks);
      return decoded(new ChunkQueue("query", chunks), gunzip);
    },
    proof: () => arriving(proof, limits),
    check: options.check,
    limits,
  };
  const result = await checkPair(rulesFor(options, limits), pair, newOnlooker(options.print));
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
    close: () => arrivals.return(),
  };
}

export async function checkFolder(folder: string, options: BundleOptions): Promise<BundleResult> {
  if (typeof folder !== "string") throw new TypeError("the bundle must be the path of a folder");
  const limits = completeLimits(options.limits);
  const request = { files: bundleAt(folder, true), claimed: options.claimed, limits };
  return checkBundle(rulesFor(options, limits), request, newOnlooker());
}
