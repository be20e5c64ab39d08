// The one way from a check-sat to its answer: live assertions, a prover, a proof, the checker, a place to keep it.
import { Refusal } from "../../checker/kernel/refusal.js";
import { isPassive } from "../../checker/smtlib/script.js";
import { Token } from "../../checker/syntax/lexer.js";
import type { Command } from "../../input/commands.js";
import type { Ledger } from "../../input/ledger.js";
import { ChunkQueue } from "../../input/queue.js";
import { Solver } from "../../solver/solver.js";
import { AnnotatedQuery } from "../../terms/query.js";
import { newlinesIn } from "../../terms/lines.js";
import type { Replay } from "../../terms/live-commands.js";
import type { CheckNames } from "../bundle/names.js";
import { contained } from "../faults.js";
import { HornClauses } from "../horn/clauses.js";
import { Objectives } from "../optimization/objectives.js";
import { CheckSat, type CheckSatOptions, type Limits } from "./check-sat.js";
import { ownProver } from "./own-prover.js";
import type { Schedule } from "./prover.js";

export interface RouteOptions extends CheckSatOptions {
  /** By default, our own solver. */
  readonly schedule?: Schedule;
  /** For a conversation that is recorded. */
  readonly names?: CheckNames;
}

const CHANGING_SCOPE = ["push", "pop", "reset", "reset-assertions"];

/** The state of one conversation. A file is a conversation too. */
export class Route {
  query!: AnnotatedQuery;
  /** After a fault, which may have left the solver or the terms in any state. */
  isSpoiled = false;
  readonly objectives = new Objectives();
  private readonly clauses = new HornClauses();
  private solver!: Solver;
  private input!: ChunkQueue;
  /** In all that has been read. */
  private newlines = 0;

  constructor(
    readonly ledger: Ledger,
    readonly options: RouteOptions,
  ) {
    this.start({ pieces: [], modes: [] });
  }

  /**
   * Gives the reader a command, and calls `action` with the lexer on its name. That may `run` it. Throws the reader's
   * `Refusal`, after which the next command can be read all the same. A command that repeats the prelude is run at once.
   */
  read<T>(command: Command, action: (name: string) => T): T | undefined {
    if ((this.solver.isWorn || this.isSpoiled) && endsAnswer(command))
      this.start(this.query.script.live.replay());
    const { script } = this.query;
    const whole = command.before + command.text;
    this.newlines += newlinesIn(command.before);
    script.current = { text: command.text, line: this.newlines + 1 };
    this.newlines += newlinesIn(command.text);
    if (script.repeat(command.name, script.current)) return void this.passOver(command);
    this.input.push(Buffer.from(whole, "latin1"));
    try {
      return script.reader.lexer.locating(() => {
        const name = script.next();
        if (name === undefined) return undefined;
        if (name === "set-info") this.options.names?.note(command);
        return action(name);
      });
    } catch (error) {
      this.discard(whole.length);
      throw error;
    }
  }

  /** Carries out the command that is being read. */
  run(name: string, command: Command): void {
    change(this.query, this.solver, name);
    if (!isPassive(name)) this.accept(command);
  }

  /** For a command that needs no reply. */
  follow(command: Command): void {
    this.read(command, (name) => this.run(name, command));
  }

  /** Answers the check-sat that has just been run. */
  async answer(limits: Limits = {}, schedule = this.options.schedule ?? OWN_SOLVER): Promise<CheckSat> {
    const { query, solver, ledger, options, objectives, clauses } = this;
    query.terms.budget.liftStepLimit();
    const horn = clauses.evidence;
    const checkSat = new CheckSat({ query, solver, ledger, objectives, horn }, options, limits);
    await checkSat.run(schedule);
    // Not even a declaration may be read into a store that was left in the middle of a change.
    if (checkSat.solution.cause === "interrupted") this.start(query.script.live.replay());
    this.isSpoiled ||= checkSat.hasFaulted;
    try {
      // So that the commands of a long run of failures do not pile up.
      ledger.reach(ledger.checks - 1);
    } catch (error) {
      checkSat.warn("the checker", contained(error));
    }
    return checkSat;
  }

  private accept(command: Command): void {
    const label = this.options.names?.note(command);
    this.ledger.accept(label);
    this.clauses.note(command);
    if (command.name === "pop") this.objectives.popTo(this.query.script.live.depth);
    else if (command.name.startsWith("reset")) this.objectives.popTo(-1);
    for (const sink of this.options.sinks ?? []) sink.accepted?.(command, label?.name);
  }

  /** Accepts a command that needed no reading. The lexer gets blanks, so that it still knows lines and columns. */
  private passOver(command: Command): void {
    const whole = command.before + command.text;
    this.input.push("\n".repeat(newlinesIn(whole)) + " ".repeat(whole.length - 1 - whole.lastIndexOf("\n")));
    this.accept(command);
  }

  /** Reads what is still live into a new store, which leaves behind all that earlier checks made. */
  private start({ pieces: live, modes }: Replay): void {
    const padding = "\n".repeat(this.newlines - live.reduce((sum, piece) => sum + newlinesIn(piece), 0));
    const input = new ChunkQueue(this.ledger.name, [...live, padding]);
    const query = new AnnotatedQuery(input, undefined, modes);
    const solver = new Solver(query);
    for (let name; (name = query.script.next()) !== undefined;) change(query, solver, name);
    // Only now, so that a failure leaves no store that lacks some of the assertions.
    [this.input, this.query, this.solver, this.isSpoiled] = [input, query, solver, false];
  }

  /** Moves the lexer past what is left of a command of this many bytes. */
  private discard(bytes: number): void {
    for (let tries = 0; tries <= bytes; tries++) {
      try {
        if (this.query.script.reader.lexer.next() === Token.End) return;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }
  }
}

function change(query: AnnotatedQuery, solver: Solver, name: string): void {
  query.script.run(name);
  if (CHANGING_SCOPE.includes(name)) solver.scopeChanged();
}

const OWN_SOLVER: Schedule = [{ prover: ownProver }];

/**
 * Whether the answer to the last check can no longer be asked about, if the command is accepted. As in z3, it outlives
 * declarations and definitions: yosys defines each term that it wants the value of.
 */
export const endsAnswer = ({ name }: Pick<Command, "name">): boolean =>
  /^(assert$|check-sat|push$|pop$|reset)/.test(name);
