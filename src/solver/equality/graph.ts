import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import type { Trail, Undoable } from "../backtrack/trail.js";
import { addTo } from "../multimap.js";
import { IntStack } from "../sat/buffers.js";
import { CongruenceTable } from "./congruence-table.js";
import { type MergeCause, CONGRUENT, CROSSED, EQUAL_SIDES, ProofForest } from "./forest.js";
import { type Group, Groups } from "./groups.js";
import { NodeStore } from "./nodes.js";
import { type EGraphListener, type EGraphView, type ENode, FALSE_NODE, NO_NODE, TRUE_NODE } from "./view.js";

/** Hears of the consequences of merges. Except after `clash`, the graph goes on merging when a call returns. */
export interface Consequences extends Required<EGraphListener> {
  /** The forest joins two nodes that cannot be equal: two values, or two members of `group`. */
  clash(a: ENode, b: ENode, group: Group | undefined): void;
  /** A formula has joined the class of `TRUE_NODE` or of `FALSE_NODE`. */
  decided(node: ENode, value: boolean): void;
  /** An equality's sides are in classes that may differ by their values or their groups. */
  separated(equation: ENode): void;
  /** Two nodes that arithmetic sees have come into one class. */
  arithmeticEqual(a: ENode, b: ENode, cause: MergeCause): void;
}

// What a record in `changes` undoes. The code is its last word.
const ENTERED = 0;
const MERGED = 1;
const MARKED_ARITHMETIC = 2;
const GROUPED = 3;

const NONE: readonly ENode[] = [];

/**
 * Congruence closure with backtracking, after Detlefs, Nelson and Saxe, "Simplify: a theorem prover for program
 * checking". Nodes enter and leave it in stack order, like merges.
 */
export class EGraph implements EGraphView, Undoable {
  readonly nodes = new NodeStore();
  readonly forest = new ProofForest(this.nodes);
  readonly groups = new Groups();
  readonly active: ENode[] = [];
  merges = 0;

  // By node. What describes a class is valid at its root.
  private readonly roots: ENode[] = [];
  /** The members of a class form a ring. */
  private readonly ring: ENode[] = [];
  /** 0 while the node is not active. */
  private readonly sizes: number[] = [];
  private readonly values: ENode[] = [];
  private readonly arithmeticMembers: ENode[] = [];
  private readonly isArithmetic: boolean[] = [];
  private readonly parentLists: ENode[][] = [];

  private readonly table = new CongruenceTable(this.nodes, this.roots);
  private readonly byHead = new Map<Op, ENode[]>();
  /** Triples (node, node, cause) that wait to be merged, from `merged` on. */
  private readonly pending = new IntStack();
  private merged = 0;
  private readonly changes = new IntStack();
  /** The parents that each merge took out of the table. */
  private readonly displaced = new IntStack<ENode>();
  private epoch = -1;

  constructor(
    private readonly trail: Trail,
    private readonly consequences: Consequences,
  ) {
    for (const term of [TRUE, FALSE])
      this.place(this.make(term, term === TRUE ? Op.True : Op.False, NONE, 0));
  }

  get nodeCount(): number {
    return this.roots.length;
  }

  find(term: Term): ENode {
    const node = this.nodes.byTerm.get(term);
    return node !== undefined && this.isActive(node) ? node : NO_NODE;
  }

  isActive(node: ENode): boolean {
    return this.sizes[node] > 0;
  }

  term(node: ENode): Term {
    return this.nodes.terms[node];
  }

  op(node: ENode): Op {
    return this.nodes.ops[node];
  }

  arity(node: ENode): number {
    return this.nodes.arity(node);
  }

  arg(node: ENode, index: number): ENode {
    return this.nodes.arg(node, index);
  }

  generation(node: ENode): number {
    return this.nodes.generations[node];
  }

  root(node: ENode): ENode {
    return this.roots[node];
  }

  parents(root: ENode): readonly ENode[] {
    return this.parentLists[root];
  }

  applications(op: Op): readonly ENode[] {
    return this.byHead.get(op) ?? NONE;
  }

  isRepresentative(node: ENode): boolean {
    return this.table.has(node) || this.arity(node) === 0;
  }

  lookup(op: Op, args: ArrayLike<ENode>): ENode {
    return this.table.lookup(op, Array.isArray(args) ? args : Array.from(args));
  }

  value(root: ENode): ENode {
    return this.values[root];
  }

  arithmeticMember(root: ENode): ENode {
    return this.arithmeticMembers[root];
  }

  areDistinct(a: ENode, b: ENode): boolean {
    const left = this.roots[a];
    const right = this.roots[b];
    if (left === right) return false;
    if (this.values[left] !== NO_NODE && this.values[right] !== NO_NODE) return true;
    if (this.groups.shared(left, right) !== undefined) return true;
    const equation = this.table.lookup(Op.Eq, [left, right]);
    return equation !== NO_NODE && this.values[this.roots[equation]] === FALSE_NODE;
  }

