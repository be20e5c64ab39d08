import type { Entry } from "../../certify/bundle/survey.js";
import { titleOf } from "../../explain/bundle.js";
import { joinLines } from "../../explain/format.js";
import { counted } from "../../explain/words.js";
import { tell } from "../../input/descriptors.js";
import { fromBytes } from "../../input/text.js";
import { Progress } from "../check/progress.js";
import type { WorkerReply } from "./workers.js";

/** Tells what becomes of each check, and counts. */
export class Account {
  readonly counts = { kept: 0, reused: 0, found: 0, sat: 0, open: 0, failed: 0, contradicted: 0 };
  /** How many proofs each prover found. */
  readonly provers: Record<string, number> = {};
  /** Those that are ill-formed from some point on. */
  readonly broken = new Set<string>();
  private done = 0;

  constructor(
    private readonly total: number,
    private readonly progress: Pick<Progress, "update" | "clear"> = new Progress(),
  ) {}

  note(entry: Entry, reply: WorkerReply): void {
    const title = titleOf({ ...entry, name: entry.record?.name });
    const answer = entry.record?.answer;
    this.counts[reply.status]++;
    if (reply.status === "failed") {
      if (!this.broken.has(entry.conversation)) this.say(`failed: ${title}\n${reply.message.trimEnd()}`);
      this.broken.add(entry.conversation);
    } else if (reply.status === "sat" && answer === "unsat") {
      this.counts.contradicted++;
      this.say(
        `CONTRADICTION: ${title}\n  The solver answered unsat, but the query holds in the model in ${reply.model}`,
      );
    } else if (reply.status === "sat") this.say(`no proof: ${title}: it is satisfiable`);
    else if (reply.status === "open") this.say(`no proof: ${title}: ${fromBytes(reply.reason!)}`);
    else if (answer === "sat") this.say(`warning: ${title} was answered sat, but has a valid proof`);
    if (reply.status === "found") this.provers[reply.prover!] = (this.provers[reply.prover!] ?? 0) + 1;
    this.done++;
    this.progress.update(
      () =>
        `${this.done} of ${counted(this.total, "check")} done, ${this.done - this.proved} without a proof`,
    );
  }

  summary(): string {
    const { kept, reused, found, contradicted } = this.counts;
    this.progress.clear();
    const alarm = contradicted > 0 ? `; ${counted(contradicted, "CONTRADICTION")}` : "";
    return `${this.proved} of ${counted(this.total, "check")} proved (${found} found, ${reused} reused, ${kept} kept)${alarm}`;
  }

  private get proved(): number {
    return this.counts.kept + this.counts.reused + this.counts.found;
  }

  private say(text: string): void {
    this.progress.clear();
    tell(joinLines(text.split("\n")));
  }
}
