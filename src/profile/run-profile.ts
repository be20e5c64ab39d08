import { Counterexample } from "../certify/answers/counterexample.js";
import type { CheckSat } from "../certify/route/check-sat.js";
import { Deadline } from "../solver/deadline.js";
import { Instance } from "../solver/quantifiers/instances.js";
import type { Search } from "../solver/search.js";
import { diagnose } from "./diagnosis.js";
import type { Profile } from "./profile.js";
import { quantifiersIn } from "./quantifier-table.js";
import type { Recorder } from "./recorder.js";
import { summarize } from "./summary.js";
import { Wording } from "./wording.js";

const SHOWN_LABELS = 200;

/** The profile of one `check-sat` that has been answered. `samples` counts how often each label was under work. */
export function profileOf(
  name: string,
  checkSat: CheckSat,
  recorders: readonly Recorder[],
  samples: ReadonlyMap<string, number>,
): Profile {
  const { query, formula, solution } = checkSat;
  const wording = new Wording(query.scope);
  const written = formula === undefined ? [] : quantifiersIn(query, formula);
  const answered = ({ search }: Recorder): boolean => search !== undefined && search === solution.search;
  for (const { search } of recorders) if (search) search.deadline = new Deadline();
  const counterexample = Counterexample.of(checkSat);
  const facts: Omit<Profile, "diagnosis"> = {
    version: 1,
    query: name,
    answer: solution.answer,
    cause: solution.cause,
    reason: solution.reason && wording.name(solution.reason),
    seconds: checkSat.statistics().searchSeconds,
    labels: [...samples]
      .sort((a, b) => b[1] - a[1])
      .slice(0, SHOWN_LABELS)
      .map(([label, count]) => ({ name: wording.name(label), samples: count })),
    searches: recorders.map((recorder) =>
      summarize(recorder, wording, {
        written,
        used: answered(recorder) && checkSat.isRefuted ? usedIn(recorder.search!) : undefined,
        valueOf: answered(recorder) ? (term) => counterexample?.valueOf(term) : undefined,
      }),
    ),
  };
  return { ...facts, diagnosis: diagnose(facts) };
}

function usedIn(search: Search): Set<number> {
  const origins = search.refutation().origins();
  return new Set(origins.filter((origin) => origin instanceof Instance).map(({ id }) => id));
}
