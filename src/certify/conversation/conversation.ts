import { Refusal, refuse } from "../../checker/kernel/refusal.js";
import { isPassive, PASSIVE_COMMANDS } from "../../checker/smtlib/script.js";
import { type Lexer, Token } from "../../checker/syntax/lexer.js";
import { type Command, isCheck } from "../../input/commands.js";
import type { Counterexample } from "../answers/counterexample.js";
import { stringLiteral } from "../literals.js";
import { isObjective } from "../optimization/objectives.js";
import type { CheckSat } from "../route/check-sat.js";
import { endsAnswer, type Route } from "../route/route.js";
import type { Channels } from "./channels.js";
import { type Dialect, NO_CHECK, type Wanted } from "./dialect.js";
import { itemsOf, lookAhead, nextKeyword, readTerm, type Written } from "./reading.js";
import { Results } from "./results.js";
import { Settings } from "./settings.js";

export interface ConversationOptions {
  /** For each check, in seconds; `Infinity` for none. It overrides the limits that the conversation sets. */
  readonly timeout?: number;
  /** When all must be over, on the clock of `performance.now`. */
  readonly end?: number;
  /** Whether a verifier is waiting for each answer. */
  readonly isAwaited?: boolean;
  /** Without them, the options that move the output channels move nothing. */
  readonly channels?: Channels;
}

/** A command that the checker would pass over, but that cannot be obeyed. */
export class Unanswerable extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}

export const UNSUPPORTED = "unsupported";
/** Boogie reads the count into 32 bits. */
const MAX_COUNT = 2 ** 31 - 1;

/** What each SMT-LIB command does, and its reply. A command that is in error has no effect. */
export class Conversation {
  settings = new Settings();
  private last?: Results;
  /** Those of the check-sat that was read last, as written. */
  private assumptions: string[] = [];
  /** The work since the last `reset`, in the units of `:rlimit`. */
  private spent = 0;

  constructor(
    readonly route: Route,
    readonly dialect: Dialect,
    readonly options: ConversationOptions = {},
  ) {}

  /** The descriptor of an output channel, if it can be moved. */
  channel(kind: "regular" | "diagnostic"): number | undefined {
    return this.options.channels?.open(this.settings.get(`:${kind}-output-channel`)!);
  }

  /**
   * Carries out a command, and returns its reply if it has one of its own. That of a check-sat is `answer`'s job.
   * Throws the reader's `Refusal`, or `Unanswerable`.
   */
  carryOut(command: Command): string | undefined {
    const { route } = this;
    const { query } = route;
    try {
      return route.read(command, (name) => {
        const { lexer } = this;
        if (isPassive(name) && name !== "exit") return this.asking(() => this.question(name, command));
        if (name === "set-option") return this.setOption(command);
        if (isCheck({ name })) this.assumptions = lookAhead(lexer, () => assumptionsIn(lexer, name));
        route.run(name, command);
        if (name === "reset") this.reset();
        if (endsAnswer({ name })) this.last = undefined;
        return undefined;
      });
    } finally {
      if (route.query !== query) this.last = undefined;
    }
  }

  /** Answers the check-sat that was just carried out. Its time began to run at `start`. */
  async answer(start = performance.now(), isQuestioned = true): Promise<CheckSat> {
    const { timeout, end = Infinity, isAwaited } = this.options;
    const limits = this.settings.limits(start, timeout, isAwaited);
    const priority = this.settings.get(":opt.priority");
    const checkSat = await this.route.answer({
      ...limits,
      isQuestioned,
      priority,
      end: Math.min(limits.end!, end),
    });
    this.spent += this.settings.unitsOf(checkSat.work);
    this.last = new Results(checkSat, this.assumptions);
    return checkSat;
  }

  /** The reply to `get-model`. */
  model(): string {
    return this.dialect.model(this.counterexample, this.settings);
  }

  /** The reply to `(get-info :all-statistics)`. */
  statistics(): string {
    const counters = {
      checks: this.route.ledger.checks,
      "rlimit-count": this.units,
      ...this.last?.checkSat.statistics(),
    };
    const attributes = Object.entries(counters).map(([name, value]) => `:${name} ${value}`);
    return `(${attributes.join(this.dialect.separator)})`;
  }

  private get lexer(): Lexer {
    return this.route.query.script.reader.lexer;
  }

  private get units(): number {
    return Math.min(Math.ceil(this.spent), MAX_COUNT);
  }

  private reset(): void {
    this.spent = 0;
    if (!this.dialect.keepsOptions) this.settings = new Settings();
  }

  /** Runs `interpret` on a command of which the checker asks only that its parentheses match. */
  private asking<T>(interpret: () => T): T {
    const { lexer } = this;
    lookAhead(lexer, () => lexer.skip(1));
    try {
      return lexer.locating(interpret);
    } catch (error) {
      throw error instanceof Refusal ? new Unanswerable(error) : error;
    }
  }

