/** One of `count` parts of a bundle's checks, from 1. The parts depend only on which conversations there are. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** Checks are dealt out in turn, so that neighbours, which are often equally hard, go to different parts. */
export const isIn = ({ index, count }: Shard, conversation: number, check: number): boolean =>
  (conversation + check) % count === index % count;

export function readShard(text: string): Shard | undefined {
  const [index, count] = /^([1-9]\d{0,8})\/([1-9]\d{0,8})$/.exec(text)?.slice(1).map(Number) ?? [];
  return index <= count ? { index, count } : undefined;
}
