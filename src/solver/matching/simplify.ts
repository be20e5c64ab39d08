import type { Algorithm, Reporter } from "./algorithm.js";
import type { TermDatabase } from "./database.js";
import { ModTime } from "./mod-time.js";
import { PerRelation } from "./per-relation.js";
import type { Atom, ConjunctiveQuery } from "./query.js";
import { ARGS, CLASS, DEAD, type Index, NONE, STATE } from "./relation.js";

/** An application to match, and the jobs that remain after it. */
interface Job {
  readonly atom: Atom;
  /** The applications of its head by class. The top of a pattern may be in any class. */
  readonly members: Index | undefined;
  /** For each argument, whether its slot is filled by then, so that it is compared instead of bound. */
  readonly filled: readonly boolean[];
  next: Job | undefined;
}

interface Plan {
  readonly query: ConjunctiveQuery;
  readonly first: Job;
}

/**
 * The backtracking matcher of Detlefs, Nelson and Saxe, "Simplify: a theorem prover for program checking": each trigger
 * on its own, top-down and left to right. It finds a class's applications of a head through an index, and starts only
 * from tops with a new mod-time.
 */
export class SimplifyMatcher implements Algorithm {
  private readonly modTime: ModTime;
  private readonly plans = new Map<ConjunctiveQuery, Plan[]>();
  private readonly running = new PerRelation<Plan[]>(() => []);
  private slots = new Int32Array(0);

  constructor(
    private readonly database: TermDatabase,
    private readonly reporter: Reporter,
  ) {
    this.modTime = new ModTime(database);
  }

  update(): void {
    this.modTime.advance();
    for (const relation of this.modTime.relations) {
      const rows = this.modTime.recentRows(relation);
      for (const plan of this.running.get(relation)) {
        plan.query.loadGrounds(this.slots);
        for (const row of rows) this.tryRow(plan, plan.first, row);
      }
    }
  }

  start(query: ConjunctiveQuery): void {
    let plans = this.plans.get(query);
    if (!plans) {
      this.plans.set(query, (plans = query.tops.map((top) => planFrom(query, top))));
      this.modTime.watch(query);
      if (query.slotCount > this.slots.length) this.slots = new Int32Array(query.slotCount);
    }
    for (const plan of plans) this.running.get(plan.first.atom.relation).push(plan);
    query.loadGrounds(this.slots);
    this.match(plans[0], plans[0].first);
  }

  stop(query: ConjunctiveQuery): void {
    for (const top of query.tops) this.running.get(top.relation).pop();
  }

  private match(plan: Plan, job: Job | undefined): void {
    if (!job) return this.reporter.report(plan.query, this.slots, plan.query.variableSlots);
    const { atom, members } = job;
    if (members) {
      let row = members.findOne(this.slots[atom.slot]);
      for (; row !== NONE; row = members.previous(row)) this.tryRow(plan, job, row);
    } else {
      for (let row = 0; row < atom.relation.size; row++) this.tryRow(plan, job, row);
    }
  }

  private tryRow(plan: Plan, { atom, filled, next }: Job, row: number): void {
    const { slots } = this;
    const { relation, args } = atom;
    const { cells } = relation;
    const base = row * relation.stride;
    this.database.step();
    if (cells[base + STATE] === DEAD) return;
    for (let i = 0; i < args.length; i++) {
      if (!filled[i]) slots[args[i]] = cells[base + ARGS + i];
      else if (slots[args[i]] !== cells[base + ARGS + i]) return;
    }
    this.match(plan, next);
  }
}

/** The list of jobs takes the same course on every branch of the search, so it is made once. */
function planFrom(query: ConjunctiveQuery, first: Atom): Plan {
  const seen = new Set(query.grounds.map((atom) => atom.slot));
  const jobs: Job[] = [];
  const visit = (atom: Atom): void => {
    const filled = atom.args.map((slot) => seen.size === seen.add(slot).size);
    jobs.push({ atom, members: atom.parent && atom.relation.index([CLASS]), filled, next: undefined });
    for (const slot of atom.args) {
      const child = query.atomIn(slot);
      if (child && !child.ground) visit(child);
    }
  };
  visit(first);
  for (const top of query.tops) if (top !== first) visit(top);
  for (let i = 1; i < jobs.length; i++) jobs[i - 1].next = jobs[i];
  return { query, first: jobs[0] };
}
