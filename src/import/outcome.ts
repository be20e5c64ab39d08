import type { Sink } from "../solver/proof/output.js";
import type { Solution } from "../solver/solver.js";

/** What is worth telling however a prover ends. All text is bytes, one to a character. */
export interface Remarks {
  /** Warnings and notes for the user. */
  readonly notes: string[];
  readonly statistics: Record<string, number>;
  /** What another solver answered. */
  claimed?: "sat" | "unsat";
}

/** How a prover's turn ended, be it our solver or another. No prover is trusted. */
export interface Outcome extends Solution, Partial<Remarks> {
  /** Whether the proof has `trust` steps. */
  readonly hasHoles?: boolean;
  /** Whether a foreign proof is at fault, and not our time or our strength. */
  readonly isFaulty?: boolean;
}

/** Gives out a proof piece by piece, and returns its size in bytes. */
export type WriteProof = (sink: Sink) => number;

/** For a proof that is in memory. */
export const writerOf =
  (pieces: readonly string[]): WriteProof =>
  (sink) =>
    pieces.reduce((bytes, piece) => (sink(piece), bytes + piece.length), 0);

export function piecesOf(write: WriteProof): string[] {
  const pieces: string[] = [];
  write((piece) => pieces.push(piece));
  return pieces;
}
