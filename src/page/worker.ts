import { resultOf } from "../explain/explain.js";
import { printed } from "../explain/printed.js";
import type { Finding } from "../input/bundle.js";
import { checkBundle } from "../input/bundle-verdict.js";
import { type Explain, interrupted, refusedRules, worded } from "../input/outcome.js";
import { checkPair, type LoadedRules, type Onlooker, type Rules } from "../input/pair.js";
import { loadRuleFiles } from "../input/rule-files.js";
import { bundleOf, open, sha256 } from "./files.js";
import type { BundleRequest, ListedCheck, PairRequest, Reply, Report, Request } from "./messages.js";

/** The text of each shipped rule file, which the build puts in. */
declare const RULE_FILES: Record<string, string>;

const MAX_PRINTED = 100;

const reply = (message: Reply): void => postMessage(message);
let bytesRead = 0;
const advanced = (bytes: number): void => reply({ bytes: (bytesRead += bytes) });
const explain: Explain = async (outcome) => resultOf(outcome);

async function reportOnPair(rules: Rules, { query, proof, check }: PairRequest): Promise<Report> {
  const prints: string[] = [];
  const print: Onlooker["print"] = (value, scope) =>
    prints.length < MAX_PRINTED && prints.push(printed(value, scope));
  const pair = { query: () => open(query, advanced), proof: () => open(proof, advanced), check };
  return { result: await checkPair(rules, pair, { explain, print }), printed: prints };
}

async function reportOnBundle(rules: Rules, { folder, claimed }: BundleRequest): Promise<Report> {
  const checks: ListedCheck[] = [];
  const found = ({ conversation, check, name, status }: Finding): void => {
    if (status === "valid" || status === "unclaimed") checks.push({ conversation, check, name, status });
  };
  const bundle = await checkBundle(rules, { files: bundleOf(folder, advanced), claimed }, { explain, found });
  return bundle.failure ? { result: bundle, printed: [] } : { bundle, checks };
}

/** The digest is the command's: that of a line for each file, in the order of loading. */
async function shippedRules(): Promise<LoadedRules> {
  const files = Object.fromEntries(
    Object.entries(RULE_FILES).map(([name, text]) => [name, new TextEncoder().encode(text)]),
  );
  const loaded = new Set<string>();
  const set = loadRuleFiles(files, undefined, (path) => loaded.add(path));
  if ("refusal" in set) return { failed: refusedRules(set) };
  const lines = await Promise.all(
    [...loaded].map(async (path) => `${await sha256(new Blob([files[path]]))}\n`),
  );
  return { set, sha256: await sha256(new Blob(lines)) };
}

async function run(request: Request): Promise<Report> {
  try {
    const rules = await shippedRules();
    return await ("folder" in request
      ? reportOnBundle(() => rules, request)
      : reportOnPair(() => rules, request));
  } catch (error) {
    return { result: await worded(interrupted(error), explain), printed: [] };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => void run(data).then(reply));
