// Negative-cycle propagation (Cotton and Maler, "Fast and Flexible Difference Constraint Propagation for DPLL(T)", 2006).
import { heuristics } from "../heuristics.js";
import type { Core } from "../theory.js";
import type { Bound, Combination } from "./bound.js";
import { approximate, leavesOf, type Variable } from "./variable.js";

/** A leaf, or the number 0. */
class Vertex {
  readonly links: Link[] = [];
  /** One for each direction of search. */
  readonly labels = [new Label(this), new Label(this)];

  constructor(readonly leaf: Variable | null) {}
}

/** `variable` is the difference between a vertex and the `other`, or if not `isPositive`, its negation. */
interface Link {
  readonly variable: Variable;
  readonly other: Vertex;
  readonly isPositive: boolean;
}

/** What a search for shortest paths knows of a vertex. */
class Label {
  /** The search that wrote it. */
  round = 0;
  isSettled = false;
  /** The room that the current values leave along the path. */
  distance = 0;
  /** Whether the path begins with the new bound, and is shorter than any other. */
  isNew = false;
  /** The path's last bound, and where that comes from. */
  bound: Bound | null = null;
  previous: Label | null = null;

  constructor(readonly vertex: Vertex) {}
}

const FORWARD = 0;
const BACKWARD = 1;
type Direction = typeof FORWARD | typeof BACKWARD;

/**
 * Finds the open atoms that would close a negative cycle with the asserted differences. A bound `x - y <= c` is an edge
 * from x to y, and a bound on one leaf is an edge to or from 0. The simplex's values meet all bounds, so an edge can be
 * weighed by the room that they leave it, which is never negative, and Dijkstra's algorithm applies.
 *
 * Paths are found in floating point, and only proposed: `imply` adds them up exactly. The searches are dear, so they
 * live on credit, which conflicts among differences earn.
 */
export class NegativeCycles {
  private credit = -heuristics.differences.debt;
  private round = 0;
  private readonly zero = new Vertex(null);
  private readonly vertices = new Map<Variable, Vertex>();
  /** Variables with atoms, which join the graph once there is credit. */
  private readonly unlinked: Variable[] = [];
  /** Bounds that have been asserted since the last call of `propagate`. */
  private readonly fresh: Bound[] = [];
  private readonly queue = new LabelQueue();

  /** `imply` is given bounds that add up to a limit on a variable. */
  constructor(
    private readonly core: Core,
    private readonly imply: (variable: Variable, isUpper: boolean, path: Bound[]) => void,
  ) {}

  /** Call it at a variable's first atom. */
  add(variable: Variable): void {
    this.unlinked.push(variable);
  }

  tightened(bound: Bound): void {
    if (this.credit > 0 && isEdge(bound.variable)) this.fresh.push(bound);
  }

  /** Call it for each conflict, and each explanation of a literal that it implied. */
  reward({ bounds }: Combination): void {
    const { reward, savings } = heuristics.differences;
    if (bounds.length > 2 && bounds.every(({ variable }) => isEdge(variable)))
      this.credit = Math.min(this.credit + reward, savings);
  }

  get isSettled(): boolean {
    return this.fresh.length === 0;
  }

  forget(): void {
    if (!this.isSettled) this.fresh.length = 0;
  }

  /** The current values must meet all bounds. */
  propagate(): void {
    for (const variable of this.unlinked.splice(0)) if (isEdge(variable)) this.link(variable);
    for (const bound of this.fresh.splice(0)) {
      const before = this.credit;
      if (before <= 0) return;
      if (bound.variable.bound(bound.isUpper) === bound) this.propagateEdge(bound);
      this.core.poll(1 + ((before - this.credit) >> 4));
    }
  }

  private link(variable: Variable): void {
    const [plus, minus] = this.endsOf(variable);
    plus.links.push({ variable, other: minus, isPositive: true });
    minus.links.push({ variable, other: plus, isPositive: false });
  }

  private endsOf(variable: Variable): [plus: Vertex, minus: Vertex] {
    const [plus, minus = this.zero] = leavesOf(variable).variables.map((leaf) => {
      if (!this.vertices.has(leaf)) this.vertices.set(leaf, new Vertex(leaf));
      return this.vertices.get(leaf)!;
    });
    return [plus, minus];
  }

