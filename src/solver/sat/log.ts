import type { Proof, ProofBuilder } from "../proof/builder.js";
import type { ProofNode } from "../proof/node.js";
import { IntStack } from "./buffers.js";
import type { Literal } from "./literal.js";

/** Proves clauses that were not learned, in one of two ways. `detail` tells apart the clauses of one source. */
export type Source = Refuter | Stater;

interface Provenance {
  /** The proof of the assertion that the clauses come from, if they do. */
  readonly assertion?: ProofNode;
  readonly origin?: unknown;
}

export interface Refuter extends Provenance {
  /** Proves `false`, with the negation of each of the clause's literals as a premise. */
  refute(proof: ProofBuilder, detail: number): Proof;
  /** Proves one literal from the negations of the others, if there is a shorter way than by contradiction. */
  derive?(proof: ProofBuilder, detail: number, literal: Literal): Proof | undefined;
}

export interface Stater extends Provenance {
  /** Proves the disjunction of the literals, from no premise. */
  state(proof: ProofBuilder, detail: number, literals: Literal[]): Proof;
}

export const isStater = (source?: Source): source is Stater => source !== undefined && "state" in source;

/** A clause's entry in the log. It outlives the clause. */
export type Entry = number;

/**
 * The hints from which a proof is built once the search is over. An entry is a run of integers:
 *
 *     given:    size  literals...  detail    literals that were false for good, and so left out...
 *     learned:  size  literals...  conflict  (literal, the entry that implied it)...
 */
export class ClauseLog {
  readonly data = new IntStack();
  private readonly starts = new IntStack();
  private readonly sources: (Source | undefined)[] = [];

  /** Opens an entry. What is pushed on `data` before the next one opens is its tail. */
  open(literals: Int32Array, size: number, source: Source | undefined, header: number): Entry {
    const { data } = this;
    this.starts.push(data.size);
    data.push(size);
    for (let i = 0; i < size; i++) data.push(literals[i]);
    data.push(header);
    return this.sources.push(source) - 1;
  }

  get size(): number {
    return this.starts.size;
  }

  /** Undefined for a learned clause. */
  source(entry: Entry): Source | undefined {
    return this.sources[entry];
  }

  literals(entry: Entry): Literal[] {
    return this.data.toArray(this.start(entry), this.header(entry)) as Literal[];
  }

  has(entry: Entry, literal: Literal): boolean {
    for (let at = this.start(entry), end = this.header(entry); at < end; at++)
      if (this.data.at(at) === literal) return true;
    return false;
  }

  /** The literals lie in `data` from here up to `header`. */
  start(entry: Entry): number {
    return this.starts.at(entry) + 1;
  }

  /** Where the detail or the conflict lies in `data`. The tail follows it, up to `end`. */
  header(entry: Entry): number {
    const start = this.starts.at(entry);
    return start + 1 + this.data.at(start);
  }

  end(entry: Entry): number {
    return entry + 1 < this.starts.size ? this.starts.at(entry + 1) : this.data.size;
  }
}
