// From a bundle's files to one verdict. The command, the library and the page all come through here.
import type { RuleSet } from "../checker/check.js";
import type { BundleProblem, BundleReport, BundleResult, NamedCheck } from "../results/bundle.js";
import type { Limits, Verdict } from "../results/check.js";
import { type BundleFiles, conversationsIn, type Finding, findingsIn } from "./bundle.js";
import type { Micro } from "./choice.js";
import { completeLimits } from "./limits.js";
import { type Explain, interrupted, type Outcome, worded } from "./outcome.js";
import type { Onlooker, Opened, Rules } from "./pair.js";
import { isIn, type Shard, WHOLE } from "./shard.js";

export interface BundleRequest {
  readonly files: BundleFiles;
  readonly claimed?: boolean;
  readonly shard?: Shard;
  readonly limits?: Limits;
  readonly micro?: Micro;
}

export interface BundleOnlooker extends Pick<Onlooker, "explain" | "poll"> {
  found?(finding: Finding): void;
  report?(problems: readonly BundleProblem[], files: BundleFiles): BundleReport;
}

/** Those checks of a conversation that are in the request's shard, and in this stripe of it. */
export interface Portion {
  readonly conversation: string;
  /** Of the conversation among the bundle's. */
  readonly place: number;
  readonly stripe: Shard;
}

/** What was found in a portion. It is plain data, which can leave a thread. */
export interface PartialResult extends Pick<BundleResult, "problems" | "transcripts"> {
  readonly counts: Record<"valid" | "unclaimed" | "elsewhere", number>;
}

export const nothingFound = (): PartialResult => ({
  counts: { valid: 0, unclaimed: 0, elsewhere: 0 },
  problems: [],
  transcripts: [],
});

/** `elsewhere` may have every portion of the conversations checked on other threads. If it gives nothing, this one does it. */
export async function checkBundle(
  rules: Rules,
  request: BundleRequest,
  onlooker: BundleOnlooker,
  elsewhere?: (conversations: readonly string[]) => Promise<PartialResult[] | undefined>,
): Promise<BundleResult> {
  const { claimed = false, shard: { index, count } = WHOLE } = request;
  const loaded = rules();
  const asked = { claimed, ...(count > 1 && { shard: `${index}/${count}` }), rulesSha256: loaded.sha256 };
  const refused = async (outcome: Outcome): Promise<BundleResult> => ({
    ...merged([], { conversations: 0, ...asked }),
    ...(await worded(outcome, onlooker.explain)),
  });
  if ("failed" in loaded) return refused(loaded.failed);
  let conversations;
  try {
    await request.files.load?.();
    conversations = conversationsIn(request.files);
  } catch (error) {
    return refused(interrupted(error));
  }
  let parts = await elsewhere?.(conversations);
  if (!parts) {
    parts = [];
    for (const [place, conversation] of conversations.entries())
      parts.push(await checkPortion(loaded.set, request, { conversation, place, stripe: WHOLE }, onlooker));
  }
  const result = merged(parts, { conversations: conversations.length, ...asked });
  const { disputed, horn, methods } = onlooker.report?.(result.problems, request.files) ?? result;
  return { ...result, disputed, horn, methods };
}

export async function checkPortion(
  rules: RuleSet,
  { files, claimed, shard = WHOLE, limits, micro }: BundleRequest,
  { conversation, place, stripe }: Portion,
  { explain, poll, found }: BundleOnlooker,
): Promise<PartialResult> {
  const part = nothingFound();
  const owns = (check: number): boolean =>
    isIn(shard, place, check) && isIn(stripe, 1, Math.floor((check - 1) / shard.count));
  let digest: Promise<string | undefined> | undefined;
  // What cannot be read has no digest.
  const onRead = (transcript: Opened): unknown =>
    (digest = (async () => transcript.sha256?.())().catch(() => undefined));
  const options = { claimed, limits: completeLimits(limits), poll, owns, onRead, micro };
  for (const finding of findingsIn(files, rules, conversation, options)) {
    const { status, check } = finding;
    if (status === "unclaimed" && !owns(check!)) continue;
    if (status === "valid" || status === "unclaimed" || status === "elsewhere") part.counts[status]++;
    else part.problems.push(await problemOf(finding, explain));
    found?.(finding);
  }
  const sha256 = await digest;
  return { ...part, transcripts: sha256 ? [{ conversation, sha256 }] : [] };
}

/** Words a finding against the bundle. Wait for this before taking the next finding. */
export async function problemOf(finding: Finding, explain: Explain): Promise<BundleProblem> {
  const { conversation, check, name, answer, status, outcome } = finding;
  const { failure, trusted } = outcome ? await explain(outcome) : {};
  return { conversation, check, name, answer, status: status as BundleProblem["status"], failure, trusted };
}

type Asked = Pick<BundleResult, "conversations" | "claimed" | "shard" | "rulesSha256">;

/** `valid` needs a check that is asked for, in this shard or another, and no problem. */
function merged(parts: readonly PartialResult[], asked: Asked): BundleResult {
  const sum = (status: keyof PartialResult["counts"]): number =>
    parts.reduce((total, { counts }) => total + counts[status], 0);
  const [valid, unclaimed] = [sum("valid"), sum("unclaimed")];
  const found = parts.flatMap((part) => part.problems);
  const worst = (["invalid", "error", "limit"] as const).find((word) =>
    found.some(({ status }) => status === word),
  );
  const isProved = found.length === 0 && valid + sum("elsewhere") > 0;
  const verdict: Verdict = worst ?? (isProved ? "valid" : "incomplete");
  const problems = inOrder(found);
  return {
    verdict,
    ...asked,
    checks: valid + unclaimed + problems.filter(({ check }) => check !== undefined).length,
    valid,
    unclaimed,
    problems,
    transcripts: inOrder(parts.flatMap((part) => part.transcripts)),
    disputed: [],
    horn: [],
    methods: [],
  };
}

/** Each thread that reads a transcript gives its digest, and says so if it is damaged. One of them is kept. */
function inOrder<T extends NamedCheck & { sha256?: string }>(items: readonly T[]): T[] {
  const compare = <K>(a: K, b: K): number => (a < b ? -1 : a > b ? 1 : 0);
  const distinct = new Map(items.map((item) => [`${item.check} ${item.sha256} ${item.conversation}`, item]));
  return [...distinct.values()].sort(
    (a, b) => compare(a.conversation, b.conversation) || compare(a.check ?? Infinity, b.check ?? Infinity),
  );
}
