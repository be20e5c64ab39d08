// What every form of the report says.
import { formatResult, printable } from "../explain/format.js";
import { counted } from "../explain/words.js";
import type { BundleResult, Method, MethodCheck } from "../results/bundle.js";
import { countsOf } from "./selection.js";
import { sourceNameOf } from "./source-names.js";
import { idOf } from "./tally.js";

export const placeOf = ({ file, line }: Method): string | undefined =>
  line === undefined ? file : `${file}:${line}`;

export const titleOf = (method: Method): string =>
  printable(method.file === undefined ? method.name : `${method.name} (${placeOf(method)})`);

/** What is said of one check. */
export interface Remark {
  readonly headline: string;
  /** Whole lines, or nothing. */
  readonly details: string;
}

/** Gives the remarks on a method: one for each check that is not valid, or whose proof is suspect. */
export function remarksIn({ problems, disputed }: BundleResult): (method: Method) => Remark[] {
  const problemsById = new Map(problems.map((problem) => [idOf(problem), problem]));
  const disputedIds = new Set(disputed.map(idOf));
  const remarkOn = (check: MethodCheck, method: Method): Remark | [] => {
    const [problem, isDisputed] = [problemsById.get(idOf(check)), disputedIds.has(idOf(check))];
    if (check.vacuous)
      return { headline: printable(`warning: ${describe(check)} is proved without its goal`), details: "" };
    if (check.status === "valid" && !isDisputed && check.answer !== "unknown") return [];
    const hasProof = isDisputed || check.status === "valid";
    const why = hasProof
      ? ` was answered ${check.answer}, but has a valid proof`
      : reasonFor(check, !problem);
    const label = isDisputed ? "warning: " : check.status === method.status ? "" : `${check.status}: `;
    return {
      headline: printable(label + describe(check) + why),
      details: formatResult({ verdict: "error", failure: problem?.failure, trusted: problem?.trusted }),
    };
  };
  return (method) => method.checks.flatMap((check) => remarkOn(check, method));
}

function describe({ conversation, check, name }: MethodCheck): string {
  if (check === undefined) return "the conversation is not whole";
  const part = name && sourceNameOf(name).part;
  return `check ${check} of ${conversation}${part ? ` (${part})` : ""}`;
}

function reasonFor({ status, answer }: MethodCheck, hasNoProblem: boolean): string {
  const answered = answer ? `, answered ${answer}` : ", never answered";
  if (status === "uncertified") return `, a Horn query${answered}`;
  if (status === "unproved" && answer === "unsat") return `${answered}, but has no proof`;
  if (status === "unproved" || status === "unclaimed") return answered;
  return hasNoProblem ? ", which was not reached" : "";
}

export const formatRemarks = (remarks: readonly Remark[]): string =>
  remarks.map(({ headline, details }) => `${headline}\n${indented(details)}`).join("");

export const indented = (lines: string): string => lines.replace(/^(?=.)/gm, "  ");

export const HORN_NOTE =
  "Horn queries are not certified: there sat claims that the program is safe, and a proof can only show unsat.";

const VACUITY_NOTE =
  "A proof that does without its goal shows that the verifier's axioms contradict each other, and says nothing of the program.";

export const hasVacuousProof = ({ checks }: Method): boolean => checks.some(({ vacuous }) => vacuous);

export const notesOn = ({ horn, methods }: BundleResult): string[] => [
  ...(horn.length > 0 ? [HORN_NOTE] : []),
  ...(methods.some(hasVacuousProof) ? [VACUITY_NOTE] : []),
];

export const countOfMethods = (methods: readonly Method[]): string =>
  `${counted(methods.length, "method")}: ${countsOf(methods)
    .map(([status, count]) => `${count} ${status}`)
    .join(", ")}`;

/** What the verdict is about, in one line. */
export function summaryOf(result: BundleResult): string {
  const { verdict, conversations, checks, valid, unclaimed, shard, problems, horn } = result;
  const uncertified =
    horn.length > 0 ? `; not certified: ${horn.length} Horn quer${horn.length > 1 ? "ies" : "y"}` : "";
  if (verdict === "incomplete" && problems.length === 0)
    return conversations > 0 ? `no check was answered unsat${uncertified}` : "the bundle has no check";
  const part = shard === undefined ? "" : `only part ${shard}: `;
  const rest = unclaimed > 0 ? `; not covered: ${counted(unclaimed, "check")} not answered unsat` : "";
  return `${part}${valid} of ${counted(checks - unclaimed, "check")} proved, in ${counted(conversations, "conversation")}${rest}${uncertified}`;
}
