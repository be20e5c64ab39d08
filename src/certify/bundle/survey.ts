// What a bundle has and lacks, from the text of its transcripts alone.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { isPassive } from "../../checker/smtlib/script.js";
import {
  type CheckRecord,
  conversationsIn,
  pathIn,
  proofsOf,
  recordsOf,
  TRANSCRIPT_FILE,
} from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { commandsIn, isCheck } from "../../input/commands.js";
import { InputError } from "../../input/error.js";

export interface Entry {
  readonly conversation: string;
  /** Of the conversation among the bundle's. */
  readonly place: number;
  readonly check: number;
  readonly record?: CheckRecord;
  /** The path of its proof, which may be wrong. */
  readonly proof?: string;
  /** What it may share with an earlier form of itself, from the most telling to the least. */
  readonly likenesses: readonly string[];
}

export interface Survey {
  readonly entries: Entry[];
  /** One for each conversation that cannot be read. */
  readonly errors: InputError[];
}

/** Throws `InputError` if the folder is no bundle. */
export function surveyOf(bundle: string, isWanted = (_conversation: string): boolean => true): Survey {
  const survey: Survey = { entries: [], errors: [] };
  for (const [place, conversation] of conversationsIn(bundleAt(bundle)).entries()) {
    if (!isWanted(conversation)) continue;
    try {
      for (const entry of entriesIn(bundle, conversation, place)) survey.entries.push(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      survey.errors.push(error);
    }
  }
  return survey;
}

/** For a bundle that may be damaged or half-written, where that costs nothing but time. */
export function readableEntries(...which: Parameters<typeof surveyOf>): Entry[] {
  try {
    return surveyOf(...which).entries;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

const digest = (text: string): string =>
  createHash("sha1").update(text, "latin1").digest("base64").slice(0, 16);

/** Verifiers put line numbers in these, which move with every edit above them. */
const POSITIONS = /:(?:qid|skolemid)\s+(?:\|[^|]*\||[^\s()]+)/g;

function* entriesIn(bundle: string, conversation: string, place: number): Generator<Entry> {
  const files = bundleAt(bundle);
  const [records, proofs] = [recordsOf(files, conversation), proofsOf(files, conversation)];
  const source = files.open(pathIn(conversation, TRANSCRIPT_FILE));
  let [check, repeat, history, recent, goal] = [0, 0, "", "", ""];
  try {
    for (const command of commandsIn(source)) {
      if (command.name === "exit") break;
      if (command.name === "set-option" || isPassive(command.name)) continue;
      recent += command.text;
      if (command.name === "assert") goal = command.text;
      if (!isCheck(command)) continue;
      const [record, proof] = [records[check], proofs.of(check + 1)];
      const name = record?.name ?? "";
      repeat = name === records[check - 1]?.name ? repeat + 1 : 0;
      recent = digest(recent.replace(POSITIONS, ""));
      history = digest(history + recent);
      const likenesses = [history, name + recent, name + digest(goal.replace(POSITIONS, "") + command.text)];
      if (name !== "") likenesses.push(`${name} ${repeat}`);
      yield { conversation, place, check: ++check, record, proof: proof && join(bundle, proof), likenesses };
      recent = "";
    }
  } finally {
    source.close?.();
  }
}

const KEPT_FOR_EACH_LIKENESS = 2;

/** Gives the proofs that are worth trying on a check, the likeliest first. Only the checker can tell if one fits. */
export function candidatesAmong(entries: readonly Entry[]): (entry: Entry) => string[] {
  const proofs = new Map<string, string[]>();
  for (const { proof, likenesses } of entries) {
    if (proof === undefined) continue;
    for (const likeness of likenesses)
      proofs.set(likeness, [proof, ...(proofs.get(likeness) ?? [])].slice(0, KEPT_FOR_EACH_LIKENESS));
  }
  return ({ proof, likenesses }) => [
    ...new Set([...(proof ? [proof] : []), ...likenesses.flatMap((likeness) => proofs.get(likeness) ?? [])]),
  ];
}
