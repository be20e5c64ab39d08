import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { ENode } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import { arbitraryTerm } from "../samples.js";
import { isUninterpreted, openSubterms } from "../syntax.js";
import type { Core } from "../theory.js";
import { boundaries } from "./boundaries.js";
import type { Found } from "./conflict-based.js";
import type { Domains } from "./domains.js";
import { type InstanceEvaluator, UNBOUND } from "./evaluator.js";
import type { Quantifier } from "./quantifier.js";

/** An argument of a function at which a variable stands. */
type Place = readonly [op: Op, position: number];

/**
 * After Reynolds, Barbosa and Fontaine, "Revisiting Enumerative Instantiation".
 * Instantiates with the ground terms at hand, triggers or no. Each variable's terms are in order of generation,
 * and tuples come in order of their latest term, so every tuple has its turn after finitely many others.
 */
export class EnumerativeInstantiation {
  /** For each quantifier and each of its variables. */
  private readonly places: Place[][][] = [];
  private readonly boundaries: Term[][][] = [];

  constructor(
    private readonly core: Core,
    private readonly binders: Binders,
    private readonly evaluator: InstanceEvaluator,
  ) {}

  /** Offers the instances that the branch does not satisfy. Returns whether it got through all within `steps`. */
  search(quantifier: Quantifier, domains: Domains, steps: number, found: Found): boolean {
    const places = (this.places[quantifier.id] ??= this.findPlaces(quantifier));
    const { terms, graph } = this.core;
    const edges = (this.boundaries[quantifier.id] ??= boundaries(terms, this.binders, quantifier));
    const choices = quantifier.sorts.map((sort, i) => {
      const known = this.ranked(domains.of(sort), places[i]).map((node) => graph.term(node));
      // A variable under a function is best served by that function's arguments, so those come first.
      const all = known.toSpliced(
        places[i].length === 0 ? 0 : heuristics.instances.argumentsFirst,
        0,
        ...edges[i],
      );
      return all.length > 0 ? all : [arbitraryTerm(this.core, sort)];
    });
    const lastStep = this.evaluator.work + steps;
    const longest = choices.reduce((most, { length }) => Math.max(most, length), 0);
    for (let latest = 0; latest < longest; latest++) {
      // The tuples in which the variable `first` is the first to take choice number `latest`.
      for (let first = 0; first < (latest === 0 ? 1 : choices.length); first++) {
        if (latest >= choices[first].length) continue;
        const ranges = choices.map((list, i) =>
          list.slice(i === first ? latest : 0, i < first ? latest : latest + 1),
        );
        if (!this.product(quantifier, ranges, lastStep, found)) return false;
      }
    }
    return true;
  }

  /** Runs through a product like an odometer, skipping each prefix that satisfies the body by itself. */
  private product(quantifier: Quantifier, ranges: Term[][], lastStep: number, found: Found): boolean {
    const values = ranges.map((range) => (range.length === 1 ? range[0] : UNBOUND));
    const next = ranges.map(() => 0);
    for (let i = 0; i >= 0;) {
      if (next[i] === ranges[i].length) {
        if (ranges[i].length > 1) values[i] = UNBOUND;
        next[i--] = 0;
        continue;
      }
      values[i] = ranges[i][next[i]++];
      const isLast = i === ranges.length - 1;
      if (isLast || i === 0 || ranges[i].length > 1) {
        if (this.evaluator.work > lastStep) return false;
        this.core.poll();
        if (this.evaluator.evaluate(quantifier, values) > 0) continue;
      }
      if (!isLast) i++;
      else if (found(values.slice())) return false;
    }
    return true;
  }

  /** Moves the classes that already stand where the variable does ahead of their own generation and the one before. */
  private ranked(nodes: readonly ENode[], places: readonly Place[]): readonly ENode[] {
    const { graph } = this.core;
    if (places.length === 0) return nodes;
    const fitting = new Set<ENode>();
    for (const [op, position] of places) {
      for (const node of graph.applications(op)) fitting.add(graph.root(graph.arg(node, position)));
    }
    this.evaluator.work += nodes.length;
    const ranked: ENode[] = [];
    const others: ENode[] = [];
    let next = 0;
    for (const node of nodes) {
      if (!fitting.has(graph.root(node))) {
        others.push(node);
        continue;
      }
      const overtaken = graph.generation(node) - 1;
      while (next < others.length && graph.generation(others[next]) < overtaken) ranked.push(others[next++]);
      ranked.push(node);
    }
    return ranked.concat(others.slice(next));
  }

  private findPlaces({ body, sorts }: Quantifier): Place[][] {
    const { terms } = this.core;
    const places = sorts.map((): Place[] => []);
    for (const term of openSubterms(terms, [body])) {
      if (terms.isClosed(term) || !isUninterpreted(terms, term)) continue;
      terms.args(term).forEach((arg, position) => {
        if (terms.op(arg) === Op.Variable)
          places[sorts.length - 1 - terms.index(arg)].push([terms.op(term), position]);
      });
    }
    return places;
  }
}
