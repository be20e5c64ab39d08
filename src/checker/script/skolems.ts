import { refuse } from "../kernel/refusal.js";
import { Op } from "../kernel/symbols.js";
import type { Term, Terms } from "../kernel/terms.js";

/**
 * Refuses `steps` unless each Skolem symbol that it introduces occurs in it once and no more, counted in the
 * tree that the graph stands for. The query cannot hold one at all, since it is read before any is declared.
 */
export function checkSkolemsAreFresh(terms: Terms, steps: Term): void {
  // How often each node occurs, up to 2. Parents have greater handles, so a count is complete by its turn.
  terms.budget.claim(steps + 1);
  const counts = new Uint8Array(steps + 1);
  counts[steps] = 1;
  const introduced = new Set<Op>();
  const mentions = new Map<Op, number>();
  for (let term = steps; term > 0; term--) {
    if (counts[term] === 0) continue;
    for (const arg of terms.args(term)) counts[arg] = Math.min(2, counts[arg] + counts[term]);
    let op = terms.op(term);
    if (op === Op.SkolemSymbol) introduced.add((op = terms.index(term)));
    mentions.set(op, (mentions.get(op) ?? 0) + counts[term]);
  }
  terms.budget.claim(-steps - 1);
  for (const op of introduced) {
    if (mentions.get(op) !== 1) refuse(`the Skolem symbol ${terms.symbols[op].name} is used more than once`);
  }
}
