import { mix } from "../../checker/kernel/nodes.js";
import { depthFirst } from "../../terms/depth-first.js";
import type { Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import { grown } from "../sat/buffers.js";
import { type Literal, negate, NO_LITERAL, type Variable, variableOf } from "../sat/literal.js";
import { type ClauseLog, type Entry, isStater, type Source } from "../sat/log.js";
import type { Proof } from "./builder.js";

/** Something to prove: a clause of the log, or a `unit` literal that this clause implies before any case split. */
export class Goal {
  needs: Goal[] = [];
  uses = 0;
  state: "new" | "open" | "closed" = "new";
  /** How deeply clauses would nest if this one were written where it is used. */
  depth = 0;
  /** It is used once, and is written there instead of being given a name. */
  isInline = false;
  /** It keeps its name for good. What a second root needs again, a third is likely to need too. */
  stays = false;
  name: Proof | undefined = undefined;

  constructor(
    readonly entry: Entry,
    readonly source: Source | undefined,
    readonly unit = NO_LITERAL,
  ) {}
}

/** The parts of a log that some clauses depend on, as in the backward checking of DRAT proofs. */
export class Dependencies {
  /** What is to be written, each goal after its needs. */
  readonly planned: Goal[] = [];
  /** By entry: one more than the place of its goal in `clauses`. */
  private places = new Int32Array(16);
  private readonly clauses: Goal[] = [];
  private readonly units = new Map<Literal, Goal>();
  /** Theories explain the same thing again and again. This finds an earlier copy by the hash of its literals. */
  private readonly explanations = new Map<number, Goal>();
  /** By variable: one more than the last learned clause that assumes or derives it. */
  private stamps = new Int32Array(16);

  constructor(
    readonly log: ClauseLog,
    /** The reason of a variable that has its value outright, unless it stands for `true`. */
    private readonly unitEntry: (variable: Variable) => Entry | undefined,
  ) {}

  /** Finds the goals that `root` needs and that have no name. If the deadline throws, all is lost. */
  plan(root: Entry, deadline?: Pick<Deadline, "poll">): void {
    const open = (goal: Goal): Goal[] | undefined => {
      goal.uses++;
      if (goal.state !== "new") return undefined;
      deadline?.poll(2);
      goal.state = "open";
      this.findNeeds(goal);
      return goal.needs;
    };
    this.clause(root).stays = true;
    depthFirst([this.clause(root)], open, (goal) => {
      goal.state = "closed";
      this.planned.push(goal);
    });
  }

  /** The source of each planned clause that was not learned. */
  sources(): Source[] {
    return this.planned.flatMap(({ source }) => source ?? []);
  }

  /** Empties the plan, and returns the goals that are to get names, each after its needs. */
  take(): Goal[] {
    return this.planned.splice(0).filter((goal) => {
      for (const need of goal.needs) if (need.isInline) goal.depth = Math.max(goal.depth, need.depth + 1);
      const isSingleUse = goal.unit === NO_LITERAL && goal.uses === 1 && !goal.stays;
      goal.isInline = isSingleUse && goal.depth < heuristics.proofs.inlineDepth;
      return !goal.isInline;
    });
  }

  /** The goal that proves an entry's clause. Its own entry may list the literals in another order. */
  clause(entry: Entry): Goal {
    if (entry >= this.places.length) this.places = grown(this.places, this.log.size);
    this.places[entry] ||= this.clauses.push(
      this.earlierCopy(entry) ?? new Goal(entry, this.log.source(entry)),
    );
    return this.clauses[this.places[entry] - 1];
  }

  unit(literal: Literal): Goal | undefined {
    return this.units.get(literal);
  }

  /** Notes that a goal has been written, and reports the name of each goal that nothing needs any more. */
  written(goal: Goal, finished: (name: Proof) => void): void {
    for (const need of goal.needs) {
      if (--need.uses > 0 || need.stays) continue;
      if (need.isInline) this.written(need, finished);
      else finished(need.name!);
      need.state = "new";
      need.name = undefined;
      need.stays = true;
    }
    goal.needs = [];
  }

  /** Only a copy that is proved already, or is older, is sure not to depend on the entry's users. */
  private earlierCopy(entry: Entry): Goal | undefined {
    const { log } = this;
    const source = log.source(entry);
    if (!source || isStater(source) || source.derive || source.origin !== undefined) return undefined;
    const literals = log.literals(entry);
    let hash = 0;
    for (const literal of literals) hash = (hash + mix(1, literal)) & 0x3fffffff;
    const copy = this.explanations.get(hash);
    if (!copy) {
      const goal = new Goal(entry, source);
      this.explanations.set(hash, goal);
      return goal;
    }
    if (copy.state !== "closed" && copy.entry > entry) return undefined;
    const others = new Set(log.literals(copy.entry));
    return others.size === literals.length && literals.every((literal) => others.has(literal))
      ? copy
      : undefined;
  }

  private needNegation(goal: Goal, literal: Literal): void {
    let unit = this.units.get(negate(literal));
    if (!unit) {
      const entry = this.unitEntry(variableOf(literal));
      if (entry === undefined) return;
      this.units.set(negate(literal), (unit = new Goal(entry, undefined, negate(literal))));
    }
    goal.needs.push(unit);
  }

  private findNeeds(goal: Goal): void {
    const { log } = this;
    const { data } = log;
    const { entry } = goal;
    const header = log.header(entry);
    const end = log.end(entry);
    if (goal.unit !== NO_LITERAL) {
      goal.needs.push(this.clause(entry));
      for (const literal of log.literals(entry)) if (literal !== goal.unit) this.needNegation(goal, literal);
    } else if (goal.source) {
      for (let at = header + 1; at < end; at++) this.needNegation(goal, data.at(at) as Literal);
    } else {
      for (let at = log.start(entry); at < header; at++) this.stamp(data.at(at) as Literal, entry);
      for (let at = header + 1; at < end; at += 2) this.stamp(data.at(at) as Literal, entry);
      for (let at = header; at < end; at += 2) this.needAntecedent(goal, data.at(at));
    }
  }

  private needAntecedent(goal: Goal, antecedent: Entry): void {
    const { log, stamps } = this;
    goal.needs.push(this.clause(antecedent));
    for (let at = log.start(antecedent), end = log.header(antecedent); at < end; at++) {
      const literal = log.data.at(at) as Literal;
      const variable = variableOf(literal);
      if (variable >= stamps.length || stamps[variable] !== goal.entry + 1) this.needNegation(goal, literal);
    }
  }

  private stamp(literal: Literal, entry: Entry): void {
    if (variableOf(literal) >= this.stamps.length) this.stamps = grown(this.stamps, variableOf(literal) + 1);
    this.stamps[variableOf(literal)] = entry + 1;
  }
}