  /** Only a path through the edge is new. It joins a vertex that has come nearer to its end with one that its start has come nearer to. */
  private propagateEdge(edge: Bound): void {
    const [plus, minus] = this.endsOf(edge.variable);
    const [from, to] = edge.isUpper ? [plus, minus] : [minus, plus];
    const round = ++this.round;
    const ends = this.shortestPaths(from, edge, FORWARD);
    if (ends.length === 0 || this.shortestPaths(to, edge, BACKWARD).length === 0) return;
    const room = roomOf(edge);
    for (const end of ends) {
      this.credit -= end.vertex.links.length;
      for (const { variable, other, isPositive } of end.vertex.links) {
        const start = other.labels[BACKWARD];
        if (start.round !== round || !start.isSettled || !start.isNew || variable === edge.variable) continue;
        const difference = valueOf(other) - valueOf(end.vertex) + start.distance + end.distance - room;
        if (this.excludesOpenBound(variable, !isPositive, isPositive ? -difference : difference))
          this.imply(variable, !isPositive, [edge, ...boundsAfterFirst(start), ...boundsAfterFirst(end)]);
      }
    }
  }

  private excludesOpenBound(variable: Variable, isUpper: boolean, limit: number): boolean {
    const bounds = isUpper ? variable.possibleLowers : variable.possibleUppers;
    for (let i = isUpper ? bounds.length - 1 : 0; i >= 0 && i < bounds.length; i += isUpper ? -1 : 1) {
      const gap = approximate(bounds[i]) - limit;
      if (isUpper ? gap <= 0 : gap >= 0) return false;
      if (this.core.value(bounds[i].literal) === 0) return true;
    }
    return false;
  }

  /** Returns the vertices to which the shortest path from `source` is new. It stops when no other can be. */
  private shortestPaths(source: Vertex, edge: Bound, direction: Direction): Label[] {
    const { queue, round } = this;
    const found: Label[] = [];
    const root = source.labels[direction];
    root.round = round;
    root.distance = 0;
    root.isNew = root.isSettled = false;
    root.previous = null;
    queue.clear();
    let waiting = 0;
    for (let label: Label | undefined = root; label; label = waiting > 0 ? queue.pop() : undefined) {
      if (label.isSettled) continue;
      label.isSettled = true;
      if (label.isNew) {
        found.push(label);
        waiting--;
      }
      const { links } = label.vertex;
      this.credit -= links.length;
      for (let i = 0; i < links.length; i++) {
        const { variable, other, isPositive } = links[i];
        const bound = isPositive === (direction === FORWARD) ? variable.upper : variable.lower;
        if (bound === null) continue;
        const next = other.labels[direction];
        const distance = label.distance + roomOf(bound);
        const isNew: boolean = label.isNew || bound === edge;
        if (next.round === round) {
          if (next.isSettled || !precedes(distance, isNew, next.distance, next.isNew)) continue;
          if (next.isNew) waiting--;
        }
        next.round = round;
        next.isSettled = false;
        next.distance = distance;
        next.isNew = isNew;
        next.bound = bound;
        next.previous = label;
        if (isNew) waiting++;
        queue.push(next, distance + (isNew ? TIE : 0));
      }
    }
    return found;
  }
}

/** Among paths of one length, the old ones come first. */
const TIE = 2 ** -26;

const precedes = (distance: number, isNew: boolean, other: number, isOtherNew: boolean): boolean =>
  distance < other || (distance === other && isOtherNew && !isNew);

const valueOf = ({ leaf }: Vertex): number => (leaf === null ? 0 : approximate(leaf));

const roomOf = (bound: Bound): number => Math.abs(approximate(bound) - approximate(bound.variable));

/** Whether the variable is `x` or `x - y`. */
function isEdge({ definition }: Variable): boolean {
  if (definition === null) return true;
  const { coefficients } = definition;
  return coefficients.length === 2 && coefficients[0] === 1 && coefficients[1] === -1;
}

function boundsAfterFirst(end: Label): Bound[] {
  const bounds: Bound[] = [];
  for (let label = end; label.previous!.previous !== null; label = label.previous!) bounds.push(label.bound!);
  return bounds;
}

/** A binary heap. A label that comes nearer is pushed again. */
class LabelQueue {
  private readonly labels: Label[] = [];
  private readonly keys: number[] = [];
  private size = 0;

  clear(): void {
    this.size = 0;
  }

  push(label: Label, key: number): void {
    const { labels, keys } = this;
    let at = this.size++;
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      labels[at] = labels[parent];
      keys[at] = keys[parent];
    }
    labels[at] = label;
    keys[at] = key;
  }

  pop(): Label {
    const { labels, keys } = this;
    const [top, last] = [labels[0], --this.size];
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      labels[at] = labels[child];
      keys[at] = keys[child];
    }
    labels[at] = labels[last];
    keys[at] = keys[last];
    return top;
  }
}
