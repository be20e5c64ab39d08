import { loadRules } from "../checker/check.js";
import { resultOf } from "../explain/explain.js";
import { printed } from "../explain/printed.js";
import { checkBundle } from "../input/bundle-verdict.js";
import type { Micro } from "../input/choice.js";
import { type Explain, interrupted, refusedRules, worded } from "../input/outcome.js";
import { checkPair, type LoadedRules, type Onlooker, type Rules } from "../input/pair.js";
import { ruleFiles } from "../input/rule-files.js";
import { Tally } from "../report/tally.js";
import { bundleOf, open, sha256, zippedBundleOf } from "./files.js";
import type { BundleRequest, PairRequest, Reply, Report, Request } from "./messages.js";

/** The text of each shipped rule file, which the build puts in. */
declare const RULE_FILES: Record<string, string>;

/** dist/micro.wasm, in base 64. */
declare const MICRO_MODULE: string;

const MAX_PRINTED = 100;

const files = Object.fromEntries(
  Object.entries(RULE_FILES).map(([name, text]) => [name, new TextEncoder().encode(text)]),
);
let compiled: WebAssembly.Module | undefined;
const module = (): WebAssembly.Module =>
  (compiled ??= new WebAssembly.Module(Uint8Array.from(atob(MICRO_MODULE), (byte) => byte.charCodeAt(0))));

const reply = (message: Reply): void => postMessage(message);
let bytesRead = 0;
const advanced = (bytes: number): void => reply({ bytes: (bytesRead += bytes) });
const explain: Explain = async (outcome) => resultOf(outcome);

async function reportOnPair(
  rules: Rules,
  micro: Micro,
  { query, proof, check }: PairRequest,
): Promise<Report> {
  const prints: string[] = [];
  const print: Onlooker["print"] = (value, scope) =>
    prints.length < MAX_PRINTED && prints.push(printed(value, scope));
  const pair = { query: () => open(query, advanced), proof: () => open(proof, advanced), check, micro };
  return { result: await checkPair(rules, pair, { explain, print }), printed: prints };
}

async function reportOnBundle(
  rules: Rules,
  micro: Micro,
  { bundle, claimed }: BundleRequest,
): Promise<Report> {
  const result = await checkBundle(
    rules,
    {
      files: bundle instanceof File ? zippedBundleOf(bundle, advanced) : bundleOf(bundle, advanced),
      claimed,
      micro,
    },
    { explain, ...new Tally().onlooker },
  );
  return result.failure ? { result, printed: [] } : { bundle: result };
}

/** The digest is the command's: that of a line for each file, in the order of loading. */
async function shippedRules(): Promise<LoadedRules> {
  const loaded = new Set<string>();
  const { first, include } = ruleFiles(files, (path) => loaded.add(path));
  const set = loadRules(first(), include);
  if ("refusal" in set) return { failed: refusedRules(set) };
  const lines = await Promise.all(
    [...loaded].map(async (path) => `${await sha256(new Blob([files[path]]))}\n`),
  );
  return { set, sha256: await sha256(new Blob(lines)) };
}

async function run(request: Request): Promise<Report> {
  try {
    const rules = await shippedRules();
    const micro = { module, rules: { ...ruleFiles(files), sha256: () => rules.sha256 } };
    return await ("bundle" in request
      ? reportOnBundle(() => rules, micro, request)
      : reportOnPair(() => rules, micro, request));
  } catch (error) {
    return { result: await worded(interrupted(error), explain), printed: [] };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void run(data).then(reply));
