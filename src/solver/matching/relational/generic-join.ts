import type { Algorithm, Reporter } from "../algorithm.js";
import type { TermDatabase } from "../database.js";
import { PerRelation } from "../per-relation.js";
import type { Atom, ConjunctiveQuery } from "../query.js";
import { DEAD, MOVED, NONE, STATE } from "../relation.js";
import { type Participant, type JoinPlan, type JoinStep, StepKind, plan } from "./plan.js";

interface Seed {
  readonly query: ConjunctiveQuery;
  readonly atom: Atom;
  /** Made when the atom's relation first gets a new row. */
  plan: JoinPlan | undefined;
}

const isOld = ({ relation, parent }: Atom, row: number): boolean =>
  row < relation.firstNew || (!parent && relation.cell(row, STATE) === MOVED);

function allHold({ relation }: Atom, row: number, columns: readonly number[], value: number): boolean {
  for (const column of columns) if (relation.cell(row, column) !== value) return false;
  return true;
}

/**
 * From Zhang, Wang, Willsey and Tatlock, "Relational E-matching". A trigger is a conjunctive query, and generic join
 * binds one slot at a time to the intersection of what its atoms allow, in time proportional to the smallest offer. The
 * tries are the relations' lasting indexes, and rounds after the first are evaluated semi-naively.
 */
export class RelationalMatcher implements Algorithm {
  private readonly prepared = new Map<ConjunctiveQuery, { whole: JoinPlan; seeds: Seed[] }>();
  private readonly running = new PerRelation<Seed[]>(() => []);
  private slots = new Int32Array(0);

  constructor(
    private readonly database: TermDatabase,
    private readonly reporter: Reporter,
  ) {}

  update(): void {
    for (const relation of this.database.changed) {
      const seeds = this.running.peek(relation);
      if (seeds && relation.firstNew < relation.size) for (const seed of seeds) this.joinNewRows(seed);
    }
  }

  start(query: ConjunctiveQuery): void {
    if (!this.prepared.has(query)) {
      const seeds = query.atoms.map((atom): Seed => ({ query, atom, plan: undefined }));
      this.prepared.set(query, { whole: plan(query), seeds });
      if (query.slotCount > this.slots.length) this.slots = new Int32Array(query.slotCount);
    }
    const { whole, seeds } = this.prepared.get(query)!;
    for (const seed of seeds) this.running.get(seed.atom.relation).push(seed);
    query.loadGrounds(this.slots);
    this.join(whole, 0);
  }

  stop(query: ConjunctiveQuery): void {
    for (const { relation } of query.atoms) this.running.get(relation).pop();
  }

  private joinNewRows(seed: Seed): void {
    const { slots } = this;
    const { atom } = seed;
    const { relation } = atom;
    const seeded = (seed.plan ??= plan(seed.query, atom));
    seed.query.loadGrounds(slots);
    rows: for (let row = relation.firstNew; row < relation.size; row++) {
      if (isOld(atom, row)) continue;
      this.database.step();
      for (const { slot, column } of seeded.binds) slots[slot] = relation.cell(row, column);
      for (const { slot, column } of seeded.checks)
        if (slots[slot] !== relation.cell(row, column)) continue rows;
      this.join(seeded, 0);
    }
  }

  private join(current: JoinPlan, depth: number): void {
    if (depth === current.steps.length)
      return this.reporter.report(current.query, this.slots, current.query.variableSlots);
    const step = current.steps[depth];
    if (step.kind === StepKind.Intersect) this.intersect(step, current, depth + 1);
    else if (step.kind === StepKind.Scan) this.scan(step, current, depth + 1);
    else if (step.lookup!.index.find(this.slots, step.lookup!.key) !== NONE) this.join(current, depth + 1);
  }

  private scan({ atom, lookup, cells, mustBeOld }: JoinStep, current: JoinPlan, next: number): void {
    const { slots } = this;
    const { index, key } = lookup!;
    const { relation } = index;
    for (let row = index.find(slots, key); row !== NONE; row = index.previous(row)) {
      this.database.step();
      if (relation.cell(row, STATE) === DEAD || (mustBeOld && !isOld(atom!, row))) continue;
      for (const { slot, column } of cells) slots[slot] = relation.cell(row, column);
      this.join(current, next);
    }
  }

  private intersect({ slot, participants }: JoinStep, current: JoinPlan, next: number): void {
    const { slots, database } = this;
    let smallest = participants[0];
    let row = NONE;
    let count = 0x7fffffff;
    for (let i = 0; i < participants.length && count > 1; i++) {
      const { index, key } = participants[i].offer;
      const first = index.find(slots, key);
      if (first === NONE) return;
      if (index.count(first) >= count) continue;
      smallest = participants[i];
      row = first;
      count = index.count(first);
    }
    const { atom, offer, column, twins, completes, mustBeOld } = smallest;
    for (; row !== NONE; row = offer.index.previous(row)) {
      database.step();
      const value = (slots[slot] = atom.relation.cell(row, column));
      // A dead row may still stand for its live neighbours, unless it is the whole match of its atom.
      const stale = completes
        ? atom.relation.cell(row, STATE) === DEAD
        : database.graph.root(value) !== value;
      if (stale || (mustBeOld && !isOld(atom, row))) continue;
      if (allHold(atom, row, twins, value) && this.othersAllow(participants, smallest))
        this.join(current, next);
    }
  }

  private othersAllow(participants: readonly Participant[], offering: Participant): boolean {
    for (const participant of participants) {
      if (participant === offering) continue;
      const row = participant.probe.index.find(this.slots, participant.probe.key);
      if (row === NONE || (participant.mustBeOld && !isOld(participant.atom, row))) return false;
    }
    return true;
  }
}
