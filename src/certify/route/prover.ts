import type { Outcome } from "../../import/outcome.js";
import type { Deadline } from "../../solver/deadline.js";
import type { CheckSat } from "./check-sat.js";

export interface Prover {
  readonly name: string;
  /** Whatever it throws ends only its own turn, unless a file or a program of the user's is the cause. */
  prove(checkSat: CheckSat, deadline: Deadline): Outcome | Promise<Outcome>;
}

export interface Turn {
  readonly prover: Prover;
  /** Its part of the time that is left, against the shares of the later turns. With none it may use all. */
  readonly share?: number;
}

/**
 * Provers take their turns until one decides. One that comes again does so only if its time ran out before. A function
 * gives the turns anew for each check, from the seconds that their shares divide.
 */
export type Schedule = readonly Turn[] | ((seconds: number) => readonly Turn[]);

export const turnsOf = (schedule: Schedule, seconds: number): readonly Turn[] =>
  typeof schedule === "function" ? schedule(seconds) : schedule;
