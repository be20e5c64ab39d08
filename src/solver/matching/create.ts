import type { AlgorithmClass } from "./algorithm.js";
import { CodeTreeMatcher } from "./code-tree/code-tree.js";
import { IncrementalMatcher } from "./incremental.js";
import type { EGraphView, Matcher, MatcherName } from "./matcher.js";
import type { Query } from "./query.js";
import { RelationalMatcher } from "./relational/generic-join.js";
import { Router } from "./router.js";
import { SimplifyMatcher } from "./simplify.js";
import { FlatMatcher } from "./subtrigger/flat.js";
import { SubtriggerMatcher } from "./subtrigger/subtrigger.js";

/** Most matchers recurse once per argument. A trigger with more goes to `simplify`, which loops over them. */
const MAX_ARGUMENTS = 250;

/** From this many subpatterns side by side, backtracking may try all their combinations in vain. */
const MANY_SIBLINGS = 5;

/** Code trees are the fastest on ordinary triggers; generic join takes those on which they can blow up. */
function chooseByShape(query: Query): AlgorithmClass {
  const isApplication = (slot: number): boolean => query.atomIn(slot)?.ground === false;
  const isWide = query.atoms.some(({ args }) => args.filter(isApplication).length >= MANY_SIBLINGS);
  const isJoin = query.variableSlots.some(
    (slot) => query.atoms.filter(({ args }) => args.includes(slot)).length > 1,
  );
  return isWide || isJoin ? RelationalMatcher : CodeTreeMatcher;
}

const CHOICES: Record<MatcherName, (query: Query) => AlgorithmClass> = {
  auto: chooseByShape,
  simplify: () => SimplifyMatcher,
  subtrigger: () => SubtriggerMatcher,
  flat: () => FlatMatcher,
  "code-tree": () => CodeTreeMatcher,
  relational: () => RelationalMatcher,
};

/** `poll` is called every few thousand steps. It may throw to stop the work, which ends the matcher's use. */
export function createMatcher(name: MatcherName, graph: EGraphView, poll: () => void): Matcher {
  const choose = (query: Query): AlgorithmClass => {
    const argumentCount = query.atoms.reduce((sum, atom) => sum + atom.args.length, 0);
    return argumentCount > MAX_ARGUMENTS ? SimplifyMatcher : CHOICES[name](query);
  };
  return new IncrementalMatcher(graph, poll, (database, reporter) => new Router(database, reporter, choose));
}
