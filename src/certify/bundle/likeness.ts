// Which earlier proofs are worth trying on a check, from text alone. Only the checker can tell if one fits.
import { createHash } from "node:crypto";
import { isPassive } from "../../checker/smtlib/script.js";
import { type Command, isCheck } from "../../input/commands.js";
import { unnumbered } from "../reuse/shapes.js";

const digest = (text: string): string =>
  createHash("sha1").update(text, "latin1").digest("base64").slice(0, 16);

/** Verifiers put line numbers in these, which move with every edit above them. */
const POSITIONS = /:(?:qid|skolemid)\s+(?:\|[^|]*\||[^\s()]+)/g;

/** Follows a conversation. */
export class Likenesses {
  private history = "";
  /** The commands since the last check. */
  private recent = "";
  private goal = "";
  private lastName?: string;
  /** How many checks in a row have had that name before. */
  private repeat = 0;

  /** For a check: what it may share with an earlier form of itself, from the most telling to the least. */
  note(command: Command, name = ""): string[] | undefined {
    if (command.name === "set-option" || isPassive(command.name)) return undefined;
    this.recent += command.text;
    if (command.name === "assert") this.goal = command.text;
    if (!isCheck(command)) return undefined;
    const recent = digest(this.recent.replace(POSITIONS, ""));
    const goal = this.goal.replace(POSITIONS, "") + command.text;
    const goals = [goal, unnumbered(goal)].map((text) => name + digest(text));
    this.history = digest(this.history + recent);
    this.repeat = name === this.lastName ? this.repeat + 1 : 0;
    [this.recent, this.lastName] = ["", name];
    return [this.history, name + recent, ...goals, ...(name === "" ? [] : [`${name} ${this.repeat}`])];
  }
}

export interface Likened {
  /** The path of its proof, which may be wrong. */
  readonly proof?: string;
  readonly likenesses: readonly string[];
}

const KEPT_FOR_EACH_LIKENESS = 2;

/** Gives the proofs to try on a check: its own, and then the likeliest of `lenders`. */
export function candidatesAmong(lenders: readonly Likened[]): (check: Likened) => string[] {
  const proofs = new Map<string, string[]>();
  for (const { proof, likenesses } of lenders) {
    if (proof === undefined) continue;
    for (const likeness of likenesses)
      proofs.set(likeness, [proof, ...(proofs.get(likeness) ?? [])].slice(0, KEPT_FOR_EACH_LIKENESS));
  }
  return ({ proof, likenesses }) => [
    ...new Set([...(proof ? [proof] : []), ...likenesses.flatMap((likeness) => proofs.get(likeness) ?? [])]),
  ];
}
