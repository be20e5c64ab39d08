// A trace is all that a solver asked of its matcher, with enough of the E-graph to ask it again.
import { TrailedStack } from "../../src/solver/backtrack/containers.ts";
import { Trail } from "../../src/solver/backtrack/trail.ts";
import { ACTIVATE, ADD, ENABLE, MATCH, MERGED, POP, PUSH } from "./events.js";

/** Makes the trace's calls on the matcher that `create(graph, trail)` gives, and returns the number of matches. */
export function replay({ triggers, heads, argStarts, args, events }, create) {
  const roots = Int32Array.from(heads, (_, node) => node);
  const trail = new Trail();
  const matcher = create(new Graph(roots, heads, argStarts, args), trail);
  let level = 0;
  matches = 0;
  for (let i = 0; i < events.length; i += 2) {
    const kind = events[i];
    const subject = events[i + 1];
    if (kind >= 0) roots[kind] = subject;
    else if (kind === ACTIVATE) matcher.activate(subject);
    else if (kind === MERGED) matcher.merged(subject);
    else if (kind === MATCH) matcher.match(count);
    else if (kind === PUSH) {
      level++;
      trail.push();
    } else if (kind === POP) trail.backtrack(--level);
    else if (kind === ENABLE) matcher.enable(subject);
    else matcher.add(triggers[subject]);
  }
  return matches;
}

let matches = 0;
const count = () => void matches++;

class Graph {
  constructor(roots, heads, argStarts, args) {
    this.roots = roots;
    this.heads = heads;
    this.argStarts = argStarts;
    this.args = args;
  }
  root(node) {
    return this.roots[node];
  }
  head(node) {
    return this.heads[node];
  }
  arg(node, position) {
    return this.args[this.argStarts[node] + position];
  }
}

/** Stands in front of a matcher, and keeps a trace of the calls up to the last `match` that returned. */
export class Recorder {
  triggers = [];
  events = [];
  complete = 0;
  heads = [];
  arities = [];
  /** Its own copy of the classes, to learn which roots have changed: members by root, and the unions. */
  members = new Map();
  unions = [];
  epoch = -1;
  pendingLoser = -1;
  dirty = new Set();
  writtenRoots = [];

  constructor(graph, trail, matcher) {
    this.graph = graph;
    this.trail = trail;
    this.levels = new TrailedStack(trail, (start) => this.pop(start));
    this.matcher = matcher;
  }

  add(trigger) {
    const visit = (pattern) => {
      if (pattern.kind === "ground") this.see(pattern.node);
      if (pattern.kind !== "application") return;
      this.arities[pattern.head] = pattern.args.length;
      pattern.args.forEach(visit);
    };
    trigger.patterns.forEach(visit);
    this.events.push(ADD, this.triggers.push(trigger) - 1);
    return this.matcher.add(trigger);
  }

  enable(trigger) {
    this.enterLevel();
    this.events.push(ENABLE, trigger);
    this.matcher.enable(trigger);
  }

  activate(node) {
    this.enterLevel();
    this.see(node);
    this.heads[node] = this.graph.head(node);
    this.events.push(ACTIVATE, node);
    this.matcher.activate(node);
  }

  merged(loser) {
    this.enterLevel();
    this.settle();
    this.see((this.pendingLoser = loser));
    this.events.push(MERGED, loser);
    this.matcher.merged(loser);
  }

  /** Only the levels in which the matcher is called go into the trace. */
  enterLevel() {
    if (this.epoch === this.trail.epoch) return;
    this.epoch = this.trail.epoch;
    this.settle();
    this.levels.push(this.unions.length);
    this.events.push(PUSH, 0);
  }

  pop(start) {
    this.pendingLoser = -1;
    for (const { winner, loser } of this.unions.splice(start).reverse()) {
      this.membersOf(winner).length -= this.membersOf(loser).length;
      for (const node of this.membersOf(loser)) this.dirty.add(node);
    }
    this.events.push(POP, 0);
  }

  match(listener) {
    this.enterLevel();
    this.settle();
    for (const node of this.dirty) {
      const root = this.graph.root(node);
      if (root !== (this.writtenRoots[node] ?? node))
        this.events.push(node, (this.writtenRoots[node] = root));
    }
    this.dirty.clear();
    const end = this.events.push(MATCH, 0);
    this.matcher.match(listener);
    this.complete = end;
  }

  trace() {
    const args = [];
    const argStarts = Int32Array.from(this.heads, (head, node) => {
      const start = args.length;
      for (let i = 0; i < (this.arities[head] ?? 0); i++) args.push(this.graph.arg(node, i));
      return start;
    });
    args.forEach((node) => this.see(node));
    const events = new Int32Array(this.events.slice(0, this.complete));
    return {
      triggers: this.triggers,
      heads: new Int32Array(this.heads),
      argStarts,
      args: new Int32Array(args),
      events,
    };
  }

  see(node) {
    while (this.heads.length <= node) this.heads.push(-1);
  }

  membersOf(root) {
    if (!this.members.has(root)) this.members.set(root, [root]);
    return this.members.get(root);
  }

  /** A merge is announced before it happens, so its winner is read at the next call. */
  settle() {
    const loser = this.pendingLoser;
    this.pendingLoser = -1;
    if (loser < 0 || this.graph.root(loser) === loser) return;
    const winner = this.graph.root(loser);
    this.unions.push({ winner, loser });
    for (const node of this.membersOf(loser)) {
      this.membersOf(winner).push(node);
      this.dirty.add(node);
    }
  }
}
