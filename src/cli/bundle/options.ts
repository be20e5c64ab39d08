import { InvalidArgumentError } from "commander";
import { readShard, type Shard } from "../../input/shard.js";

/** Reads the `K/N` of `--shard`, for commander. */
export function shard(text: string): Shard {
  const read = readShard(text);
  if (!read) throw new InvalidArgumentError("Give K/N, with K from 1 to N.");
  return read;
}
