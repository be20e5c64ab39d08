import type { RuleSet } from "../../checker/check.js";
import { Transcript } from "../../checker/transcript.js";
import { ChunkQueue } from "../../input/queue.js";
import type { Deadline } from "../../solver/deadline.js";
import { type Command, isCheck } from "../commands.js";
import { Remainder } from "./remainder.js";

/** The checker's side of a conversation. It reads the same bytes as the provers, and shares nothing else with them. */
export class Verifier {
  private input!: ChunkQueue;
  private transcript!: Transcript;
  private readonly remainder = new Remainder();
  /** How many check-sats have been accepted, and how many of them came before the transcript's start. */
  private checks = 0;
  private skipped = 0;
  /** Only while a proof is checked: reading that is cut short could not be taken up again. */
  private deadline?: Deadline;

  constructor(
    private readonly rules: RuleSet,
    private readonly name: string,
  ) {
    this.start([]);
  }

  accepted(command: Command): void {
    // The checker frees nothing at a `pop`, so now and then a new one takes over.
    const live = command.name === "push" && this.remainder.take();
    if (live) this.start(live);
    this.remainder.note(command);
    this.input.push(command.before + command.text);
    if (isCheck(command)) this.checks++;
  }

  /** Reads up to the check-sat with this number, which has been accepted. */
  reach(check: number): void {
    while (this.skipped + this.transcript.checks < check && this.transcript.next());
  }

  /** Why the checker's verdict on a proof of that check is not the `expected` one, if it is not. */
  objection(
    check: number,
    pieces: readonly string[],
    expected: string,
    deadline: Deadline,
  ): string | undefined {
    this.reach(check);
    this.deadline = deadline;
    let verdict;
    try {
      verdict = this.transcript.check(new ChunkQueue("<proof>", pieces)).verdict();
    } finally {
      this.deadline = undefined;
    }
    if (verdict.word === expected) return undefined;
    const cause = "refusal" in verdict ? verdict.refusal.message : "it has trust steps";
    return `the checker's verdict on the proof is ${verdict.word}: ${cause}`;
  }

  private start(commands: readonly string[]): void {
    this.input = new ChunkQueue(this.name, commands);
    this.transcript = new Transcript(this.rules, this.input, { poll: () => this.deadline?.check() });
    this.skipped = this.checks;
  }
}
