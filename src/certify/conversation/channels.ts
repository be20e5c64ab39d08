import { openSync, statSync } from "node:fs";
import { refuse } from "../../checker/kernel/refusal.js";
import { fromBytes } from "../../input/text.js";
import { unquoted } from "../literals.js";

/** The files behind `:regular-output-channel` and `:diagnostic-output-channel`, by the literal that names each. */
export class Channels {
  private readonly descriptors: Map<string, number>;

  constructor(standardOutput = 1) {
    this.descriptors = new Map([
      ['"stdout"', standardOutput],
      ['"stderr"', 2],
    ]);
  }

  /** A query may come from a stranger, so it can add to no file that holds something already. */
  open(literal: string): number {
    if (this.descriptors.has(literal)) return this.descriptors.get(literal)!;
    const path = fromBytes(unquoted(literal));
    let descriptor;
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (!existing?.isFile() || existing.size === 0) descriptor = openSync(path, "a");
    } catch (error) {
      refuse(`${literal} cannot be written: ${(error as Error).message.split(",")[0]}`);
    }
    if (descriptor === undefined) refuse(`${literal} is not empty: an output channel needs a new file`);
    this.descriptors.set(literal, descriptor);
    return descriptor;
  }
}
