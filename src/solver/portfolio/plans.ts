// Which searches take turns at a check that is solved from nothing.
import type { AnnotatedQuery } from "../../terms/query.js";
import { isDisjunctiveSystem } from "../arithmetic/shape.js";
import { Attempt, type AttemptOptions, type Task } from "./member.js";
import { EagerAttempt } from "./procedure.js";
import { isAboutWords } from "../bitvectors/eager.js";
import { type Deadline } from "../deadline.js";
import type { Entrant } from "./turns.js";
import type { Batch, Traits } from "../premises.js";
import { groundEntrants } from "../preprocess/entrants.js";
import { preprocess, type Preprocessed } from "../preprocess/preprocess.js";
import { STRATEGIES, type Strategy, styleOf } from "./strategies.js";
import type { SearchStyle } from "../search.js";
import { SIMPLIFIERS } from "../theories.js";
import { heuristics } from "../heuristics.js";

export interface EntrantOptions extends AttemptOptions {
  /** The ways of choosing quantifier instances that take turns. */
  readonly strategies?: readonly Strategy[];
  /** For a query without quantifiers; see `SearchStyle`. */
  readonly selective?: boolean;
  /** For a query without quantifiers: whether it is simplified first. By default it is, unless it is easy. */
  readonly preprocess?: boolean;
  /** This is one of `count` runs side by side, and tries only its own part of the ways to search. From 0. */
  readonly job?: { readonly index: number; readonly count: number };
}

/** More jobs than this would repeat each other's work. */
export const MAX_JOBS = STRATEGIES.length;

/** `whole` gives all the premises. It is not called before a search has its first turn. */
export function freshEntrants(
  query: AnnotatedQuery,
  whole: () => Batch,
  { isQuantified, hasTriggers }: Traits,
  options: EntrantOptions,
  deadline: Deadline,
): Entrant<Attempt>[] {
  const { strategies = STRATEGIES, job = { index: 0, count: 1 } } = options;
  const task: Task = { options, deadline, premises: () => whole().premises };
  const loaded = (attempt: Attempt, simplified?: Preprocessed): Attempt => {
    if (simplified) attempt.addSimplified(simplified);
    else attempt.add(whole().premises);
    return attempt;
  };
  if (isQuantified) {
    return strategies
      .filter((_, i) => i % job.count === job.index % strategies.length)
      .slice(0, options.instantiate === false ? 1 : undefined)
      .map((strategy) => ({
        share: strategy.share * (hasTriggers ? (strategy.trust ?? 1) : 1),
        firstTurn: hasTriggers && strategy.trust ? heuristics.portfolio.trustedTurn : undefined,
        start: () => loaded(new Attempt(query, task, styleOf(strategy), strategy)),
      }));
  }
  const hasWords = (): boolean => isAboutWords(query.terms, whole().operators);
  const start = (simplified?: Preprocessed): Attempt => {
    const style = groundStyle(job.index, options.selective ?? wantsSelection(query, whole()));
    return loaded(new (hasWords() ? EagerAttempt : Attempt)(query, task, style), simplified);
  };
  const simplify = (): Preprocessed | undefined =>
    hasWords() ? undefined : preprocess(query, whole().premises, deadline, SIMPLIFIERS);
  return groundEntrants(simplify, start, options.preprocess);
}

/** Of a recursive function, only the calls on a branch that is taken should be unfolded. */
const wantsSelection = ({ terms }: AnnotatedQuery, { recurses, operators }: Batch): boolean =>
  recurses || isDisjunctiveSystem(terms, operators);

/** The first suits most queries. The others are for further jobs. */
function groundStyle(job: number, selective: boolean): SearchStyle {
  if (job === 0) return { selective };
  return job === 1 ? { selective: !selective, restartUnit: 30 } : { selective: true, branching: "goal" };
}