  inDistinct(root: ENode): boolean {
    return this.groups.count(root) > 0;
  }

  /** A new node, not yet active. No two values are equal. */
  make(term: Term, op: Op, args: readonly ENode[], generation: number, isValue = op === Op.Numeral): ENode {
    const node = this.nodes.add(term, op, args, generation);
    this.roots.push(node);
    this.ring.push(node);
    this.sizes.push(0);
    this.values.push(isValue || node <= FALSE_NODE ? node : NO_NODE);
    this.arithmeticMembers.push(NO_NODE);
    this.isArithmetic.push(false);
    this.parentLists.push([]);
    this.table.grow();
    this.forest.grow();
    this.groups.grow();
    return node;
  }

  /** Activates a node whose arguments are active. */
  enter(node: ENode): void {
    const { nodes } = this;
    const arity = nodes.arity(node);
    this.save();
    this.place(node);
    this.changes.push(ENTERED);
    if (arity > 0) {
      addTo(this.byHead, nodes.ops[node], node);
      for (let i = 0; i < arity; i++) this.parentLists[this.roots[nodes.arg(node, i)]].push(node);
      this.index(node);
    }
    this.consequences.added(node);
  }

  /** Notes that arithmetic sees an active node. */
  markArithmetic(node: ENode): void {
    if (this.isArithmetic[node]) return;
    const root = this.roots[node];
    const member = this.arithmeticMembers[root];
    this.save();
    this.isArithmetic[node] = true;
    this.changes.push(node);
    this.changes.push(MARKED_ARITHMETIC);
    if (member === NO_NODE) this.arithmeticMembers[root] = node;
    else this.consequences.arithmeticEqual(member, node, EQUAL_SIDES);
  }

  /** Keeps the members of a group apart. They must be active. */
  separate(group: Group): void {
    const { groups, roots } = this;
    this.save();
    for (const member of group.members) {
      const rival = group.byRoot.get(roots[member]);
      if (rival !== undefined) return this.consequences.clash(rival, member, group);
      groups.join(group, roots[member], member);
      this.changes.push(roots[member]);
      this.changes.push(GROUPED);
    }
    for (const member of group.members) this.reviewEquations(roots[member]);
  }

  /** Queues a merge. */
  equate(a: ENode, b: ENode, cause: MergeCause): void {
    if (this.roots[a] === this.roots[b]) return;
    this.save();
    this.pending.push(a);
    this.pending.push(b);
    this.pending.push(cause);
  }

  get isSettled(): boolean {
    return this.pending.size === 0;
  }

  /** Carries out the oldest queued merge. */
  step(): void {
    this.save();
    const { items } = this.pending;
    const at = this.merged;
    this.merged += 3;
    if (this.merged === this.pending.size) this.merged = this.pending.size = 0;
    this.merge(items[at] as ENode, items[at + 1] as ENode, items[at + 2]);
  }

  undo(size: number): void {
    const { changes } = this;
    this.merged = this.pending.size = 0;
    while (changes.size > size) {
      const code = changes.pop();
      if (code === MERGED) this.undoMerge();
      else if (code === ENTERED) this.undoEnter();
      else if (code === GROUPED) this.groups.leave(changes.pop() as ENode);
      else {
        const node = changes.pop() as ENode;
        this.isArithmetic[node] = false;
        if (this.arithmeticMembers[this.roots[node]] === node)
          this.arithmeticMembers[this.roots[node]] = NO_NODE;
      }
    }
  }

  /** Comes before each change. */
  private save(): void {
    if (this.epoch !== this.trail.epoch) this.trail.record(this, this.changes.size);
    this.epoch = this.trail.epoch;
  }

  private place(node: ENode): void {
    this.sizes[node] = 1;
    this.active.push(node);
  }

  /** Puts a node into the table, or queues its merge with the congruent one. Returns whether it went in. */
  private index(node: ENode): boolean {
    const { nodes, roots } = this;
    const twin = this.table.insert(node);
    if (twin !== node) {
      const isStraight = !nodes.isEquation(node) || roots[nodes.arg(node, 0)] === roots[nodes.arg(twin, 0)];
      this.equate(node, twin, isStraight ? CONGRUENT : CROSSED);
      return false;
    }
    if (!nodes.isEquation(node)) return true;
    if (roots[nodes.arg(node, 0)] === roots[nodes.arg(node, 1)]) this.equate(node, TRUE_NODE, EQUAL_SIDES);
    else this.reviewEquation(node);
    return true;
  }

  private isRigid(root: ENode): boolean {
    return this.values[root] !== NO_NODE || this.inDistinct(root);
  }

  private reviewEquation(equation: ENode): void {
    const { nodes, roots } = this;
    if (this.values[roots[equation]] !== NO_NODE) return;
    if (this.isRigid(roots[nodes.arg(equation, 0)]) && this.isRigid(roots[nodes.arg(equation, 1)])) {
      this.consequences.separated(equation);
    }
  }

