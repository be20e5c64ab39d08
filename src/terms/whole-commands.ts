import { CommandEnds } from "../input/command-ends.js";
import { ChunkQueue } from "../input/queue.js";

const CLOSE = ")".charCodeAt(0);

/** Takes a proof in chunks of any size, and gives it out in whole commands, as `Check.advance` needs it. */
export class WholeCommands {
  readonly source: ChunkQueue;
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private readonly ends = new CommandEnds();

  /** A command of more than `maxBytes` is given out unfinished: the reader then stops at its limit on memory. */
  constructor(
    name: string,
    private readonly maxBytes: number,
  ) {
    this.source = new ChunkQueue(name);
  }

  /** Whether there is more to read now. The chunk is copied. */
  push(chunk: Uint8Array): boolean {
    let end = 0;
    // A stray token waits for what follows it, by which the error tells what kind of file this is.
    this.ends.scan(chunk, (found) => (end = chunk[found - 1] === CLOSE ? found : end));
    if (end > 0) {
      this.held.push(new Uint8Array(chunk.subarray(0, end)));
      this.release();
    }
    this.held.push(new Uint8Array(chunk.subarray(end)));
    this.heldBytes += chunk.length - end;
    if (this.heldBytes > this.maxBytes) this.release();
    return !this.source.isDry;
  }

  /** Gives out what is held, whole or not. */
  release(): void {
    for (const chunk of this.held) this.source.push(chunk);
    this.held = [];
    this.heldBytes = 0;
  }
}
