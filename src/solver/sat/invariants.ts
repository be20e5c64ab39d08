import { invariant } from "../debug.js";
import { type Clause, GLUE, LITERALS, SIZE, TRANSIENT } from "./clauses.js";
import type { Propagator } from "./propagator.js";

/** What holds whenever unit propagation has come to a fixpoint without a conflict. */
export function checkInvariants(sat: Propagator): void {
  checkTrail(sat);
  checkClauses(sat);
}

const literalsOf = ({ clauses: { arena } }: Propagator, clause: Clause): Int32Array =>
  arena.subarray(clause + LITERALS, clause + LITERALS + arena[clause + SIZE]);

function checkTrail(sat: Propagator): void {
  const { values, levels, reasons } = sat;
  const replayed = new Int8Array(2 * sat.variables);
  let level = 0;
  sat.trail.subarray(0, sat.trailSize).forEach((literal, at) => {
    while (level < sat.level && sat.levelStart(level + 1) <= at) level++;
    invariant(levels[literal >> 1] === level, "a variable has the level of its place on the trail");
    const reason = reasons[literal >> 1];
    const open = reason < 0 ? [literal] : literalsOf(sat, reason).filter((other) => replayed[other] >= 0);
    invariant(open.length === 1 && open[0] === literal, "a reason is unit where its literal is on the trail");
    replayed[literal] = 1;
    replayed[literal ^ 1] = -1;
  });
  const agree = replayed.every((value, literal) => value === values[literal]);
  invariant(agree, "the true literals are those on the trail");
}

function checkClauses(sat: Propagator): void {
  const { clauses, values } = sat;
  const { arena, lists, watches } = clauses;
  let missing = 0;
  for (let clause = 0; clause < clauses.size; clause = clauses.next(clause)) {
    if (arena[clause + GLUE] === TRANSIENT) continue;
    // A true literal weighs as much as two open ones.
    const weight = literalsOf(sat, clause).reduce((sum, literal) => sum + values[literal] + 1, 0);
    invariant(weight >= 2, "no clause is unit or false");
    if (arena[clause + SIZE] >= 2) missing += 2;
  }
  for (let literal = 0; literal < 2 * sat.variables; literal++) {
    for (let at = lists[3 * literal]; at < lists[3 * literal + 1]; at += 2) {
      const clause = Math.max(watches[at + 1], ~watches[at + 1]);
      const isFirst = arena[clause + LITERALS] === literal || arena[clause + LITERALS + 1] === literal;
      invariant(isFirst, "a clause is watched by its first two literals");
      if (arena[clause + GLUE] !== TRANSIENT) missing--;
    }
  }
  invariant(missing === 0, "each clause has two watches");
}
