// Gathers what became of each check, and groups the checks into methods.
import { type BundleFiles, type CheckRecord, type Finding, recordsOf } from "../input/bundle.js";
import type { BundleOnlooker } from "../input/bundle-verdict.js";
import type {
  About,
  BundleProblem,
  BundleReport,
  Method,
  MethodCheck,
  NamedCheck,
} from "../results/bundle.js";
import { STATUSES, worstOf } from "./selection.js";
import { type SourceName, sourceNameOf } from "./source-names.js";
import { isVacuous } from "./vacuity.js";

/** A finding as plain data, which can leave a thread. */
export interface Sighting extends MethodCheck, Pick<Finding, "about" | "isDisputed"> {}

/** Nothing for another caller's check, or for damage to a whole conversation, which comes with the problems. */
export function sightingOf(finding: Finding): Sighting | undefined {
  const { conversation, check, name, answer, status, about, isDisputed } = finding;
  if (status === "elsewhere" || check === undefined) return undefined;
  return {
    conversation,
    check,
    name,
    answer,
    status,
    about,
    isDisputed,
    vacuous: isVacuous(finding) || undefined,
  };
}

export class Tally {
  private readonly methods = new Map<string, Method>();
  private last?: { given: string; source: SourceName };
  private readonly disputed: NamedCheck[] = [];
  private readonly horn: NamedCheck[] = [];

  /** For a check that runs on this thread alone. */
  get onlooker(): Pick<BundleOnlooker, "found" | "report"> {
    const found = (finding: Finding): void => {
      const sighting = sightingOf(finding);
      if (sighting) this.add(sighting);
    };
    return { found, report: this.report };
  }

  /** In any order. */
  add({ conversation, check, name, answer, status, about, isDisputed, vacuous }: Sighting): void {
    const { file, line, horn } = aboutOf(about);
    if (isDisputed) this.disputed.push({ conversation, check, name });
    if (horn) this.horn.push({ conversation, check, name });
    const source = name
      ? this.sourceNameOf(name)
      : { name: `conversation ${conversation}`, key: conversation };
    const key = JSON.stringify([Boolean(name), source.key, file, line]);
    if (!this.methods.has(key)) this.methods.set(key, { name: source.name, file, line, status, checks: [] });
    const method = this.methods.get(key)!;
    const worst = horn ? worstOf([{ status }, { status: "uncertified" }]) : status;
    method.checks.push({ conversation, check, name, answer, status: worst, ...(vacuous && { vacuous }) });
  }

  /** Call it once, at the end. */
  readonly report = (problems: readonly BundleProblem[], files: BundleFiles): BundleReport => {
    this.addDamage(
      problems.filter(({ check }) => check === undefined),
      files,
    );
    const methods = [...this.methods.values()];
    for (const method of methods) {
      method.status = worstOf(method.checks.sort(byPlace));
      // After a failure, Boogie asks again with that error ruled out, and the goal is no longer the last assertion.
      const failure = method.checks.findIndex(({ answer }) => answer !== "unsat");
      if (failure >= 0) for (const check of method.checks.slice(failure + 1)) delete check.vacuous;
    }
    const rank = ({ status }: Method): number => STATUSES.indexOf(status);
    methods.sort((a, b) => rank(a) - rank(b) || byPlace(a.checks[0], b.checks[0]));
    return { disputed: this.disputed.sort(byPlace), horn: this.horn.sort(byPlace), methods };
  };

  /** The checks of one name mostly come in a row. */
  private sourceNameOf(given: string): SourceName {
    if (this.last?.given !== given) this.last = { given, source: sourceNameOf(given) };
    return this.last.source;
  }

  /** The checks that damage has cut off share in it, or their methods would pass on the earlier ones. */
  private addDamage(damage: readonly BundleProblem[], files: BundleFiles): void {
    if (damage.length === 0) return;
    const seen = new Set([...this.methods.values()].flatMap(({ checks }) => checks.map(idOf)));
    for (const { conversation, status } of damage) {
      this.add({ conversation, status });
      for (const [index, record] of recordsIfAny(files, conversation).entries()) {
        const sighting = { conversation, check: index + 1, ...record, status };
        if (!seen.has(idOf(sighting))) this.add(sighting);
      }
    }
  }
}

export const idOf = ({ conversation, check }: NamedCheck): string => `${check} ${conversation}`;

const byPlace = (a: NamedCheck, b: NamedCheck): number =>
  a.conversation === b.conversation
    ? (a.check ?? Infinity) - (b.check ?? Infinity)
    : a.conversation < b.conversation
      ? -1
      : 1;

/** A record may come from a stranger. */
export function aboutOf(about: unknown): About {
  const { file, line, horn }: About = Object(about);
  const hasFile = typeof file === "string";
  return {
    file: hasFile ? file : undefined,
    line: hasFile && Number.isInteger(line) ? line : undefined,
    horn,
  };
}

function recordsIfAny(files: BundleFiles, conversation: string): CheckRecord[] {
  try {
    return recordsOf(files, conversation);
  } catch {
    return [];
  }
}
