import type { Term } from "../../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { SolvedInstances } from "../arithmetic/quantified/instances.js";
import { WordInstances } from "../bitvectors/model-based.js";
import { type Deadline } from "../deadline.js";
import type { SearchState } from "../model/build.js";
import { checkModel, type ModelCheck } from "../model/check.js";
import type { Contender, Progress } from "./turns.js";
import { conjunction, type Premise } from "../premises.js";
import type { Preprocessed } from "../preprocess/preprocess.js";
import type { Fact } from "../proof/node.js";
import { Flood } from "../quantifiers/instances.js";
import type { Strategy } from "./strategies.js";
import { type InstanceObserver, type QuantifierOptions, Quantifiers } from "../quantifiers/solver.js";
import { Search, type SearchObserver, type SearchStyle } from "../search.js";
import { GroundTheories } from "../theories.js";
import type { Core, TheorySolver } from "../theory.js";
import { heuristics } from "../heuristics.js";

export interface AttemptOptions extends QuantifierOptions {
  /** Whether a proof may be asked for. Logging for one costs a little time and memory. */
  readonly proof?: boolean;
  /** The most work for which the search goes on once the written triggers have nothing left to match. */
  readonly patience?: number;
  /** Called as each search starts. A query with quantifiers has a search for each strategy. */
  readonly observe?: (strategy?: Strategy) => SearchObserver & InstanceObserver;
  /** Called when a search is at a full assignment that has just failed as a model. */
  readonly onCandidate?: (search: Search, state: () => SearchState) => void;
}

/** What a search is asked in one check. */
export interface Task {
  readonly options: AttemptOptions;
  readonly deadline: Deadline;
  /** All that a model must satisfy. Only a search that has found no refutation asks. */
  readonly premises: () => readonly Premise[];
  /** Whoever asks is waiting to hear that the check fails, so the search pauses the moment that matching runs dry. */
  readonly isHurried?: boolean;
}

/** Facts that are yet to be asserted, perhaps in a scope of their own. */
interface Delivery {
  readonly facts: readonly Fact[];
  readonly opensScope: boolean;
}

class SlowModel extends Error {}

/** A search with all the theories, which can be paused, and can go on to another check. */
export class Attempt implements Contender {
  readonly search: Search;
  isRefuted = false;
  /** The last model that was tried, or why it was none. */
  modelCheck?: ModelCheck;
  flood?: Flood;
  private theories!: GroundTheories;
  private quantifiers?: Quantifiers;
  private readonly deliveries: Delivery[] = [];
  /** Of constants that no other fact mentions. They wait until the others are satisfied. */
  private definitions: Fact[] = [];
  /** The premises as they were written, and as they were asserted. */
  private formulas?: readonly [Term, Term];

  /** Facts without quantifiers need no strategy. */
  constructor(
    private readonly query: AnnotatedQuery,
    private task: Task,
    style: SearchStyle,
    readonly strategy?: Strategy,
  ) {
    const { options, deadline } = task;
    const observer = options.observe?.(strategy);
    const theories = (core: Core): readonly TheorySolver[] => {
      const isModel = (round: number): boolean =>
        !!this.modelCheck?.model ||
        this.findModel(Math.min(round, heuristics.models.rounds) * heuristics.models.workPerRound);
      this.theories = new GroundTheories(core, query, { isModel, isQuantified: !!strategy });
      if (!strategy) return this.theories.all;
      this.quantifiers = new Quantifiers(core, query.annotations, {
        ...options,
        strategy,
        observer,
        isModel,
        isEarlyModel: () =>
          this.task.options.patience === undefined && this.findModel(heuristics.models.workPerRound, false),
        solved: new SolvedInstances(core, this.theories.arithmetic),
        solvedWords: new WordInstances(core, (word) => this.theories.words.valueOf(word)),
        onDry: () => (this.search.pause(), this.task.isHurried ?? false),
        splitCases: () => this.theories.datatypes.splitAll(),
      });
      return [...this.theories.all, this.quantifiers];
    };
    this.search = new Search(query.terms, { ...style, theories, logging: options.proof, deadline, observer });
  }

  get hasRunDry(): boolean {
    return this.quantifiers?.hasRunDry ?? false;
  }

  /** What a model is read from. */
  readonly state = (): SearchState => this.theories.state();

  /** Why the query is still open. */
  get reason(): string {
    if (this.flood) return `gave up: quantifier instantiation reached ${this.flood.message}`;
    if (this.theories.words.limit) return `gave up: ${this.theories.words.limit}`;
    return this.modelCheck?.reason ?? "incomplete: no quantifier instance refutes the query";
  }

  /** The facts are asserted when the search next advances. */
  add(facts: readonly Fact[], opensScope = false): void {
    this.deliveries.push({ facts, opensScope });
  }

  addSimplified({ facts, definitions }: Preprocessed): void {
    this.add(facts);
    this.definitions = [...definitions];
  }

  /** Forgets the additions that are yet to be asserted, and returns how many there were. */
  withdraw(): number {
    return this.deliveries.splice(0).length;
  }

  /** Turns to another check. */
  reassign(task: Task): void {
    this.task = task;
    this.search.deadline = task.deadline;
    this.isRefuted = false;
    this.modelCheck = this.formulas = undefined;
    for (const theory of this.search.theories) theory.begin?.();
  }

  advance(until: number): Progress {
    try {
      const status = this.load(until) ?? this.search.runUntil(until);
      if (status === "paused") return this.modelCheck?.model ? "decided" : status;
      if (status === "saturated" && this.definitions.length > 0) {
        this.add(this.definitions.splice(0));
        return this.advance(until);
      }
      this.isRefuted = status === "unsat";
    } catch (error) {
      if (!(error instanceof Flood)) throw error;
      this.flood = error;
      return "failed";
    }
    const work = this.strategy ? heuristics.models.lastWork : Infinity;
    return this.isRefuted || this.modelCheck?.model || this.findModel(work) ? "decided" : "failed";
  }

  /** Asserts what was added, unless something stops it first. */
  private load(until: number): "paused" | "unsat" | undefined {
    const { search, deliveries } = this;
    let done = 0;
    let stop;
    for (; done < deliveries.length; done++) {
      const { facts, opensScope } = deliveries[done];
      if (opensScope && (stop = search.openScope(until))) break;
      for (const { formula, proof } of facts) search.assert(formula, proof);
    }
    deliveries.splice(0, done);
    return stop;
  }

  private findModel(work: number, isCandidate = true): boolean {
    if (this.theories.words.limit) return false;
    const { options, deadline } = this.task;
    const [written, asserted] = (this.formulas ??= this.conjunctions());
    const last = deadline.work + work;
    const poll = (units?: number): void => {
      deadline.poll(units);
      if (deadline.work > last) throw new SlowModel();
    };
    try {
      this.modelCheck = checkModel(this.state(), written, poll, asserted);
    } catch (error) {
      if (!(error instanceof SlowModel)) throw error;
      this.modelCheck = {
        reason: "incomplete: evaluating the quantifiers in a candidate model took too long",
      };
    }
    if (this.modelCheck.model) return true;
    if (isCandidate) options.onCandidate?.(this.search, this.state);
    return false;
  }

  private conjunctions(): [Term, Term] {
    const premises = this.task.premises();
    const all = (part: "written" | "formula"): Term =>
      conjunction(
        this.query.terms,
        premises.map((premise) => premise[part]),
      );
    return [all("written"), all("formula")];
  }
}
