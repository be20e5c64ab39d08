import type { Trail } from "../backtrack/trail.js";
import type { AlgorithmClass } from "./algorithm.js";
import { AutoMatcher } from "./auto.js";
import { CodeTreeMatcher } from "./code-tree/code-tree.js";
import { IncrementalMatcher } from "./incremental.js";
import type { MatchedGraph, Matcher, MatcherName } from "./matcher.js";
import type { ConjunctiveQuery } from "./query.js";
import { RelationalMatcher } from "./relational/generic-join.js";
import { Router } from "./router.js";
import { SimplifyMatcher } from "./simplify.js";
import { FlatMatcher } from "./subtrigger/flat.js";
import { SubtriggerMatcher } from "./subtrigger/subtrigger.js";

/** Most matchers recurse once per argument. A trigger with more goes to `simplify`, which loops over them. */
const MAX_ARGUMENTS = 250;

const ALGORITHMS: Record<MatcherName, AlgorithmClass> = {
  auto: AutoMatcher,
  simplify: SimplifyMatcher,
  subtrigger: SubtriggerMatcher,
  flat: FlatMatcher,
  "code-tree": CodeTreeMatcher,
  relational: RelationalMatcher,
};

/** `poll` is called every few thousand steps. It may throw to stop the work, which ends the matcher's use. */
export function createMatcher(
  name: MatcherName,
  graph: MatchedGraph,
  trail: Trail,
  poll: () => void,
): Matcher {
  const choose = (query: ConjunctiveQuery): AlgorithmClass => {
    const argumentCount = query.atoms.reduce((sum, atom) => sum + atom.args.length, 0);
    return argumentCount > MAX_ARGUMENTS ? SimplifyMatcher : ALGORITHMS[name];
  };
  return new IncrementalMatcher(
    graph,
    trail,
    poll,
    (database, reporter) => new Router(database, reporter, choose),
  );
}
