import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { isDeclared } from "../../terms/operators.js";
import { subterms } from "../../terms/walks.js";
import { TrailedStack } from "../backtrack/containers.js";
import { isArithmeticOperator } from "../equality/interner.js";
import { type ENode, NO_NODE } from "../equality/view.js";
import { createMatcher } from "../matching/create.js";
import type { Application, Matcher, MatcherName, Pattern } from "../matching/matcher.js";
import { isUninterpreted, openSubterms } from "../syntax.js";
import type { Core } from "../theory.js";
import type { Quantifier } from "./quantifier.js";
import type { Trigger } from "./triggers.js";

/** Between two polls of the matcher. */
const MATCHER_WORK = 700;

/** `tops` holds the node that each pattern matched, and is reused. `generation` is the greatest of the nodes'. */
export type OnMatch = (
  quantifier: Quantifier,
  trigger: Trigger,
  values: Term[],
  generation: number,
  tops: Int32Array,
) => void;

interface Entry {
  readonly quantifier: Quantifier;
  readonly trigger: Trigger;
  /** The closed terms in the patterns, which must be in the E-graph while the trigger is on. */
  readonly grounds: readonly Term[];
  /** The matcher's number for each de Bruijn index in the patterns. */
  readonly slots: Map<number, number>;
  /** The variables in sums under a function. They take numerals where they can, so that the sums fold. */
  summed?: ReadonlySet<Term>;
  id?: number;
}

/** Stands between the search and a matcher: it turns triggers into patterns, and matches into values. */
export class TriggerIndex {
  readonly matcher: Matcher;
  private readonly entries = new Map<Trigger, Entry>();
  private readonly byId: Entry[] = [];
  /** Switched on, but their closed terms may not have nodes yet. */
  private readonly waiting = new Set<{ entry: Entry }>();
  private readonly enabled: TrailedStack<{ entry: Entry }>;
  private readonly heads = new Map<number, number>();
  private readonly nodeHeads: number[] = [];

  constructor(
    private readonly core: Core,
    private readonly binders: Binders,
    name: MatcherName,
  ) {
    const { graph } = core;
    const view = {
      root: (node: number) => graph.root(node as ENode),
      arg: (node: number, position: number) => graph.arg(node as ENode, position),
      head: (node: number) => this.nodeHeads[node] ?? this.headOfNode(node as ENode),
    };
    this.matcher = createMatcher(name, view, core.trail, () => core.poll(MATCHER_WORK));
    this.enabled = new TrailedStack(core.trail, (item) => this.waiting.delete(item));
  }

  /** Until the current level is popped. */
  enable(quantifier: Quantifier, trigger: Trigger): void {
    const { core } = this;
    const { terms } = core;
    let entry = this.entries.get(trigger);
    if (!entry) {
      const grounds = openSubterms(terms, trigger.patterns).filter((term) => terms.isClosed(term));
      entry = {
        quantifier,
        trigger,
        grounds,
        slots: new Map(),
      };
      this.entries.set(trigger, entry);
    }
    for (const term of entry.grounds) core.addTerm(term);
    const item = { entry };
    this.enabled.push(item);
    this.waiting.add(item);
  }

  /** Reports the matches that are new on this branch. */
  match(report: OnMatch): void {
    const { graph } = this.core;
    for (const item of this.waiting) if (this.start(item.entry)) this.waiting.delete(item);
    this.matcher.match((id, bindings, tops) => {
      const entry = this.byId[id];
      const { quantifier, trigger, slots } = entry;
      let generation = quantifier.generation;
      for (let i = 0; i < slots.size; i++)
        generation = Math.max(generation, graph.generation(bindings[i] as ENode));
      for (let i = 0; i < trigger.patterns.length; i++)
        generation = Math.max(generation, graph.generation(tops[i] as ENode));
      entry.summed ??= summedVariables(this.core.terms, quantifier.body);
      const values = trigger.values.map((value) => this.substitute(value, entry, bindings));
      report(quantifier, trigger, values, generation, tops);
    });
  }

  private start(entry: Entry): boolean {
    const { graph } = this.core;
    if (entry.grounds.some((term) => graph.find(term) === NO_NODE)) return false;
    if (entry.id === undefined) {
      const patterns = entry.trigger.patterns.map((term) => this.pattern(term, entry) as Application);
      entry.id = this.matcher.add({ patterns, variableCount: entry.slots.size });
      this.byId[entry.id] = entry;
    }
    this.matcher.enable(entry.id);
    return true;
  }

  /** Recursive, as triggers are small. */
  private pattern(term: Term, entry: Entry): Pattern {
    const { terms, graph } = this.core;
    if (terms.isClosed(term)) return { kind: "ground", node: graph.find(term) };
    if (terms.op(term) !== Op.Variable) {
      return {
        kind: "application",
        head: this.head(term),
        args: terms.args(term).map((arg) => this.pattern(arg, entry)),
      };
    }
    const { slots } = entry;
    if (!slots.has(terms.index(term))) slots.set(terms.index(term), slots.size);
    return { kind: "variable", index: slots.get(terms.index(term))! };
  }

  private substitute(value: Term, { slots, summed }: Entry, bindings: Int32Array): Term {
    const { terms, graph } = this.core;
    if (terms.op(value) === Op.Variable) {
      const node = bindings[slots.get(terms.index(value))!] as ENode;
      const numeral = summed!.has(value) ? graph.value(graph.root(node)) : NO_NODE;
      return graph.term(numeral === NO_NODE ? node : numeral);
    }
    const reach = terms.reach(value);
    const substitution = Array.from({ length: reach }, (_, i) => {
      const slot = slots.get(reach - 1 - i);
      return slot === undefined ? TRUE : graph.term(bindings[slot] as ENode);
    });
    return this.binders.instantiate(value, substitution);
  }

  private headOfNode(node: ENode): number {
    const { graph } = this.core;
    for (let next = this.nodeHeads.length as ENode; next <= node; next++) {
      this.nodeHeads.push(graph.arity(next) === 0 ? -1 : this.head(graph.term(next)));
    }
    return this.nodeHeads[node];
  }

  /** A theory's operator is a different head at each sort. */
  private head(application: Term): number {
    const { terms } = this.core;
    const op = terms.op(application);
    const key = isDeclared(op) ? op : ~(terms.sort(terms.arg(application, 0)) * 64 + op);
    if (!this.heads.has(key)) this.heads.set(key, this.heads.size);
    return this.heads.get(key)!;
  }
}

function summedVariables(terms: Terms, body: Term): Set<Term> {
  const isSum = (term: Term): boolean => isArithmeticOperator(terms.op(term)) && !terms.isClosed(term);
  const applications = openSubterms(terms, [body]).filter(
    (term) => !terms.isClosed(term) && isUninterpreted(terms, term),
  );
  const sums = applications.flatMap((term) => terms.args(term).filter(isSum));
  return new Set(subterms(terms, sums, isSum).filter((term) => terms.op(term) === Op.Variable));
}
