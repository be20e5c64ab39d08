import type { Rational } from "../../../checker/kernel/rational.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { isInequality } from "../../../terms/operators.js";
import { TrailedStack } from "../../backtrack/containers.js";
import { type ENode, NO_NODE } from "../../equality/view.js";
import type { ClassValues } from "../../model/semantics.js";
import type { Literal } from "../../sat/literal.js";
import type { Core, Instantiator, TheorySolver } from "../../theory.js";
import { ModelBasedInstantiation } from "../model-based.js";
import { calculate } from "../semantics.js";
import type { BitVectorTerms } from "../terms.js";
import { Agenda } from "./agenda.js";
import { Branch } from "./branch.js";
import { Lemmas } from "./lemmas.js";
import { leavesOf } from "./numbers.js";
import type { Translation } from "./translation.js";
import { opaqueKind } from "./words.js";

/**
 * The theory of bit-vectors, for a search that leaves them to arithmetic. Lemmas equate each atom with its translation.
 * At a full assignment the integers give the words their values, which must agree with the E-graph and with the opaque
 * operations.
 */
export class IntBlastingSolver implements TheorySolver {
  readonly instantiator: Instantiator;
  private readonly bv: BitVectorTerms;
  private readonly lemmas: Lemmas;
  private readonly agenda: Agenda;
  /** The true inequalities between integers. */
  private readonly comparisons: TrailedStack<Literal>;
  /** The active words that something other than a translation sees: unknowns, and arguments of functions. */
  private readonly exposed: TrailedStack<Term>;
  /** The active opaque operations whose values arithmetic sees. */
  private readonly operations: TrailedStack<Term>;
  private readonly nodes: TrailedStack<ENode>;
  /** By root, after a final check. */
  private classValues = new Map<ENode, bigint>();

  /** `numbers` gives arithmetic's values. */
  constructor(
    private readonly core: Core,
    private readonly translation: Translation,
    private readonly numbers: () => (term: Term) => Rational,
  ) {
    this.bv = translation.bv;
    this.lemmas = new Lemmas(core, translation);
    this.agenda = new Agenda(core, translation, this.lemmas);
    this.comparisons = new TrailedStack(core.trail);
    this.exposed = new TrailedStack(core.trail);
    this.operations = new TrailedStack(core.trail);
    this.nodes = new TrailedStack(core.trail);
    this.instantiator = new ModelBasedInstantiation(core, (word) =>
      this.absentLeaves(word).length === 0 ? this.valuation()(word) : undefined,
    );
  }

  claim(atom: Term): boolean {
    const { bv } = this;
    if (this.translation.numbers.excessOf(atom, true)) return true;
    return bv.terms.op(atom) === Op.Eq ? bv.width(bv.terms.arg(atom, 0)) > 0 : bv.operator(atom) !== "";
  }

  assign(literal: Literal): void {
    const atom = this.core.atom(literal);
    if (isInequality(this.bv.terms.op(atom))) this.comparisons.push(literal);
    else this.agenda.add(atom);
  }

  added(node: ENode): void {
    const { bv } = this;
    const { graph, terms } = this.core;
    const term = graph.term(node);
    const [op, operator] = [terms.op(term), bv.operator(term)];
    if (bv.width(term) > 0) this.nodes.push(node);
    if (operator === "nat" || operator === "int" || this.translation.numbers.divisorOf(term) !== undefined) {
      if (this.translation.isLeaf(term)) this.addLeaf(term);
      else this.agenda.add(term);
    } else if (operator === "" && op !== Op.Eq && op !== Op.Ite) {
      for (const part of [term, ...terms.args(term)]) if (bv.width(part) > 0) this.exposed.push(part);
    }
  }

  finalCheck(): boolean {
    const { graph } = this.core;
    if (!this.agenda.isEmpty) {
      this.agenda.settle(
        new Branch(this.core, this.translation.ranges, this.nodes.items, this.comparisons.items),
      );
      return true;
    }
    const compared = this.nodes.items.filter((node) => graph.inDistinct(graph.root(node)));
    const words = new Set([...this.exposed.items, ...compared.map((node) => graph.term(node))]);
    this.core.poll(words.size + this.operations.length);
    if (this.enter([...words, ...this.operations.items.flatMap((term) => this.bv.terms.args(term))]))
      return true;
    const valueOf = this.valuation();
    return this.agreeWithGraph(words, valueOf) || this.agreeWithOperators(valueOf);
  }

  values(): ClassValues {
    const { graph } = this.core;
    const of = (root: ENode): Term | undefined => {
      const value = this.classValues.get(root);
      return value === undefined ? undefined : this.bv.literal(value, this.bv.width(graph.term(root)));
    };
    return { of };
  }

  statistics(): Record<string, number> {
    return { wordLemmas: this.lemmas.count, wordRefinements: this.lemmas.refinements };
  }

