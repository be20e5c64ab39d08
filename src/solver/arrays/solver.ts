import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isDeclared } from "../../terms/operators.js";
import { TrailedStack } from "../backtrack/containers.js";
import { type EGraphView, type ENode, NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import type { ClassValues } from "../model/semantics.js";
import type { Universe } from "../model/values.js";
import { addTo } from "../multimap.js";
import { arbitraryTerm } from "../samples.js";
import { isNegative, type Literal, withSign } from "../sat/literal.js";
import type { Core, TheorySolver } from "../theory.js";
import { ArrayAxioms } from "./axioms.js";
import { Bisection } from "./bisection.js";
import { definitionsIn, familiesOf, isArray, isWhole, rivalWholes } from "./families.js";
import { ArrayClasses } from "./model.js";
import { probesFor, storesAround, valuesOf } from "./probes.js";
import { covering } from "./spare.js";
import { Tables } from "./tables.js";

/** The stores, constant arrays and lambdas in a class of arrays, and the `select` nodes that read from it. */
interface Uses {
  readonly stores: ENode[];
  readonly reads: ENode[];
  /** The stores that are made from it. */
  readonly updates: ENode[];
}

/**
 * The theory of arrays, by instances of its axioms, the most useful first (de Moura and Bjørner, "Generalized,
 * Efficient Array Decision Procedures"):
 *
 * 1. At once, a read goes down through each store in its array's class, and a false equality gets a witness.
 *    A read from a long chain of stores at literals is bisected instead.
 * 2. When all else is settled, a read goes up through each store made from its array, unless that store alone
 *    defines its class. From then on, reads go up through that store at once.
 *    Constant and lambda arrays that stores link are read where they would have to agree.
 * 3. Last, the search decides whether arrays that are compared as wholes are equal.
 */
export class ArraySolver implements TheorySolver {
  private readonly graph: EGraphView;
  private readonly axioms: ArrayAxioms;
  private readonly tables: Tables;
  private readonly bisection: Bisection;
  /** The active nodes of array sorts. */
  private readonly arrays: ENode[] = [];
  /** The constant and lambda arrays among them. */
  private readonly wholes: ENode[] = [];
  /** By root. */
  private readonly uses = new Map<ENode, Uses>();
  /** The list that each item was appended to, for undoing. */
  private readonly appended: TrailedStack<ENode[]>;
  /** Pairs of a store and a read that have newly met. */
  private readonly meetings: ENode[] = [];
  /** The stores that a read has had to go up through. */
  private readonly drawsReadsUp = new Set<ENode>();
  /** How many classes of arrays have been merged beside two wholes, and at how many their stores are next counted. */
  private links = 0;
  private nextCount = 1;

  constructor(private readonly core: Core) {
    this.graph = core.graph;
    this.appended = new TrailedStack(core.trail, (list) => list.pop());
    this.axioms = new ArrayAxioms(core);
    this.tables = new Tables(core.terms, (work) => core.poll(work));
    this.bisection = new Bisection(core);
  }

  claim(atom: Term): boolean {
    const { terms } = this.core;
    return terms.op(atom) === Op.Eq && isArray(terms.sorts, terms.sort(terms.arg(atom, 0)));
  }

  assign(literal: Literal): void {
    if (isNegative(literal)) this.axioms.extend(this.core.atom(literal));
  }

  added(node: ENode): void {
    const { graph } = this;
    const { terms } = this.core;
    const op = graph.op(node);
    if (isArray(terms.sorts, terms.sort(graph.term(node)))) this.append(this.arrays, [node]);
    if (op === Op.Store) {
      this.join(node, { stores: [node], reads: [], updates: [] });
      this.join(graph.root(graph.arg(node, 0)), { stores: [], reads: [], updates: [node] });
      this.axioms.read(graph.term(node), terms.arg(graph.term(node), 1));
    } else if (op === Op.Select) {
      this.join(graph.root(graph.arg(node, 0)), { stores: [], reads: [node], updates: [] });
    } else if (isDeclared(op) && isWhole(terms, graph.term(node))) {
      this.append(this.wholes, [node]);
      // A cycle through an array shows only at a read.
      const [index, element] = terms.sorts.info(terms.sort(graph.term(node))).args;
      if (this.core.logic.anatomy.isRecursive(element))
        this.axioms.readWhole(graph.term(node), arbitraryTerm(this.core, index));
      this.join(node, { stores: [node], reads: [], updates: [] });
    }
  }

  merging(kept: ENode, absorbed: ENode): void {
    const uses = this.uses.get(absorbed);
    if (uses) this.join(kept, uses);
    if (uses && this.wholes.length > 1) this.links++;
  }

  propagate(): void {
    const { meetings } = this;
    for (let i = 0; i < meetings.length; i += 2) this.readThrough(meetings[i], meetings[i + 1]);
    meetings.length = 0;
    this.bisection.propagate();
    // A guess at the indices is worth most before the search has made its own, so it is tried early, and ever more rarely.
    if (this.links < this.nextCount) return;
    this.nextCount = 2 * this.links;
    for (const group of rivalWholes(this.graph, this.wholes)) this.count(group);
  }

  finalCheck(): boolean {
    const { graph } = this;
    const definitions = definitionsIn(graph, this.wholes);
    let progress = false;
    for (const store of graph.applications(Op.Store)) {
      if (!graph.isRepresentative(store)) continue;
      for (const read of this.readsOf(graph.root(store))) if (this.readThrough(store, read)) progress = true;
      if (definitions.has(graph.root(store))) continue;
      for (const read of this.readsOf(graph.root(graph.arg(store, 0)))) {
        if (!this.readThrough(store, read)) continue;
        this.drawsReadsUp.add(store);
        progress = true;
      }
    }
    for (const whole of this.wholes)
      for (const read of this.readsOf(graph.root(whole))) if (this.readThrough(whole, read)) progress = true;
    if (progress) return true;
    const rivals = rivalWholes(graph, this.wholes);
    return rivals.filter((group) => this.count(group)).length > 0 || this.probe(rivals);
  }

  lastResort(): boolean {
    const { core, graph } = this;
    let progress = false;
    for (const rivals of this.rivals())
      rivals.forEach((a, position) => {
        core.poll();
        // One split for each array is enough for a round: equalities tend to settle the other pairs.
        const b = rivals.find((other, i) => i > position && !this.differ(a, other));
        if (b === undefined) return;
        const equality = core.terms.make(Op.Eq, graph.term(a), graph.term(b));
        const literal = core.literal(equality);
        if (core.value(literal) !== 0 && core.isRelevant(literal)) return;
        core.split(literal);
        progress = true;
      });
    return progress || this.probe(this.exposedLambdas());
  }

  backtrack(): void {
    this.meetings.length = 0;
  }

  values(universe: Universe): ClassValues {
    return new ArrayClasses(this.graph, universe, this.wholes, this.comparedAsWholes());
  }

  statistics(): Record<string, number> {
    const { counts } = this.axioms;
    return { ...counts, arrayReads: counts.arrayReads + this.bisection.size };
  }

  /** The classes that must have different values: arguments of functions, indices, and items of a `distinct`. */
  private comparedAsWholes(): Set<ENode> {
    const { graph } = this;
    const compares = (parent: ENode, root: ENode): boolean => {
      const op = graph.op(parent);
      return op === Op.Select || op === Op.Store ? graph.root(graph.arg(parent, 1)) === root : op !== Op.Eq;
    };
    const roots = this.arrays.filter((node) => graph.root(node) === node);
    return new Set(
      roots.filter(
        (root) => graph.inDistinct(root) || graph.parents(root).some((parent) => compares(parent, root)),
      ),
    );
  }

  /** A model must know all of a lambda that is more than read from. They are grouped by their sort of index. */
  private exposedLambdas(): ENode[][] {
    const { graph, terms } = this.core;
    if (this.wholes.length * graph.applications(Op.Select).length > heuristics.arrays.modelReads) return [];
    const groups = new Map<Sort, ENode[]>();
    for (const whole of this.wholes) {
      const lambda = graph.term(graph.arg(whole, 0));
      const isExposed = graph.parents(graph.root(whole)).some((parent) => graph.op(parent) !== Op.Select);
      if (terms.op(lambda) !== Op.Lambda || !isExposed) continue;
      addTo(groups, terms.boundSort(lambda), whole);
    }
    return [...groups.values()];
  }

  /**
   * Counts the stores that link some wholes, since trying each value at each of them takes exponential time. If they are
   * too few to cover their sort, the wholes are read at a spare index. If they are enough, the search tries one way first.
   */
  private count(wholes: readonly ENode[]): boolean {
    const { core, graph, axioms } = this;
    const stores = storesAround(core, wholes, familiesOf(graph));
    const taken = [...new Set(stores.map((store) => graph.term(graph.arg(store, 1))))].sort((a, b) => a - b);
    if (taken.length < heuristics.arrays.countedStores) return false;
    for (const store of stores) this.drawsReadsUp.add(store);
    const values = valuesOf(core, core.terms.sort(taken[0]), taken.length + 1).slice(0, taken.length + 1);
    const readAt = (index: Term): boolean =>
      wholes.filter((whole) => axioms.readWhole(graph.term(whole), index)).length > 0;
    if (values.length > taken.length) {
      const spare = axioms.spare(taken, values);
      return spare !== undefined && readAt(spare);
    }
    if (values.filter(readAt).length === 0) return false;
    const byRoot = new Map(values.map((value) => [this.rootOf(value), value]));
    for (const [index, guess] of covering(taken, values, (one) => byRoot.get(this.rootOf(one)))) {
      core.poll(values.length);
      for (const value of values.filter((one) => one !== index))
        core.split(withSign(core.literal(core.terms.make(Op.Eq, index, value)), value === guess));
    }
    return true;
  }

  private rootOf(term: Term): ENode {
    const node = this.graph.find(term);
    return node === NO_NODE ? node : this.graph.root(node);
  }

  private probe(groups: readonly ENode[][]): boolean {
    const { core, graph } = this;
    if (groups.length === 0) return false;
    const family = familiesOf(graph);
    let progress = false;
    for (const group of groups) {
      for (const index of probesFor(core, group, family))
        for (const whole of group) if (this.axioms.readWhole(graph.term(whole), index)) progress = true;
    }
    return progress;
  }

  private readsOf(root: ENode): readonly ENode[] {
    return this.uses.get(root)?.reads ?? [];
  }

  private join(root: ENode, more: Uses): void {
    let uses = this.uses.get(root);
    if (!uses) this.uses.set(root, (uses = { stores: [], reads: [], updates: [] }));
    for (const store of more.stores) for (const read of uses.reads) this.meetings.push(store, read);
    for (const store of uses.stores) for (const read of more.reads) this.meetings.push(store, read);
    if (this.drawsReadsUp.size > 0) {
      this.drawUp(more.updates, uses.reads);
      this.drawUp(uses.updates, more.reads);
    }
    this.append(uses.updates, more.updates);
    this.append(uses.stores, more.stores);
    this.append(uses.reads, more.reads);
  }

  private drawUp(updates: readonly ENode[], reads: readonly ENode[]): void {
    if (reads.length === 0) return;
    for (const store of updates)
      if (this.drawsReadsUp.has(store)) for (const read of reads) this.meetings.push(store, read);
  }

  /** Of congruent nodes, one stands for all. */
  private append(list: ENode[], nodes: readonly ENode[]): void {
    for (const node of nodes) {
      if (nodes.length > 1 && !this.graph.isRepresentative(node)) continue;
      list.push(node);
      this.appended.push(list);
    }
  }

  /** Relates `store` to the array that it was made from, at the index of `read`, unless the graph does already. */
  private readThrough(store: ENode, read: ENode): boolean {
    const { graph, core } = this;
    core.poll();
    if (!graph.isRepresentative(read) || !graph.isRepresentative(store)) return false;
    const index = graph.arg(read, 1);
    if (graph.op(store) !== Op.Store) return this.axioms.readWhole(graph.term(store), graph.term(index));
    if (graph.root(index) === graph.root(graph.arg(store, 1))) return false;
    const after = graph.lookup(Op.Select, [store, index]);
    const before = graph.lookup(Op.Select, [graph.arg(store, 0), index]);
    if (after !== NO_NODE && before !== NO_NODE && graph.root(after) === graph.root(before)) return false;
    const [array, at] = [graph.term(store), graph.term(index)];
    const table = graph.root(graph.arg(read, 0)) === graph.root(store) && this.tables.readAt(array, at);
    return table ? this.bisection.begin(table, array, at) : this.axioms.read(array, at);
  }

  /**
   * Groups the arrays that are compared as wholes, so that a model can tell apart any two of different groups.
   * It can for different families, if there are spare indices to make them differ at, two elements to put there,
   * and no constant or lambda array to say what is there.
   */
  private rivals(): Iterable<ENode[]> {
    const { terms } = this.core;
    const family = familiesOf(this.graph);
    const groups = new Map<string, ENode[]>();
    const anatomy = this.core.logic.anatomy;
    const given = new Set(this.wholes.map((whole) => terms.sort(this.graph.term(whole))));
    for (const root of this.comparedAsWholes()) {
      const sort = terms.sort(this.graph.term(root));
      const [index, element] = terms.sorts.info(sort).args;
      const isFree = anatomy.hasSpare(index) && !anatomy.isSingleton(element) && !given.has(sort);
      const key = isFree ? `family ${family(root)}` : `sort ${sort}`;
      addTo(groups, key, root);
    }
    return groups.values();
  }

  private differ(a: ENode, b: ENode): boolean {
    const { graph } = this;
    return this.readsOf(a).some((read) => {
      const other = graph.lookup(Op.Select, [b, graph.arg(read, 1)]);
      return other !== NO_NODE && graph.areDistinct(graph.root(read), graph.root(other));
    });
  }
}
