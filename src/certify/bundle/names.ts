import { basename } from "node:path";
import { type Command, isCheck } from "../../input/commands.js";
import { fromBytes } from "../../input/text.js";
import { unquoted } from "../literals.js";

/** The comments in which a verifier announces what the next checks are about. */
const ANNOUNCEMENTS = [
  /^Goal "?([^"]+)"?/, // Why3
  /^((?:Function|Spec|Trait)-(?!Axioms|Decl|Specs)[\w-]+ .+)/, // Verus
  /^-{5,} (\S.*?) -{5,}$/, // Silicon
  /^Encoding query formula\b.*?: *(.+)/, // F*
  /^Starting query at (.+)/, // F*
  /^Query: *(.+)/, // F*
];
const MAX_LENGTH = 200;

/** Follows a conversation, to know what its verifier calls each check. Nothing rests on these names. */
export class CheckNames {
  private depth = 0;
  /** It lasts until another comes, or the level at which it came is popped. */
  private announced?: { name: string; depth: number };
  /** The last other comment since the last check. */
  private remark?: string;

  /** The checks that the conversation does not name are called after its `file`. */
  constructor(private readonly file?: string) {}

  /** Returns the name of a check-sat, if it has one. */
  note(command: Command): string | undefined {
    if (command.before.includes(";"))
      for (const [, comment] of command.before.matchAll(/;+[ \t]*([^\r\n]*)/g))
        this.comment(comment.slice(0, MAX_LENGTH).trim());
    if (command.name === "set-info") {
      const [, value] = /:boogie-vc-id\s+(\|[^|]*\||"[^"]*"|[^\s()]+)/.exec(command.text) ?? [];
      if (value) this.announce(unquoted(value).slice(0, MAX_LENGTH));
    } else if (command.name === "push" || command.name === "pop") {
      this.depth += (command.name === "push" ? 1 : -1) * Number(/\d+/.exec(command.text) ?? 1);
      if (this.announced && this.announced.depth > this.depth) this.announced = undefined;
    } else if (command.name.startsWith("reset")) [this.depth, this.announced] = [0, undefined];
    if (!isCheck(command)) return undefined;
    const name = this.announced?.name ?? this.remark;
    this.remark = undefined;
    return name ? fromBytes(name) : this.file && basename(this.file);
  }

  private comment(text: string): void {
    const name = ANNOUNCEMENTS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
    if (name) this.announce(name);
    else if (/[\w\x80-\xff]/.test(text)) this.remark = text;
  }

  private announce(name: string): void {
    this.announced = { name, depth: this.depth };
  }
}
