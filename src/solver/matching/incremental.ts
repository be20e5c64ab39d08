import { TrailedNumber, TrailedStack } from "../backtrack/containers.js";
import type { Trail } from "../backtrack/trail.js";
import type { Algorithm, Reporter } from "./algorithm.js";
import { EMPTY, zeros } from "./buffers.js";
import { TermDatabase } from "./database.js";
import type { MatchedGraph, MatchListener, Matcher, Trigger } from "./matcher.js";
import { ConjunctiveQuery, type Schema } from "./query.js";
import { CLASS, NODE, type Relation } from "./relation.js";
import { checkedHeads } from "./trigger.js";

// The log holds pairs: a head and the node that became active, or one of these and its subject.
const MERGE = -1;
const ENABLE = -2;

interface Head {
  readonly activeNodes: number[];
  relation: Relation | undefined;
  /** The triggers that cannot match while it has no active node. */
  readonly dependents: Registration[];
}

interface Registration {
  readonly id: number;
  readonly trigger: Trigger;
  /** Made when it first runs. Most triggers of a verifier's prelude never do. */
  query?: ConjunctiveQuery;
  /** How many times the log enables it. */
  enabled: number;
  /** It runs when this is 0: one for being disabled, and one for each head that has no active node. */
  obstacles: number;
  /** Its matches so far. As rows, they follow merges and backtracking like the terms themselves. */
  reported?: Relation;
}

interface Round {
  readonly id: number;
  readonly logStart: number;
  readonly runningBefore: number;
}

/**
 * All that the matchers share. It logs what the solver does, and on `match` brings the database up to
 * date, has an algorithm search it, and passes on the matches that are new.
 */
export class IncrementalMatcher implements Matcher, Schema, Reporter {
  private readonly database: TermDatabase;
  private readonly algorithm: Algorithm;
  private readonly heads: Head[] = [];
  private readonly grounds = new Map<number, Relation>();
  private readonly registrations: Registration[] = [];
  private readonly running: ConjunctiveQuery[] = [];

  private readonly log: number[] = [];
  private readonly logEnd: TrailedNumber;
  private logRead = 0;
  private readonly rounds: TrailedStack<Round>;

  private listener: MatchListener = () => {};
  private slots = EMPTY;
  private bindings = EMPTY;
  private tops = EMPTY;

  constructor(
    private readonly graph: MatchedGraph,
    trail: Trail,
    poll: () => void,
    createAlgorithm: (database: TermDatabase, reporter: Reporter) => Algorithm,
  ) {
    this.logEnd = new TrailedNumber(trail);
    this.rounds = new TrailedStack(trail, (round) => this.undo(round));
    this.database = new TermDatabase(graph, poll);
    this.algorithm = createAlgorithm(this.database, this);
  }

  add(trigger: Trigger): number {
    const id = this.registrations.length;
    const registration: Registration = { id, trigger, enabled: 0, obstacles: 1 };
    for (const head of checkedHeads(trigger)) {
      const { dependents, activeNodes } = this.head(head);
      dependents.push(registration);
      if (activeNodes.length === 0) registration.obstacles++;
    }
    this.registrations.push(registration);
    return id;
  }

  enable(trigger: number): void {
    this.write(ENABLE, trigger);
  }

  activate(node: number): void {
    const head = this.graph.head(node);
    if (head >= 0) this.write(head, node);
  }

  merged(loser: number): void {
    if (this.database.isUsed(loser)) this.write(MERGE, loser);
  }

  match(listener: MatchListener): void {
    if (this.logRead === this.logEnd.value) return;
    const { database, running, algorithm } = this;
    const runningBefore = running.length;
    database.beginRound();
    this.rounds.push({ id: database.round, logStart: this.logRead, runningBefore });
    this.readLog();
    this.listener = listener;
    if (database.changed.length > 0) algorithm.update();
    for (let i = runningBefore; i < running.length; i++) algorithm.start(running[i]);
    database.endRound();
  }

  applications(id: number, arity: number): Relation {
    const head = this.head(id);
    return (head.relation ??= this.database.createRelation(arity, head.activeNodes));
  }

