import { mix } from "../../checker/kernel/nodes.js";
import { heuristics } from "../heuristics.js";
import { type Clause, GLUE, LITERALS, NO_CLAUSE, SIZE, USED } from "./clauses.js";
import type { ClauseDatabase } from "./database.js";
import { type Literal, negate, NO_LITERAL, variableOf } from "./literal.js";

/**
 * Vivification (Luo and others, 2017): makes a learned clause's literals false one by one, and keeps only those that a
 * conflict needs. It tries the clauses of little glue that were used after conflict `since`, until it has made `budget`
 * propagations, and returns how many it shortened. Call it once settled. It works on top of the current decisions, and
 * comes back to them.
 */
export function vivify(database: ClauseDatabase, since: number, tried: Set<number>, budget: number): number {
  const { sat, blamed } = database;
  const base = sat.level;
  const phases = sat.phases.slice();
  const limit = sat.propagations + budget;
  const decisions: Literal[] = [];
  let shortened = 0;
  for (const { clause, literals } of schedule(database, since, tried)) {
    if (sat.propagations > limit) break;
    const before = sat.propagations;
    tried.add(fingerprint(literals));
    let shared = 0;
    while (base + shared < sat.level && decisions[shared] === literals[shared]) shared++;
    sat.backtrack(base + shared);
    decisions.length = shared;
    let implied = NO_LITERAL;
    for (const literal of literals) {
      if (sat.values[literal] < 0) continue;
      if (sat.values[literal] > 0) implied = literal;
      else {
        decisions.push(literal);
        sat.decide(negate(literal));
        sat.propagate();
      }
      if (implied !== NO_LITERAL || sat.conflict !== NO_CLAUSE) break;
    }
    database.poll(1 + ((sat.propagations - before) >> 3));
    const hasFailed = sat.conflict !== NO_CLAUSE;
    const conflict =
      implied !== NO_LITERAL ? sat.reasons[variableOf(implied)] : hasFailed ? sat.conflict : clause;
    if (implied !== NO_LITERAL && sat.levels[variableOf(implied)] <= base) continue;
    const log = database.blame(conflict, implied);
    if (blamed.size >= literals.length) {
      if (hasFailed) sat.backtrack(sat.level - 1);
      continue;
    }
    const entry = log();
    const { arena } = sat.clauses;
    const glue = Math.max(1, Math.min(arena[clause + GLUE], blamed.size - 1));
    const used = arena[clause + USED];
    sat.backtrack(base);
    database.remove(clause);
    tried.add(fingerprint(blamed.toArray()));
    const shorter = database.add(blamed.items, blamed.size, glue, entry);
    if (shorter !== NO_CLAUSE) sat.clauses.arena[shorter + USED] = used;
    shortened++;
    if (!database.settle()) return shortened;
  }
  sat.backtrack(base);
  sat.phases.set(phases);
  sat.collect();
  return shortened;
}

/** Knows a clause wherever it moves, and in whatever order its literals stand. A collision only skips a clause. */
function fingerprint(literals: readonly Literal[]): number {
  let sum = 0;
  for (const literal of literals) sum = (sum + mix(1, literal)) & 0x3fffffff;
  return sum;
}

/** The clauses to try. Common literals come first in each, so that neighbours in the list share decisions. */
function schedule(
  { sat }: ClauseDatabase,
  since: number,
  tried: Set<number>,
): { clause: Clause; literals: Literal[] }[] {
  const { clauses } = sat;
  const { arena } = clauses;
  const counts = new Int32Array(2 * sat.variables);
  const candidates = [];
  for (let clause = 0; clause < clauses.size; clause = clauses.next(clause)) {
    const glue = arena[clause + GLUE];
    const size = arena[clause + SIZE];
    if (glue < 1 || glue > heuristics.sat.middleGlue || size < 3 || arena[clause + USED] <= since) continue;
    const literals = Array.from(arena.subarray(clause + LITERALS, clause + LITERALS + size)) as Literal[];
    if (tried.has(fingerprint(literals))) continue;
    for (const literal of literals) counts[literal]++;
    candidates.push({ clause, literals });
  }
  const commonFirst = (a: Literal, b: Literal): number => counts[b] - counts[a] || a - b;
  for (const { literals } of candidates) literals.sort(commonFirst);
  return candidates.sort(({ literals: a }, { literals: b }) => {
    for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return commonFirst(a[i], b[i]);
    return a.length - b.length;
  });
}
