import { basename } from "node:path";
import type { Label } from "../../input/bundle.js";
import { type Command, isCheck } from "../../input/commands.js";
import { fromBytes } from "../../input/text.js";
import type { About, SourcePlace } from "../../results/bundle.js";
import { HornClauses } from "../horn/clauses.js";
import { unquoted } from "../literals.js";
import { FRAMA_C_GOAL, framaCName } from "./frama-c.js";
import { YosysSteps } from "./yosys.js";

/** The comments in which a verifier announces what the next checks are about. */
const ANNOUNCEMENTS = [
  /^Goal "?([^"]+)"?/, // Why3
  /^((?:Function|Spec|Trait)-(?!Axioms|Decl|Specs|Impl-Axiom)[\w-]+ .+)/, // Verus
  /^-{5,} (\S.*?) -{5,}$/, // Silicon
  /^Starting query at (.+)/, // F*
];
/** The comments that give a better name for what has been announced. All are F*'s. */
const REFINEMENTS = [
  /^Encoding query formula\b.*?: *(.+)/,
  /^Query: *(.+)/,
  /^While typechecking the top-level declaration [`‘](?:let rec |let |val )?(.+)[`’]$/,
];
/** A file and a line, in an announcement or in the comment after it. */
const PLACES = [
  /^File "([^"]+)", line (\d+)/, // Why3
  /^(.+\.rs):(\d+):\d+/, // Verus
  /^Starting query at (.+)\((\d+),\d+-/, // F*
];
/** Boogie's remark on the check before. */
const OUTCOME = /^(Valid|Invalid|Undetermined|Timed out|Out of (memory|resource))$/;
const MAX_COMMENT_LENGTH = 1000;
const MAX_NAME_LENGTH = 200;

export interface Named extends SourcePlace {
  readonly name?: string;
}

/** Follows a conversation, to know what its verifier calls each check, and where. No verdict rests on this. */
export class CheckNames {
  private depth = 0;
  /** It lasts until another comes, or the level at which it came is popped. */
  private announced?: Named & { depth: number };
  private isJustAnnounced = false;
  /** The last other comment since the last check. */
  private remark?: string;
  private readonly yosys = new YosysSteps();
  private readonly horn = new HornClauses();

  /** The checks that the conversation does not name are called after its `file`. */
  constructor(private readonly file?: string) {}

  /** Returns the label of a check-sat. */
  note(command: Command): Label | undefined {
    if (command.before.includes(";"))
      for (const [, comment] of command.before.matchAll(/;+[ \t]*([^\r\n]*)/g))
        this.comment(fromBytes(comment.slice(0, MAX_COMMENT_LENGTH)).trim());
    this.isJustAnnounced = false;
    this.yosys.note(command, this.depth);
    this.horn.note(command);
    if (command.name === "set-info") {
      const [, value] = /:boogie-vc-id\s+(\|[^|]*\||"[^"]*"|[^\s()]+)/.exec(command.text) ?? [];
      if (value) this.announced = { name: fromBytes(unquoted(value)), depth: this.depth };
    } else if (command.name === "push" || command.name === "pop") {
      this.depth += (command.name === "push" ? 1 : -1) * Number(/\d+/.exec(command.text) ?? 1);
      if (this.announced && this.announced.depth > this.depth) this.announced = undefined;
    } else if (command.name.startsWith("reset")) [this.depth, this.announced] = [0, undefined];
    return isCheck(command) ? this.label() : undefined;
  }

  private label(): Label {
    const named: Named = this.announced ?? this.yosys.named ?? { name: this.remark };
    const { name = this.file && basename(this.file), file, line } = named;
    const about: About = { file, line, horn: this.horn.evidence && true };
    this.remark = undefined;
    return {
      name: (name === FRAMA_C_GOAL && this.file ? framaCName(this.file) : name)?.slice(0, MAX_NAME_LENGTH),
      about: file === undefined && !about.horn ? undefined : about,
    };
  }

  private comment(text: string): void {
    const matchIn = (patterns: readonly RegExp[]): string[] =>
      patterns.map((pattern) => pattern.exec(text)).find(Boolean) ?? [];
    const [[, name], [, betterName], [, file, line]] = [ANNOUNCEMENTS, REFINEMENTS, PLACES].map(matchIn);
    if (name) this.announced = { name, depth: this.depth };
    else if (betterName) this.announced = { depth: this.depth, ...this.announced, name: betterName };
    else if (/[\w\u0080-\uffff]/.test(text) && !OUTCOME.test(text)) this.remark = text;
    if (file && (name || this.isJustAnnounced)) Object.assign(this.announced!, { file, line: Number(line) });
    this.isJustAnnounced = name !== undefined;
    this.yosys.comment(text);
  }
}