  private setOption(command: Command): string | undefined {
    const { lexer } = this;
    const [keyword, ...values] = lookAhead(lexer, () => [nextKeyword(lexer), ...itemsOf(lexer)]);
    const value = values.join(" ");
    this.asking(() => {
      Settings.validate(keyword, value);
      if (keyword.endsWith("-output-channel")) this.options.channels?.open(value);
    });
    this.route.run("set-option", command);
    if (!Settings.knows(keyword) && this.dialect.namesUnsupported) return UNSUPPORTED;
    this.settings.set(keyword, value);
    return undefined;
  }

  private question(name: string, command: Command): string | undefined {
    const { lexer } = this;
    const closed = <T>(argument: T): T => (lexer.close(), argument);
    if (isObjective(name)) {
      this.route.objectives.add(name, this.route.query.script);
      return (this.last = undefined);
    }
    switch (name) {
      case "set-info":
        nextKeyword(lexer);
        return void lexer.skip(1);
      case "simplify":
        return (lexer.skip(1), UNSUPPORTED);
      case "echo":
        return this.dialect.echo(
          lexer.next() === Token.String ? closed(lexer.text()) : lexer.unexpected("a string"),
        );
      case "get-option":
        return this.dialect.option(closed(nextKeyword(lexer)), this.settings) ?? UNSUPPORTED;
      case "get-info":
        return this.info(closed(nextKeyword(lexer)));
      case "get-value":
        return closed(this.values(command));
      case "eval":
        return this.evaluate(command);
    }
    if (!PASSIVE_COMMANDS.includes(name)) return (lexer.skip(1), UNSUPPORTED);
    lexer.close();
    // prettier-ignore
    switch (name) {
      case "get-assertions": return this.assertions();
      case "get-assignment": return this.resultsWith("model").assignment(this.counterexample);
      case "get-model": return this.model();
      case "get-objectives": return this.objectives();
      case "get-proof": return this.resultsWith("proof").proof();
      case "get-unsat-assumptions": return this.resultsWith("unsat assumptions").core(false);
      case "get-unsat-core": return this.resultsWith("unsat core").core(true);
      case "labels": return this.resultsWith("labels").counterexample!.labels();
      default: return UNSUPPORTED;
    }
  }

  private values({ text }: Command): string {
    const { lexer } = this;
    const { reader } = this.route.query.script;
    lexer.open();
    const asked = this.counterexample.withValuesIn(text, () => lexer.list(() => readTerm(reader)));
    if (asked.length === 0) refuse("get-value needs at least one term");
    return `(${asked.map((written) => `(${written.text} ${this.valueOf(written)})`).join("\n ")})`;
  }

  private evaluate({ text }: Command): string {
    const { lexer, counterexample } = this;
    lexer.next();
    const asked = counterexample.withValuesIn(text, () => readTerm(this.route.query.script.reader));
    const completes = itemsOf(lexer).join(" ").includes(":completion true");
    const isLeftOpen = this.dialect.hasPartialModels && !completes && counterexample.leavesOpen(asked.term);
    return isLeftOpen ? asked.text : this.valueOf(asked);
  }

  private valueOf({ term, text }: Written): string {
    return this.counterexample.valueOf(term) ?? refuse(`${text} cannot be evaluated`);
  }

  private objectives(): string {
    if (this.route.objectives.isEmpty) return "(objectives\n)";
    return this.resultsWith("model").objectives(this.counterexample);
  }

  private assertions(): string {
    const asserted = this.route.query.script.live.commands.filter(({ name }) => name === "assert");
    return `(${asserted.map(({ text }) => text.replace(/^\(\s*assert\s*|[ \t]*\)$/g, "")).join("\n ")})`;
  }

  private info(keyword: string): string {
    const { dialect, route } = this;
    const { answer, cause, reason } = this.last?.checkSat.solution ?? {};
    const reply = (value: string | number): string => `(${keyword} ${value})`;
    // prettier-ignore
    switch (keyword) {
      case ":name": return reply(stringLiteral(dialect.name));
      case ":version": return reply(stringLiteral(dialect.version));
      case ":authors": return reply('"the check-proof project"');
      case ":error-behavior": return reply("continued-execution");
      case ":assertion-stack-levels": return reply(route.query.script.live.depth);
      case ":reason-unknown": return reply(dialect.reasonUnknown(cause, answer));
      case ":explanation": return reply(stringLiteral(reason ?? ""));
      case ":rlimit": return reply(this.units);
      case ":all-statistics": return this.statistics();
      default: return UNSUPPORTED;
    }
  }

  /** Refuses unless the last check has what is wanted. */
  private resultsWith(wanted: Wanted): Results {
    const { last, dialect } = this;
    const objection = last ? last.objectionTo(wanted) : NO_CHECK;
    return objection === undefined ? last! : refuse(objection + dialect.unavailable(wanted));
  }

  private get counterexample(): Counterexample {
    return this.resultsWith("model").counterexample!;
  }
}

function assumptionsIn(lexer: Lexer, name: string): string[] {
  if (name === "check-sat-assuming") lexer.open();
  return name === "check-sat-using" ? [] : itemsOf(lexer);
}
