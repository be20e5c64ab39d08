// Finds the proofs for the checks of a bundle, one at a time.
import { dirname, join } from "node:path";
import type { RuleSet } from "../../checker/check.js";
import { refuse } from "../../checker/kernel/refusal.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { pathIn, TRANSCRIPT_FILE } from "../../input/bundle.js";
import { type Input, openInput } from "../../input/files.js";
import { Ledger } from "../../input/ledger.js";
import { replaceFile } from "../atomic-file.js";
import { Counterexample } from "../answers/counterexample.js";
import { Conversation } from "../conversation/conversation.js";
import { standardDialect } from "../conversation/dialect.js";
import { followQuietly } from "../conversation/file.js";
import { Adapter } from "../reuse/adapter.js";
import { storedProver } from "../reuse/stored-prover.js";
import type { CheckSatOptions } from "../route/check-sat.js";
import type { ProofSink } from "../route/proof-sinks.js";
import type { Schedule } from "../route/prover.js";
import { Route } from "../route/route.js";
import { storeProof } from "./proof-store.js";

export interface Task {
  readonly conversation: string;
  readonly check: number;
  /** Whether it was answered "unsat", so that a model of it is worth keeping. */
  readonly isClaimed: boolean;
  /** The path of the proof that it has. */
  readonly proof?: string;
  /** Proofs to try before any search. Its own comes first. */
  readonly candidates: readonly string[];
}

export interface Completion {
  /** It had a valid proof, got one made from another check's, got a new one, has a model, or none of these. */
  readonly status: "kept" | "reused" | "found" | "sat" | "open";
  readonly prover?: string;
  /** Why it is open. Bytes, one to a character. */
  readonly reason?: string;
  /** With "sat": the file that holds the model. */
  readonly model?: string;
}

export interface CompleterOptions extends Pick<CheckSatOptions, "search" | "guard"> {
  readonly rules: RuleSet;
  readonly schedule: Schedule;
  /** For each check, in seconds. */
  readonly timeout: number;
}

/** Of the proofs that do not fit a check as they are, so many are adapted to it. */
const MOST_ADAPTED = 2;

/** A transcript, read as far as the last task needed. */
interface Cursor {
  readonly name: string;
  readonly input: Input;
  readonly conversation: Conversation;
  failure?: unknown;
}

/** It reads each transcript once, if its tasks come in order. */
export class Completer {
  private cursor?: Cursor;
  /** Whether the proof that is being tried is where it belongs already. */
  private isInPlace = false;
  private readonly adapter: Adapter;

  constructor(
    private readonly bundle: string,
    private readonly options: CompleterOptions,
  ) {
    this.adapter = new Adapter(options.rules);
  }

  /** What the terms in a refusal refer to. */
  get scope(): Scope | undefined {
    return this.cursor?.conversation.route.query.scope;
  }

  /** Throws if the transcript is ill-formed before the check, or a file cannot be read or written. */
  async complete(task: Task): Promise<Completion> {
    const { conversation, input } = this.reach(task);
    const { route } = conversation;
    for (const path of task.candidates) {
      this.isInPlace = path === task.proof;
      const { solution } = await route.answer({}, [{ prover: storedProver(path) }]);
      if (solution.answer === "unsat") return { status: this.isInPlace ? "kept" : "reused" };
    }
    this.isInPlace = false;
    for (const path of task.candidates.filter((other) => other !== task.proof).slice(0, MOST_ADAPTED)) {
      const { solution } = await route.answer({}, this.adapter.schedule(path));
      if (solution.answer === "unsat") return { status: "reused" };
    }
    // The transcript's own limits and its haste to give up were for a verifier that waited.
    const checkSat = await route.answer({ end: performance.now() + 1000 * this.options.timeout });
    const { answer, reason } = checkSat.solution;
    if (answer === "unsat") return { status: "found", prover: checkSat.prover!.name };
    if (answer === "unknown") return { status: "open", reason };
    const model = join(dirname(input.name), `${task.check}.model`);
    if (task.isClaimed) replaceFile(model, (sink) => sink(`${Counterexample.of(checkSat)!.text()}\n`));
    return { status: "sat", model };
  }

  private reach({ conversation: name, check }: Task): Cursor {
    if (this.cursor?.name !== name || this.cursor.conversation.route.ledger.checks >= check) {
      this.cursor?.input.close();
      this.cursor = undefined;
      this.cursor = this.open(name);
    }
    const { cursor } = this;
    const { conversation } = cursor;
    const { ledger } = conversation.route;
    // The checker reads no further than an ill-formed command, so no proof after it would count.
    if ("failure" in cursor) throw cursor.failure;
    try {
      while (ledger.checks < check)
        followQuietly(conversation, ledger.next() ?? refuse("the transcript has become shorter"));
    } catch (error) {
      throw (cursor.failure = error);
    }
    return this.cursor;
  }

  private open(name: string): Cursor {
    const input = openInput(join(this.bundle, pathIn(name, TRANSCRIPT_FILE)));
    const sink: ProofSink = {
      proved: (check, write) => this.isInPlace || storeProof(dirname(input.name), check, write),
    };
    const route = new Route(new Ledger(input, { rules: this.options.rules }), {
      ...this.options,
      sinks: [sink],
    });
    return { name, input, conversation: new Conversation(route, standardDialect("")) };
  }
}
