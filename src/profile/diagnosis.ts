// Reads a profile, and says in plain words what made the run slow.
import type { Diagnosis, Profile, QuantifierRow, SearchProfile } from "./profile.js";

type Facts = Omit<Profile, "diagnosis">;
type Finding = Omit<Diagnosis, "time">;

const CORE = "reading, clauses and equality";
const QUANTIFIERS = "quantifiers";
/** Fewer instances than this are no burden, nor five times as many that are spread over many quantifiers. */
const MANY_INSTANCES = 500;
const MANY_CONFLICTS = 500;
/** The share of all instances, or of the time, that makes one quantifier or one theory the culprit. */
const LIONS_SHARE = 0.4;
/** Parts of the time up to this are not listed. */
const LEAST_SHARE = 0.02;
const QUICK_SECONDS = 1;

const THEORY_ADVICE: Record<string, string> = {
  arithmetic:
    "Look for products of unknowns, and for div or mod. Move each such fact into a small lemma of its own, and give the bounds of its variables.",
  arrays:
    "Look for long chains of store, and for equalities between whole arrays. Assert what the few cells that matter hold.",
  datatypes: "Assert which constructor a value has where that is known, so that fewer cases are tried.",
};
const SPLIT = "Split the goal, with intermediate assertions or lemmas, so that each query has fewer cases.";

const figure = (count: number): string => Math.round(count).toLocaleString("en");
const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function diagnose(profile: Facts): Diagnosis {
  const time = timeByPart(profile);
  return { ...findCause(profile, time), time };
}

/** The longest first. What no theory took is the core's. */
function timeByPart({ searches, seconds }: Facts): Diagnosis["time"] {
  const parts = new Map<string, number>();
  for (const search of searches) {
    for (const [part, own] of Object.entries(search.theorySeconds))
      parts.set(part, (parts.get(part) ?? 0) + own);
  }
  const inTheories = [...parts.values()].reduce((sum, own) => sum + own, 0);
  const total = Math.max(seconds, inTheories, Number.EPSILON);
  return [...parts.set(CORE, total - inTheories)]
    .map(([part, own]) => ({ part, share: Math.round((100 * own) / total) / 100 }))
    .filter(({ share }) => share > LEAST_SHARE)
    .sort((a, b) => b.share - a.share);
}

function findCause(profile: Facts, time: Diagnosis["time"]): Finding {
  const { answer, cause, seconds, searches } = profile;
  const [search] = searches;
  if (!search) return { cause: "none", finding: "The run ended before any search began.", advice: [] };
  const busiest = time.find(({ part }) => part !== CORE && part !== QUANTIFIERS);
  const theory =
    busiest && busiest.share >= LIONS_SHARE && seconds >= QUICK_SECONDS ? inTheory(busiest) : undefined;
  const found = theory ?? inLoop(search) ?? inFlood(search);
  if (found) return found;
  if (answer !== "unknown" && seconds < QUICK_SECONDS)
    return { cause: "none", finding: "Nothing held this query up.", advice: [] };
  if (cause === "incomplete") {
    return {
      cause: "no-instance",
      finding:
        "The triggers ran out of matches, and the query was still not refuted. It may well be satisfiable.",
      advice: [
        "Check that the goal is true: the Model tab shows a candidate counterexample.",
        "If it is, find the axiom that should prove it in the table, which says why a trigger never fired. Mention the missing term in an assertion.",
      ],
    };
  }
  const { decisions, conflicts, instances } = search.totals;
  if (conflicts < MANY_CONFLICTS) {
    return {
      cause: "size",
      finding: `No loop, flood or theory stands out. The query has ${figure(search.quantifiers.length)} quantifiers, and the search had made only ${figure(instances)} instances and ${figure(conflicts)} conflicts.`,
      advice: [
        "Allow more time, or have the verifier leave out the definitions that this goal does not need.",
      ],
    };
  }
  return {
    cause: "cases",
    finding: `No quantifier or theory stands out. The search went through many cases: ${figure(decisions)} decisions and ${figure(conflicts)} conflicts.`,
    advice: [SPLIT, "The conflict tree shows the decisions that it kept coming back to."],
  };
}

const inTheory = ({ part, share }: Diagnosis["time"][number]): Finding => ({
  cause: "theory",
  finding: `One theory is to blame: ${part} took ${percent(share)} of the time.`,
  advice: [THEORY_ADVICE[part] ?? `Move the facts about ${part} into small lemmas of their own.`, SPLIT],
});

const shareOf = (rows: readonly QuantifierRow[], { totals }: SearchProfile): number =>
  rows.reduce((sum, { instances }) => sum + instances, 0) / totals.instances;

/** A loop is to blame only if much of the work hangs on it. */
function inLoop(search: SearchProfile): Finding | undefined {
  for (const { steps, turns } of search.loops) {
    const nodes = search.instances.filter(({ id }) => steps.includes(id));
    const rows = [...new Set(nodes.map(({ quantifier }) => search.quantifiers[quantifier]))];
    const caused = Math.max(...nodes.map(({ cost }) => cost)) / search.totals.instances;
    if (Math.max(caused, shareOf(rows, search)) < LIONS_SHARE / 4) continue;
    return {
      cause: "loop",
      finding: `A matching loop runs through ${rows.map(({ name }) => name).join(", ")}: each instance makes a larger term that fires the next, ${figure(turns)} times over.`,
      advice: [
        `Give ${rows[0].name} a trigger that its own instances do not match. It now fires on ${nodes[0].trigger}.`,
        "Or add a second pattern that bounds it, such as a fuel argument, or give it a greater :weight.",
      ],
    };
  }
  return undefined;
}

function inFlood(search: SearchProfile): Finding | undefined {
  const { instances, conflicts } = search.totals;
  if (instances < MANY_INSTANCES || instances < conflicts) return undefined;
  const ranked = search.quantifiers.toSorted((a, b) => b.instances - a.instances);
  const count = [1, 2].find((n) => shareOf(ranked.slice(0, n), search) >= LIONS_SHARE) ?? 3;
  if (count > 2 && instances < 5 * MANY_INSTANCES) return undefined;
  const rows = ranked.slice(0, count);
  const [first] = rows;
  const patterns = first.triggers[0]?.patterns ?? [];
  const narrow =
    patterns.length > 1
      ? `${first.name} has a trigger of ${patterns.length} patterns, which fires on every combination of their matches. Make them share variables, or use one pattern.`
      : `Give ${first.name} a narrower trigger${patterns.length > 0 ? ` than ${patterns[0]}` : ""}.`;
  return {
    cause: "flood",
    finding: `There is a flood of instances: ${figure(instances)}, of which ${percent(shareOf(rows, search))} are of ${rows.map(({ name }) => name).join(", ")}.`,
    advice: [
      narrow,
      "Hide the definitions that this goal does not need. The overview shows which quantifiers feed these.",
      SPLIT,
    ],
  };
}