  private reviewEquations(root: ENode, count = this.parentLists[root].length): void {
    const parents = this.parentLists[root];
    for (let i = 0; i < count; i++) if (this.nodes.isEquation(parents[i])) this.reviewEquation(parents[i]);
  }

  private merge(first: ENode, second: ENode, cause: MergeCause): void {
    const { roots, sizes, values, arithmeticMembers, changes, consequences } = this;
    if (roots[first] === roots[second]) return;
    const a = sizes[roots[first]] > sizes[roots[second]] ? second : first;
    const b = a === first ? second : first;
    const absorbed = roots[a];
    const kept = roots[b];
    this.forest.link(a, b, cause);
    if (this.clashes(absorbed, kept)) return this.forest.unlink(a, b);
    this.merges++;
    consequences.merging(kept, absorbed);

    const value = values[kept] === NO_NODE ? values[absorbed] : values[kept];
    if (value === TRUE_NODE || value === FALSE_NODE) {
      const start = values[kept] === NO_NODE ? kept : absorbed;
      let node = start;
      do consequences.decided(node, value === TRUE_NODE);
      while ((node = this.ring[node]) !== start);
    }
    const left = this.isArithmetic[a] ? a : arithmeticMembers[absorbed];
    const right = this.isArithmetic[b] ? b : arithmeticMembers[kept];
    const becomesRigid = this.isRigid(absorbed) && !this.isRigid(kept);
    const parentCount = this.parentLists[kept].length;

    changes.push(a);
    changes.push(b);
    changes.push(absorbed);
    changes.push(parentCount);
    changes.push(this.displaced.size);
    changes.push(MERGED);
    values[kept] = value;
    if (right === NO_NODE) arithmeticMembers[kept] = arithmeticMembers[absorbed];
    this.groups.absorb(kept, absorbed);
    this.unite(kept, absorbed);
    if (becomesRigid) this.reviewEquations(kept, parentCount);
    if (left === NO_NODE || right === NO_NODE) return;
    consequences.arithmeticEqual(left, right, left === a && right === b ? cause : EQUAL_SIDES);
  }

  private clashes(a: ENode, b: ENode): boolean {
    const { values } = this;
    if (values[a] !== NO_NODE && values[b] !== NO_NODE) {
      this.consequences.clash(values[a], values[b], undefined);
      return true;
    }
    const group = this.groups.shared(a, b);
    if (group) this.consequences.clash(group.byRoot.get(a)!, group.byRoot.get(b)!, group);
    return group !== undefined;
  }

  private unite(kept: ENode, absorbed: ENode): void {
    const { table, displaced } = this;
    const from = displaced.size;
    const moving = this.parentLists[absorbed];
    for (let i = 0; i < moving.length; i++) {
      if (!table.has(moving[i])) continue;
      table.remove(moving[i]);
      displaced.push(moving[i]);
    }
    this.relabel(absorbed, kept);
    this.splice(kept, absorbed);
    this.sizes[kept] += this.sizes[absorbed];
    const parents = this.parentLists[kept];
    for (let i = from; i < displaced.size; i++)
      if (this.index(displaced.at(i))) parents.push(displaced.at(i));
  }

  private relabel(start: ENode, root: ENode): void {
    const { roots, ring } = this;
    let node = start;
    do roots[node] = root;
    while ((node = ring[node]) !== start);
  }

  /** Joins two rings, or parts them again. */
  private splice(a: ENode, b: ENode): void {
    const next = this.ring[a];
    this.ring[a] = this.ring[b];
    this.ring[b] = next;
  }

  private undoMerge(): void {
    const { changes, table, displaced, values, arithmeticMembers } = this;
    const from = changes.pop();
    const parentCount = changes.pop();
    const absorbed = changes.pop() as ENode;
    const kept = this.roots[absorbed];
    this.forest.unlink(changes.pop() as ENode, changes.pop() as ENode);
    const parents = this.parentLists[kept];
    while (parents.length > parentCount) table.remove(parents.pop()!);
    this.sizes[kept] -= this.sizes[absorbed];
    this.splice(kept, absorbed);
    this.relabel(absorbed, absorbed);
    while (displaced.size > from) table.insert(displaced.pop());
    if (values[kept] === values[absorbed]) values[kept] = NO_NODE;
    if (arithmeticMembers[kept] === arithmeticMembers[absorbed]) arithmeticMembers[kept] = NO_NODE;
    this.groups.release(kept, absorbed);
  }

  private undoEnter(): void {
    const { nodes } = this;
    const node = this.active.pop()!;
    const arity = nodes.arity(node);
    this.sizes[node] = 0;
    if (arity === 0) return;
    if (this.table.has(node)) this.table.remove(node);
    this.byHead.get(nodes.ops[node])!.pop();
    for (let i = 0; i < arity; i++) this.parentLists[this.roots[nodes.arg(node, i)]].pop();
  }
}
