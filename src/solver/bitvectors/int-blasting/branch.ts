import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import { subterms } from "../../../terms/walks.js";
import { type ENode, NO_NODE } from "../../equality/view.js";
import { isNegative, type Literal } from "../../sat/literal.js";
import type { Core } from "../../theory.js";
import { plus, single, type Sum, UNIT } from "../sum.js";
import type { BitVectorTerms } from "../terms.js";
import { bitLength, leavesOf } from "./numbers.js";
import type { Ranges } from "./ranges.js";
import { isTranslated } from "./words.js";

/**
 * Puts into a term what one branch of the search knows of its parts: the definitions of words, and the sizes of integers
 * that become words. A verifier states both under conditions, or hides its literals behind a function, where a
 * translation cannot use them. The new term needs no proof, since congruence makes it equal to the old on that branch.
 */
export class Branch {
  /** Equations `n = n mod 2^k` that the bounds imply, and that the E-graph has to be told. */
  readonly equations: Term[] = [];
  private readonly bv: BitVectorTerms;
  /** By root: the literal, and the oldest operation. */
  private readonly literals = new Map<ENode, Term>();
  private readonly definitions = new Map<ENode, Term>();
  private readonly naturals = new Set<Term>();
  private readonly greatest = new Map<Term, bigint>();
  private readonly results = new Map<Term, Term>();

  /** `words` are the active ones, and `comparisons` the true inequalities. */
  constructor(
    private readonly core: Core,
    private readonly ranges: Ranges,
    words: readonly ENode[],
    comparisons: readonly Literal[],
  ) {
    const { graph } = core;
    const bv = (this.bv = ranges.numbers.bv);
    core.poll(words.length + 2 * comparisons.length);
    for (const node of words) {
      const [term, root] = [graph.term(node), graph.root(node)];
      if (bv.isLiteral(term)) this.literals.set(root, term);
      else if (bv.operator(term) !== "" && term <= (this.definitions.get(root) ?? term))
        this.definitions.set(root, term);
    }
    for (const literal of comparisons)
      this.noteBound(ranges.numbers.excessOf(core.atom(literal), !isNegative(literal))!);
  }

  /** The sides of an equation stay, if they are unknowns: it may be their definition. */
  specialized(root: Term): Term {
    const { terms } = this.bv;
    const isEquation = terms.op(root) === Op.Eq;
    const args = terms
      .args(root)
      .map((arg) => (isEquation && !this.isOpen(arg) ? arg : this.substituted(arg)));
    return terms.make(terms.op(root), ...args);
  }

  private noteBound(excess: Sum): void {
    const { numbers } = this.ranges;
    const sum = leavesOf(excess).reduce((rest, leaf) => {
      const numeral = this.hiddenValue(leaf);
      return numeral ? plus(rest, plus(numbers.sumOf(numeral), single(leaf), -1n), excess.get(leaf)) : rest;
    }, excess);
    const [leaf, ...others] = leavesOf(sum);
    const constant = sum.get(UNIT) ?? 0n;
    if (others.length > 0) return;
    if (sum.get(leaf) === -1n && constant >= 0n) this.naturals.add(leaf);
    if (sum.get(leaf) === 1n && constant < 0n && -constant <= (this.greatest.get(leaf) ?? -constant))
      this.greatest.set(leaf, -constant);
  }

  /** The value of a function of literals. That of any other term may be a mere guess of the search. */
  private hiddenValue(term: Term): Term | undefined {
    const { graph, terms } = this.core;
    const node = graph.find(term);
    if (node === NO_NODE || terms.arity(term) === 0) return undefined;
    const numeral = graph.value(graph.root(node));
    const value = numeral === NO_NODE ? this.literals.get(graph.root(node)) : graph.term(numeral);
    const parts = value === undefined ? [] : subterms(terms, [term]);
    this.core.poll(parts.length >> 2);
    return parts.every((part) => terms.arity(part) > 0 || terms.op(part) === Op.Numeral) ? value : undefined;
  }

  private isOpen(term: Term): boolean {
    return isTranslated(this.bv, term) && this.bv.terms.op(term) !== Op.Distinct && !this.bv.isLiteral(term);
  }

  /** A word that is met again within its own definition stays as it is. */
  private substituted(root: Term): Term {
    const { results } = this;
    const entered = new Set<Term>();
    for (const pending = [root]; pending.length > 0; this.core.poll()) {
      const term = pending.at(-1)!;
      if (results.has(term)) pending.pop();
      else if (entered.has(term)) results.set(term, this.rebuilt(term));
      else {
        entered.add(term);
        pending.push(...this.partsOf(term).filter((part) => !entered.has(part)));
      }
    }
    return results.get(root)!;
  }

  private partsOf(term: Term): Term[] {
    if (this.isOpen(term)) return this.bv.terms.args(term);
    const node = this.bv.width(term) > 0 ? this.core.graph.find(term) : NO_NODE;
    const definition = node === NO_NODE ? undefined : this.definitions.get(this.core.graph.root(node));
    return definition === undefined || this.bv.isLiteral(term) ? [] : [definition];
  }

  private rebuilt(term: Term): Term {
    const { bv, results } = this;
    const { terms } = bv;
    const parts = this.partsOf(term);
    if (!this.isOpen(term)) return this.hiddenValue(term) ?? results.get(parts[0]) ?? term;
    const args = parts.map((part) => results.get(part) ?? part);
    return terms.make(
      terms.op(term),
      ...(bv.operator(term) === "of" ? [this.narrowed(args[0], bv.width(term))] : args),
    );
  }

  /** The number with its size made plain, unless the ranges know that already. */
  private narrowed(number: Term, width: number): Term {
    const { bv, ranges } = this;
    const { terms } = bv;
    const greatest = this.naturals.has(number) ? this.greatest.get(number) : undefined;
    if (greatest === undefined || bitLength(greatest) >= width) return number;
    const size = 1n << BigInt(bitLength(greatest));
    if (ranges.window(ranges.numbers.sumOf(number), size)) return number;
    const rest = terms.make(Op.Mod, number, bv.int(size));
    this.equations.push(terms.make(Op.Eq, number, rest));
    return rest;
  }
}
