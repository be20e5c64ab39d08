import { Refusal } from "../../checker/kernel/refusal.js";
import { WORK_PER_SECOND } from "../deadline.js";
import type { Contender, Entrant } from "../portfolio/turns.js";
import type { Fact } from "../proof/node.js";
import type { Preprocessed } from "./preprocess.js";

/** About what it costs to simplify a middling query and load it again. */
const PLAIN_LEAD = WORK_PER_SECOND / 8;
const PLAIN_SHARE = 0.6;
const SIMPLIFIED_SHARE = 3;

/**
 * The searches for a query without quantifiers. The query as written has a short lead, and few turns after that: an
 * easy one is decided in less time than simplifying takes, and its proof is much shorter. `only` leaves one of the two.
 */
export function groundEntrants<T extends Contender & { add(facts: readonly Fact[]): void }>(
  simplify: () => Preprocessed | undefined,
  start: (simplified?: Preprocessed) => T,
  only?: boolean,
): Entrant<T>[] {
  let plain: T | undefined;
  const startPlain = (): T => (plain ??= start());
  const startSimplified = (): T => {
    const simplified = withinLimits(simplify);
    if (simplified?.isRewritten) return start(simplified);
    if (simplified) startPlain().add(simplified.facts);
    return startPlain();
  };
  if (only !== undefined) return [{ share: SIMPLIFIED_SHARE, start: only ? startSimplified : startPlain }];
  return [
    { share: PLAIN_SHARE, lead: PLAIN_LEAD, start: startPlain },
    { share: SIMPLIFIED_SHARE, start: startSimplified },
  ];
}

/** Putting in a constant's value can make a number too long to write, which the query may not need. */
function withinLimits(simplify: () => Preprocessed | undefined): Preprocessed | undefined {
  try {
    return simplify();
  } catch (error) {
    if (error instanceof Refusal && error.facts.limit === "digits") return undefined;
    throw error;
  }
}