  /** Arithmetic knows the range of a remainder by itself. */
  private addLeaf(leaf: Term): void {
    const { core, bv, lemmas } = this;
    const [op, operand] = [bv.terms.op(leaf), bv.terms.arg(leaf, 0)];
    if (op !== Op.Mod) lemmas.bound(leaf);
    if (op === Op.Div) {
      // It mostly counts the wraps of a word, and is 0. Branching on values would seldom find that out.
      for (const side of [Op.Le, Op.Ge]) core.split(core.literal(bv.terms.make(side, leaf, bv.int(0))));
    } else if (opaqueKind(bv, operand)) {
      this.operations.push(operand);
      lemmas.describe(operand, this.operations.items);
      // A branch may know its operands better.
      this.agenda.add(leaf);
    }
  }

  /** Brings in the leaves that the values of these words need. Returns whether there were any. */
  private enter(words: readonly Term[]): boolean {
    const absent = words.flatMap((word) => this.absentLeaves(word));
    for (const leaf of absent) this.core.addTerm(leaf);
    return absent.length > 0;
  }

  private absentLeaves(word: Term): Term[] {
    const { core, translation } = this;
    const leaves = leavesOf(translation.numbers.sumOf(translation.numberOf(word)));
    return leaves.filter((leaf) => core.graph.find(leaf) === NO_NODE);
  }

  private valuation(): (word: Term) => bigint {
    const valueOf = this.numbers();
    return (word) => BigInt.asUintN(this.bv.width(word), valueOf(this.translation.numberOf(word)).num);
  }

  /** Has the search compare the words that are in one class but differ in value, or the other way round. */
  private agreeWithGraph(words: Iterable<Term>, valueOf: (word: Term) => bigint): boolean {
    const { graph } = this.core;
    const byClass = new Map<ENode, Term>();
    const byValue = new Map<string, Term>();
    const pairs: [Term, Term][] = [];
    this.classValues = new Map();
    for (const word of words) {
      const [root, value] = [graph.root(graph.find(word)), valueOf(word)];
      const [fellow, key] = [byClass.get(root), `${this.bv.width(word)} ${value.toString(32)}`];
      if (fellow !== undefined) {
        if (this.classValues.get(root) !== value) pairs.push([fellow, word]);
        continue;
      }
      byClass.set(root, word);
      this.classValues.set(root, value);
      if (!this.isShared(root)) continue;
      if (byValue.has(key)) pairs.push([byValue.get(key)!, word]);
      else byValue.set(key, word);
    }
    return this.compare(pairs);
  }

  /** Whether a function or a `distinct` could tell the class from another with the same value. */
  private isShared(root: ENode): boolean {
    const { graph } = this.core;
    const isForeign = (parent: ENode): boolean =>
      graph.op(parent) !== Op.Eq && this.bv.operator(graph.term(parent)) === "";
    return graph.inDistinct(root) || graph.parents(root).some(isForeign);
  }

  /** Congruence comes first, since it needs no meaning. */
  private agreeWithOperators(valueOf: (word: Term) => bigint): boolean {
    const { bv } = this;
    const { terms } = bv;
    const byArguments = new Map<string, Term>();
    const pairs: [Term, Term][] = [];
    const wrong: Term[] = [];
    const numberOf = this.numbers();
    const resultOf = (term: Term): bigint =>
      BigInt.asUintN(bv.width(term), numberOf(this.translation.form(term).number).num);
    for (const term of this.operations.items) {
      const [args, width] = [terms.args(term), bv.width(term)];
      const operands = args.map((arg) => ({ value: valueOf(arg), width }));
      const key = `${terms.op(term)} ${operands.map(({ value }) => value.toString(32))}`;
      const other = byArguments.get(key) ?? term;
      byArguments.set(key, other);
      if (resultOf(other) !== resultOf(term))
        args.forEach((arg, i) => pairs.push([terms.arg(other, i), arg]));
      const exact = calculate(bv.operator(term), operands, width) as bigint;
      if (BigInt.asUintN(width, exact) !== resultOf(term)) wrong.push(term);
    }
    if (this.compare(pairs)) return true;
    const refines = (term: Term): boolean =>
      this.lemmas.refine(term, valueOf(terms.arg(term, 1)), this.operations.items);
    return wrong.filter(refines).length > 0;
  }

  /** Has the search decide the equations, trying true first. Returns whether any is new to it. */
  private compare(pairs: readonly (readonly [Term, Term])[]): boolean {
    const { core } = this;
    const open = pairs
      .filter(([a, b]) => a !== b)
      .map(([a, b]) => core.literal(core.terms.make(Op.Eq, a, b)))
      .filter((literal) => core.value(literal) === 0 || !core.isRelevant(literal));
    for (const literal of open) core.split(literal);
    return open.length > 0;
  }
}
