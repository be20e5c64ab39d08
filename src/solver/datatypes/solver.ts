import type { Sort } from "../../checker/kernel/sorts.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Role } from "../../checker/theories/datatypes.js";
import { isQuantifier } from "../../terms/operators.js";
import { type Anatomy, roleOf, variantsOf } from "../anatomy.js";
import { TrailedNumber, TrailedStack } from "../backtrack/containers.js";
import { type EGraphView, type ENode, NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import type { Assembly, ClassValues } from "../model/semantics.js";
import type { Value } from "../model/values.js";
import { samples } from "../samples.js";
import { isNegative, type Literal, type Truth } from "../sat/literal.js";
import type { Core, TheorySolver } from "../theory.js";
import { findCycle } from "./cycles.js";
import { DatatypeLaws } from "./laws.js";

/** Whether a datatype has so many constructors that nothing may be done for each pair of them. */
export const isWide = (terms: Terms, sort: Sort): boolean =>
  variantsOf(terms, sort)!.length > heuristics.datatypes.eagerTesters;

/**
 * The theory of datatypes, after Barrett, Shikanian and Tinelli, "An Abstract Decision Procedure for a Theory of
 * Inductive Data Types". Its lemmas are about single terms, and congruence carries them to the rest of a class.
 *
 * 1. At once, a constructor's term answers each selector and tester of its class, and is compared with any other
 *    such term there. A true tester gives its argument such a term.
 * 2. When all else is settled, no class may hold itself, and the search chooses a constructor for each class that
 *    is taken apart, or whose sort has too few values for a model to give it one of its own.
 * 3. With quantifiers, which may tell any two constructors apart, it does so for all other classes in the end.
 *
 * In a datatype that `isWide`, only the testers that hold are answered.
 */
export class DatatypeSolver implements TheorySolver {
  private readonly graph: EGraphView;
  private readonly terms: Terms;
  private readonly laws: DatatypeLaws;
  private readonly anatomy: Anatomy;
  /** The active nodes of datatypes. */
  private readonly nodes: TrailedStack<ENode>;
  /** By root: a constructor's node in the class. */
  private readonly built = new Map<ENode, ENode>();
  /** The datatypes that quantifiers range over, and their values if those are few. */
  private readonly bound = new Map<Sort, Term[] | undefined>();
  /** The keys of `built`, in order. */
  private readonly builtRoots: TrailedStack<ENode>;
  /** The true testers among many constructors. Those before `heard` have had their lemmas. */
  private readonly tests: TrailedStack<Term>;
  private readonly heard: TrailedNumber;

  /** If the search `isQuantified`, its quantifiers call `splitCases` once their triggers have nothing left to match. */
  constructor(
    private readonly core: Core,
    private readonly isQuantified: boolean,
  ) {
    this.graph = core.graph;
    this.terms = core.terms;
    this.laws = new DatatypeLaws(core);
    this.anatomy = core.logic.anatomy;
    this.nodes = new TrailedStack(core.trail);
    this.tests = new TrailedStack(core.trail);
    this.heard = new TrailedNumber(core.trail);
    this.builtRoots = new TrailedStack(core.trail, (root) => this.built.delete(root));
  }

  claim(atom: Term, literal: Literal): boolean {
    const { terms } = this;
    for (let part = atom; isQuantifier(terms.op(part));) {
      const lambda = terms.arg(part, 0);
      const sort = terms.boundSort(lambda);
      if (variantsOf(terms, sort) && !this.bound.has(sort)) this.bound.set(sort, undefined);
      part = terms.arg(lambda, 0);
    }
    if (roleOf(terms, atom)?.kind !== "tester") return false;
    // The tests of a long `match` become relevant one by one. If each is tried at once, no case is reached from the top again.
    const root = this.rootOf(atom);
    if (this.core.relevancyFiltering && this.isWide(root) && !this.built.has(root)) this.core.split(literal);
    return true;
  }

  assign(literal: Literal): void {
    const test = this.core.atom(literal);
    const root = this.rootOf(test);
    if (isNegative(literal)) return;
    if (this.isWide(root)) this.tests.push(test);
    else if (!this.built.has(root)) this.laws.rebuild(test);
  }

  /** Joining a class to a constructor's term goes over all its testers, so with many the other theories go first. */
  propagate(): void {
    const { tests, heard } = this;
    for (; heard.value < tests.length; heard.value++) {
      const test = tests.items[heard.value];
      const built = this.built.get(this.rootOf(test));
      if (built === undefined) this.laws.rebuild(test);
      else this.laws.test(this.graph.term(built), roleOf(this.terms, test)!.tag);
    }
  }

  phase(literal: Literal): Truth {
    const node = this.graph.find(this.terms.arg(this.core.atom(literal), 0));
    return node !== NO_NODE && this.isWide(node) && this.built.has(this.graph.root(node)) ? -1 : 0;
  }

  added(node: ENode): void {
    const { graph } = this;
    const role = this.roleOf(node);
    if (variantsOf(this.terms, this.sortOf(node))) this.nodes.push(node);
    if (role?.kind === "constructor") return this.note(node, node);
    if (this.nodes.items.at(-1) === node && this.anatomy.isSingleton(this.sortOf(node)))
      this.laws.exhaust(graph.term(node));
    if (role) {
      const built = this.built.get(graph.root(graph.arg(node, 0)));
      if (built !== undefined) this.answer(built, node);
    }
  }

  merging(kept: ENode, absorbed: ENode): void {
    if (this.built.size === 0) return;
    const [a, b] = [this.built.get(kept), this.built.get(absorbed)];
    if (a !== undefined && b !== undefined) this.compare(a, b);
    else if (a !== undefined) this.answerAll(a, absorbed);
    else if (b !== undefined) {
      this.note(kept, b);
      this.answerAll(b, kept);
    }
  }

  finalCheck(): boolean {
    const { anatomy, built, graph } = this;
    const roots = this.nodes.items.filter((node) => graph.root(node) === node);
    const builtBy = (root: ENode): ENode | undefined => {
      const sort = this.sortOf(root);
      return anatomy.isRecursive(sort) && this.terms.sorts.info(sort).datatype!.inductive
        ? built.get(root)
        : undefined;
    };
    const cycle = findCycle(this.core, roots, builtBy);
    if (cycle && this.laws.acyclic(cycle)) return true;
    return this.splitWhere(
      (root) =>
        (!anatomy.isRecursive(this.sortOf(root)) && !anatomy.hasSpare(this.sortOf(root))) ||
        this.isTakenApart(root),
    );
  }

  lastResort(): boolean {
    return !this.isQuantified && this.splitWhere((root) => !this.anatomy.hasSpare(this.sortOf(root)));
  }

  /**
   * Chooses a constructor for every class that has none. If all have one, it brings in the values that a quantifier
   * over a small datatype is yet to be tried at. Returns whether it did anything.
   */
  splitCases(): boolean {
    if (this.splitWhere(() => true)) return true;
    const { core, bound, anatomy } = this;
    let progress = false;
    for (const sort of bound.keys()) {
      const isPlain = !anatomy.hasSpare(sort) && !anatomy.isRecursive(sort);
      const values =
        bound.get(sort) ?? (isPlain ? samples(core.logic, sort, heuristics.datatypes.values, () => []) : []);
      bound.set(sort, values);
      for (const value of values.length < heuristics.datatypes.values ? values : []) {
        if (this.graph.find(value) !== NO_NODE) continue;
        core.addTerm(value);
        progress = true;
      }
    }
    return progress;
  }

  values(): ClassValues {
    return { of: (root) => (this.built.has(root) ? this.assemble(this.built.get(root)!) : undefined) };
  }

  statistics(): Record<string, number> {
    return this.laws.counts;
  }

  private *assemble(built: ENode): Assembly {
    const fields: Value[] = [];
    for (let i = 0; i < this.graph.arity(built); i++) fields.push(yield this.graph.arg(built, i));
    return this.terms.tryMake(this.graph.op(built), fields);
  }

  private roleOf(node: ENode): Role | undefined {
    return this.terms.symbols[this.graph.op(node)].role;
  }

  private sortOf(node: ENode): Sort {
    return this.terms.sort(this.graph.term(node));
  }

  private note(root: ENode, built: ENode): void {
    this.built.set(root, built);
    this.builtRoots.push(root);
  }

  /** The class that a tester is applied to. */
  private rootOf(test: Term): ENode {
    return this.graph.root(this.graph.find(this.terms.arg(test, 0)));
  }

  private isWide(node: ENode): boolean {
    return isWide(this.terms, this.sortOf(node));
  }

  /**
   * A selector of another constructor gets no answer: its value is unspecified. Among many constructors, a tester of
   * another gets one only once it is true, or there would be a lemma for each pair.
   */
  private answer(built: ENode, question: ENode): void {
    const { graph } = this;
    const role = this.roleOf(question);
    if (!role || role.kind === "constructor") return;
    const isOwn = role.tag === this.roleOf(built)!.tag;
    if (role.kind === "selector") return void (isOwn && this.laws.select(graph.term(built), role.field!));
    if (isOwn || !this.isWide(built) || this.core.value(this.core.literal(graph.term(question))) > 0)
      this.laws.test(graph.term(built), role.tag);
  }

  private answerAll(built: ENode, root: ENode): void {
    for (const parent of this.graph.parents(root)) {
      this.answer(built, parent);
    }
  }

  /** What answered the selectors and testers of either class answers those of both. */
  private compare(a: ENode, b: ENode): void {
    const { graph, laws } = this;
    if (graph.op(a) !== graph.op(b)) return void laws.clash(graph.term(a), graph.term(b));
    for (let field = 0; field < graph.arity(a); field++) {
      if (graph.root(graph.arg(a, field)) === graph.root(graph.arg(b, field))) continue;
      laws.select(graph.term(a), field);
      laws.select(graph.term(b), field);
    }
  }

  private isTakenApart(root: ENode): boolean {
    return this.graph
      .parents(root)
      .some((parent) => (this.roleOf(parent)?.kind ?? "constructor") !== "constructor");
  }

  /** The simplest constructor is tried first, or else the splits of its fields might never end. */
  private splitWhere(isWanted: (root: ENode) => boolean): boolean {
    const { core, graph, laws } = this;
    let progress = false;
    for (const root of this.nodes.items) {
      if (graph.root(root) !== root || this.built.has(root) || !isWanted(root)) continue;
      core.poll();
      const simplest = this.anatomy.simplest(this.sortOf(root));
      if (!simplest || !laws.exhaust(graph.term(root))) continue;
      const literal = core.literal(laws.isCase(graph.term(root), simplest));
      if (core.value(literal) === 0) core.split(literal);
      progress = true;
    }
    return progress;
  }
}
