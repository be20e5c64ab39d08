import type { Deadline } from "../deadline.js";
import { type Literal, TRUE_LITERAL, type Variable, variableOf } from "../sat/literal.js";
import type { ClauseLog, Entry } from "../sat/log.js";

/** Something to prove: an entry of the log, or `~literal` for a literal that holds at level 0. */
export type Goal = number;

/** How many clauses that are used once may be written one inside the other. It bounds the writer's recursion. */
const MAX_INLINE_DEPTH = 24;

interface Node {
  readonly goal: Goal;
  readonly needs: Node[];
  uses: number;
  /** How deeply clauses would nest if this one were written where it is used. */
  depth: number;
  /** It is used once, and is written there instead of being given a name. */
  isInline: boolean;
}

/** The part of a log that the empty clause depends on. */
export class Dependencies {
  /** Each goal comes after those that it needs, and the empty clause comes last. */
  readonly order: Node[] = [];
  private readonly nodes = new Map<Goal, Node>();
  /** By variable: the last learned clause that assumes or derives it. */
  private readonly stamps = new Map<Variable, Entry>();

  constructor(
    private readonly log: ClauseLog,
    emptyClause: Entry,
    private readonly unitEntry: (variable: Variable) => Entry,
    deadline: Pick<Deadline, "poll">,
  ) {
    const start = this.node(emptyClause);
    const path = [{ node: start, goals: this.needs(emptyClause) }];
    while (path.length > 0) {
      deadline.poll();
      const { node, goals } = path[path.length - 1];
      if (node.needs.length === goals.length) {
        this.order.push(path.pop()!.node);
        continue;
      }
      const next = this.node(goals[node.needs.length]);
      node.needs.push(next);
      if (next.uses++ === 0) path.push({ node: next, goals: this.needs(next.goal) });
    }
    for (const node of this.order) {
      for (const need of node.needs) if (need.isInline) node.depth = Math.max(node.depth, need.depth + 1);
      node.isInline = node.goal >= 0 && node.uses === 1 && node.depth < MAX_INLINE_DEPTH;
    }
  }

  /** Notes that a goal has been written, and reports each named goal that nothing needs any more. */
  written(node: Node, finished: (goal: Goal) => void): void {
    for (const need of node.needs) {
      if (need.isInline) this.written(need, finished);
      else if (--need.uses === 0) finished(need.goal);
    }
  }

  private node(goal: Goal): Node {
    let node = this.nodes.get(goal);
    if (!node) this.nodes.set(goal, (node = { goal, needs: [], uses: 0, depth: 0, isInline: false }));
    return node;
  }

  private needs(goal: Goal): Goal[] {
    const { log, stamps } = this;
    const { data } = log;
    const goals: Goal[] = [];
    const needNegation = (literal: number): void => {
      if (literal >> 1 !== variableOf(TRUE_LITERAL)) goals.push(~(literal ^ 1));
    };
    if (goal < 0) {
      const entry = this.unitEntry(variableOf(~goal as Literal));
      goals.push(entry);
      for (const literal of log.literals(entry)) if (literal !== ~goal) needNegation(literal);
      return goals;
    }
    const header = log.header(goal);
    const end = log.end(goal);
    if (log.source(goal)) {
      for (let at = header + 1; at < end; at++) needNegation(data.at(at));
      return goals;
    }
    for (const literal of log.literals(goal)) stamps.set(variableOf(literal), goal);
    for (let at = header + 1; at < end; at += 2) stamps.set(variableOf(data.at(at) as Literal), goal);
    for (let at = header; at < end; at += 2) {
      goals.push(data.at(at));
      for (const literal of log.literals(data.at(at))) {
        if (stamps.get(variableOf(literal)) !== goal) needNegation(literal);
      }
    }
    return goals;
  }
}
