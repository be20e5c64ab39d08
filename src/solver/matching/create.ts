import type { Algorithm, Reporter } from "./algorithm.js";
import { CodeTreeMatcher } from "./code-tree/code-tree.js";
import type { Database } from "./database.js";
import { IncrementalMatcher } from "./incremental.js";
import type { EGraphView, Matcher, MatcherName } from "./matcher.js";
import { RelationalMatcher } from "./relational/generic-join.js";
import { SimplifyMatcher } from "./simplify.js";
import { FlatMatcher } from "./subtrigger/flat.js";
import { SubtriggerMatcher } from "./subtrigger/subtrigger.js";

const ALGORITHMS: Record<MatcherName, new (database: Database, reporter: Reporter) => Algorithm> = {
  auto: CodeTreeMatcher,
  simplify: SimplifyMatcher,
  subtrigger: SubtriggerMatcher,
  flat: FlatMatcher,
  "code-tree": CodeTreeMatcher,
  relational: RelationalMatcher,
};

/** `poll` is called every few thousand steps. It may throw to stop the work, which ends the matcher's use. */
export function createMatcher(name: MatcherName, graph: EGraphView, poll: () => void): Matcher {
  return new IncrementalMatcher(
    graph,
    poll,
    (database, reporter) => new ALGORITHMS[name](database, reporter),
  );
}
