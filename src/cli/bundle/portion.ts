// Checks part of a bundle, on whichever thread.
import { digesting } from "../../certify/bundle/digests.js";
import { isIn, type Shard } from "../../certify/bundle/shard.js";
import type { Limits, RuleSet } from "../../checker/check.js";
import { type News, noNews, note } from "../../explain/bundle.js";
import { findingsIn } from "../../input/bundle.js";
import { heapGuard } from "../../explain/heap.js";

export interface Job {
  readonly bundle: string;
  readonly claimed: boolean;
  readonly shard: Shard;
  readonly limits: Limits;
}

/** Those checks of a conversation that are in the job's shard and in the stripe. */
export interface Portion {
  readonly conversation: string;
  /** Of the conversation among the bundle's. */
  readonly place: number;
  readonly stripe: Shard;
}

const MILLISECONDS_BETWEEN_NEWS = 100;

/** Over all the stripes, `tell` hears of each check once: only the first speaks of those in other shards. */
export async function checkPortion(
  rules: RuleSet,
  job: Job,
  portion: Portion,
  tell: (news: News) => void,
): Promise<void> {
  const { claimed, shard, limits } = job;
  const { conversation, place, stripe } = portion;
  const isOurs = (check: number): boolean => isIn(shard, place, check);
  const owns = (check: number): boolean =>
    isOurs(check) && isIn(stripe, 1, Math.floor((check - 1) / shard.count));
  let news = noNews();
  let due = Date.now() + MILLISECONDS_BETWEEN_NEWS;
  const files = digesting(job.bundle, (sha256) => news.digests.set(conversation, sha256));
  for (const finding of findingsIn(files, rules, conversation, {
    claimed,
    limits,
    owns,
    poll: heapGuard(),
  })) {
    const { status, check } = finding;
    if (status === "unclaimed" && !owns(check!)) continue;
    if (status === "elsewhere" && (stripe.index > 1 || isOurs(check!))) continue;
    await note(news, finding, rules);
    if (Date.now() < due) continue;
    tell(news);
    news = noNews();
    due = Date.now() + MILLISECONDS_BETWEEN_NEWS;
  }
  tell(news);
}
