// What a bundle has and lacks, from the text of its transcripts alone.
import { join } from "node:path";
import {
  type CheckRecord,
  conversationsIn,
  pathIn,
  proofsOf,
  recordsOf,
  TRANSCRIPT_FILE,
} from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { commandsIn } from "../../input/commands.js";
import { InputError } from "../../input/error.js";
import { type Likened, Likenesses } from "./likeness.js";

export interface Entry extends Likened {
  readonly conversation: string;
  /** Of the conversation among the bundle's. */
  readonly place: number;
  readonly check: number;
  readonly record?: CheckRecord;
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

function* entriesIn(bundle: string, conversation: string, place: number): Generator<Entry> {
  const files = bundleAt(bundle);
  const [records, proofs] = [recordsOf(files, conversation), proofsOf(files, conversation)];
  const source = files.open(pathIn(conversation, TRANSCRIPT_FILE));
  const follower = new Likenesses();
  let check = 0;
  try {
    for (const command of commandsIn(source)) {
      if (command.name === "exit") break;
      const record = records[check];
      const likenesses = follower.note(command, record?.name);
      if (!likenesses) continue;
      const proof = proofs.of(++check);
      yield { conversation, place, check, record, proof: proof && join(bundle, proof), likenesses };
    }
  } finally {
    source.close?.();
  }
}
