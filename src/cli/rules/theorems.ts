// check-rules on a query and its proof, or on a bundle of them: a Coq theorem for each.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { writing } from "../../certify/atomic-file.js";
import type { RuleSet } from "../../checker/check.js";
import { formatProblem, titleOf } from "../../explain/bundle.js";
import { describeError } from "../../explain/explain.js";
import { explainLate } from "../../explain/onlooker.js";
import { counted } from "../../explain/words.js";
import { develop, type Development } from "../../export/coq/development.js";
import { type File, proveTheorem, type Theorem, theoremFile, theoremOf } from "../../export/coq/theorem.js";
import {
  conversationsIn,
  type Finding,
  findingsIn,
  pathIn,
  proofsOf,
  TRANSCRIPT_FILE,
} from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { problemOf } from "../../input/bundle-verdict.js";
import type { Opened } from "../../input/pair.js";
import { fromBytes } from "../../input/text.js";
import { makeFolder } from "../../system/folders.js";
import { reportOn } from "./lemmas.js";
import { Status, type Flags, interruptibly, outputFor, print, save, Abort } from "./run.js";

/** The export takes some 200 bytes of memory for each byte of a proof, and Coq over ten seconds for each megabyte. */
const MOST_MEGABYTES = 32;
/** Of Coq's message, which starts with every name that is in scope. */
const MOST_LINES = 12;

const STATUSES = { invalid: Status.Unproved, error: Status.Error, limit: Status.Limit };

export function wholeFile(input: Opened): File {
  const chunks: Uint8Array[] = [];
  const buffer = new Uint8Array(1 << 16);
  try {
    for (let length, size = 0; (length = input.read(buffer)) > 0; chunks.push(buffer.slice(0, length)))
      if ((size += length) > MOST_MEGABYTES * 2 ** 20)
        throw new Abort(`${input.name}: a file of over ${MOST_MEGABYTES} MB is not exported\n`, Status.Limit);
  } finally {
    input.close?.();
  }
  return { name: input.name, bytes: Buffer.concat(chunks) };
}

interface Report {
  readonly status: Status;
  /** What is wrong, if anything. */
  readonly details: readonly string[];
}

interface Setting {
  readonly set: RuleSet;
  readonly development: Development;
  readonly flags: Flags;
}

export async function checkTheorem(set: RuleSet, query: File, proof: File, flags: Flags): Promise<Status> {
  const setting = { set, development: develop(set), flags };
  const theorem = theoremOf(set, setting.development, query, proof, flags.check);
  if ("error" in theorem) throw new Abort(describeError(theorem.error, theorem), STATUSES[theorem.word]);
  const report = await settle(setting, theorem, proof.name, flags.coq);
  show(flags, report, `${query.name} has no model`);
  return report.status;
}

export async function checkBundle(set: RuleSet, folder: string, flags: Flags): Promise<Status> {
  const setting = { set, development: develop(set), flags };
  const files = bundleAt(folder);
  await files.load?.();
  const conversations = conversationsIn(files);
  const { coq, claimed, jobs = availableParallelism() } = flags;
  if (coq !== undefined) writing(coq, () => makeFolder(coq));
  const statuses: Status[] = [];
  const checks: Finding[] = [];
  let unclaimed = 0;
  for (const conversation of conversations) {
    for (const finding of findingsIn(files, set, conversation, { claimed })) {
      const { status, check, name } = finding;
      if (status === "unclaimed") unclaimed++;
      else if (status === "valid" || status === "incomplete")
        checks.push({ conversation, check, name, status });
      else {
        const problem = await problemOf(finding, explainLate);
        print(1, ...formatProblem(problem).trimEnd().split("\n"));
        statuses.push(status === "error" || status === "limit" ? STATUSES[status] : Status.Unproved);
      }
    }
  }

  const reportFor = async ({ conversation, check }: Finding): Promise<Report> => {
    const paths = [pathIn(conversation, TRANSCRIPT_FILE), proofsOf(files, conversation).of(check!)!];
    const [query, proof] = paths.map((path) => wholeFile(files.open(path)));
    const theorem = theoremOf(set, setting.development, query, proof, check);
    if ("error" in theorem)
      return { status: STATUSES[theorem.word], details: linesOf(describeError(theorem.error, theorem)) };
    // Conversations are numbered, since two of their names could be spelled alike in the name of a Coq file.
    const name = `Check_${conversations.indexOf(conversation) + 1}_${check}.v`;
    return settle(setting, theorem, proof.name, coq === undefined ? undefined : join(coq, name));
  };
  const work = async (): Promise<void> => {
    for (let finding; (finding = checks.shift());) {
      const report = await reportFor(finding).catch((error) => {
        if (error instanceof Abort && error.status === Status.Limit)
          return { status: Status.Limit, details: linesOf(error.message) };
        checks.length = 0;
        throw error;
      });
      show(flags, report, titleOf(finding));
      statuses.push(report.status);
    }
  };
  await Promise.all(Array.from({ length: Math.min(Math.ceil(jobs), checks.length) }, work));

  const done = statuses.filter((status) => status === Status.Sound).length;
  const rest = unclaimed > 0 ? `; not covered: ${counted(unclaimed, "check")} not answered unsat` : "";
  print(
    1,
    `${done} of ${counted(statuses.length, "check")} ${flags.prove ? "proved in Coq" : "written"}${rest}`,
  );
  if (statuses.length === 0) return Status.Unproved;
  return (
    [Status.Unproved, Status.Error, Status.Limit].find((status) => statuses.includes(status)) ?? Status.Sound
  );
}

/** Writes the theorem to `path`, if there is one, and proves it if that is asked for. */
async function settle(
  { set, development, flags }: Setting,
  theorem: Theorem,
  proof: string,
  path?: string,
): Promise<Report> {
  if (path !== undefined) save(path, theoremFile(theorem));
  const objection = flags.prove
    ? await interruptibly(flags.timeout, (signal) => proveTheorem(theorem, signal))
    : undefined;
  if (objection && "rules" in objection) {
    const details = [...objection.rules].flatMap(([rule, reason]) =>
      reportOn(set, development, rule, reason),
    );
    return { status: Status.Unproved, details };
  }
  if (objection) {
    const where =
      objection.line > 0 ? `${proof}:${objection.line}: Coq rejects this step:` : "Coq rejects the theorem:";
    return {
      status: Status.Unproved,
      details: [
        where,
        ...linesOf(fromBytes(objection.message))
          .slice(-MOST_LINES)
          .map((line) => `  ${line}`),
      ],
    };
  }
  const details = theorem.premises.map(
    ({ text, line }) => `${proof}:${line}: it holds only under the premise ${text}`,
  );
  return { status: details.length === 0 ? Status.Sound : Status.Unproved, details };
}

const linesOf = (text: string): string[] => text.trimEnd().split("\n");

function show(flags: Flags, { status, details }: Report, title: string): void {
  const word = status !== Status.Sound ? "FAILED " : flags.prove ? "proved " : "written";
  print(outputFor(flags), `${word} ${title}`, ...details.map((line) => `        ${line}`));
}
