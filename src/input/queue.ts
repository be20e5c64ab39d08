import type { Source } from "../checker/syntax/lexer.js";

/** Bytes, or text that has a byte to a character. */
type Chunk = Uint8Array | string;

/** A source in memory, which may be given more after it has run dry. It then lets go of what was read. */
export class ChunkQueue implements Source {
  private readonly chunks: Chunk[];
  private index = 0;
  private offset = 0;

  constructor(
    readonly name: string,
    chunks: readonly Chunk[] = [],
  ) {
    this.chunks = [...chunks];
  }

  get isDry(): boolean {
    return this.chunks.length === 0;
  }

  push(chunk: Chunk): void {
    this.chunks.push(chunk);
  }

  read(buffer: Uint8Array): number {
    let filled = 0;
    while (filled < buffer.length && this.index < this.chunks.length) {
      const chunk = this.chunks[this.index];
      const length = Math.min(buffer.length - filled, chunk.length - this.offset);
      if (typeof chunk !== "string") buffer.set(chunk.subarray(this.offset, this.offset + length), filled);
      else for (let i = 0; i < length; i++) buffer[filled + i] = chunk.charCodeAt(this.offset + i);
      filled += length;
      if ((this.offset += length) === chunk.length) [this.index, this.offset] = [this.index + 1, 0];
    }
    if (this.index === this.chunks.length) this.index = this.chunks.length = 0;
    return filled;
  }
}