  ground(node: number): Relation {
    if (!this.grounds.has(node)) this.grounds.set(node, this.database.createRelation(0, [node]));
    return this.grounds.get(node)!;
  }

  report(query: ConjunctiveQuery, values: Int32Array, at: readonly number[]): void {
    const { database, slots } = this;
    database.step();
    const registration = this.registrations[query.id];
    registration.reported ??= database.createRelation(query.variableCount, []);
    if (!database.insert(registration.reported, values, at)) return;
    for (let variable = 0; variable < at.length; variable++) slots[variable] = values[at[variable]];
    this.findNodes(query);
    this.listener(query.id, this.bindings, this.tops);
  }

  /**
   * Given the variables' classes in `slots`, looks up the node that each application matched. A variable
   * is bound to the oldest of the arguments at its occurrences, so that instances reuse existing terms.
   */
  private findNodes({ atoms, variableCount }: ConjunctiveQuery): void {
    const { slots, bindings, tops, graph } = this;
    for (let variable = 0; variable < variableCount; variable++) bindings[variable] = 0x7fffffff;
    let topCount = 0;
    for (const { relation, slot, args, parent } of atoms) {
      const row = relation.signatures.find(slots, args);
      const node = relation.cell(row, NODE);
      slots[slot] = relation.cell(row, CLASS);
      if (!parent) tops[topCount++] = node;
      for (let i = 0; i < args.length; i++) {
        if (args[i] < variableCount) bindings[args[i]] = Math.min(bindings[args[i]], graph.arg(node, i));
      }
    }
  }

  private write(kind: number, subject: number): void {
    const end = this.logEnd.value;
    this.log[end] = kind;
    this.log[end + 1] = subject;
    this.logEnd.value = end + 2;
  }

  private head(id: number): Head {
    while (this.heads.length <= id) this.heads.push({ activeNodes: [], relation: undefined, dependents: [] });
    return this.heads[id];
  }

  /** Merges go first, so that a new node is compared with rows that are up to date. */
  private readLog(): void {
    const { log, logRead, database } = this;
    const logEnd = this.logEnd.value;
    for (let i = logRead; i < logEnd; i += 2) if (log[i] === MERGE) database.rewrite(log[i + 1]);
    for (let i = logRead; i < logEnd; i += 2) {
      if (log[i] === ENABLE) {
        const registration = this.registrations[log[i + 1]];
        if (registration.enabled++ === 0) this.removeObstacle(registration);
      } else if (log[i] !== MERGE) {
        const { activeNodes, relation, dependents } = this.head(log[i]);
        if (activeNodes.push(log[i + 1]) === 1)
          for (const dependent of dependents) this.removeObstacle(dependent);
        if (relation && relation.readers > 0) database.load(relation);
      }
    }
    this.logRead = logEnd;
  }

  private removeObstacle(registration: Registration): void {
    if (--registration.obstacles > 0) return;
    const query = (registration.query ??= new ConjunctiveQuery(registration.id, registration.trigger, this));
    this.running.push(query);
    for (const { relation } of query.atoms) {
      relation.readers++;
      this.database.load(relation);
    }
    if (query.slotCount > this.slots.length) {
      this.slots = zeros(2 * query.slotCount);
      this.bindings = zeros(2 * query.slotCount);
      this.tops = zeros(2 * query.slotCount);
    }
  }

  private undo({ id, logStart, runningBefore }: Round): void {
    const { log, running, algorithm } = this;
    algorithm.undo?.(id);
    while (running.length > runningBefore) {
      const query = running.pop()!;
      algorithm.stop(query);
      for (const { relation } of query.atoms) relation.readers--;
    }
    for (let i = logStart; i < this.logRead; i += 2) {
      if (log[i] === ENABLE) {
        const registration = this.registrations[log[i + 1]];
        if (--registration.enabled === 0) registration.obstacles++;
      } else if (log[i] !== MERGE) {
        const { activeNodes, dependents } = this.heads[log[i]];
        activeNodes.pop();
        if (activeNodes.length === 0) for (const dependent of dependents) dependent.obstacles++;
      }
    }
    this.logRead = logStart;
    this.database.undoRound();
  }
}
