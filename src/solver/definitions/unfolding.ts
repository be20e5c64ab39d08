import { Binders } from "../../checker/kernel/binders.js";
import { Folder } from "../../checker/kernel/fold.js";
import { INT } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { isAnnotation, meaningfulSubterms } from "../../terms/walks.js";
import { roleOf } from "../anatomy.js";
import { TrailedNumber, TrailedStack } from "../backtrack/containers.js";
import { type ENode, NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import { LemmaCache } from "../lemmas.js";
import type { Justification } from "../proof/builder.js";
import { unfolded } from "../proof/unfolded.js";
import { isRecursive, recursiveDefinition } from "../syntax.js";
import type { Core, Lemma, TheorySolver } from "../theory.js";
import { loopingCalls } from "./loops.js";

/**
 * Recursive definitions, unfolded on demand: a call gets its body once it is relevant, and a call in that body only
 * once the search has taken its branch. Each round unfolds all that wait, so none starves.
 */
export class Unfolding implements TheorySolver {
  /** The active calls. Those from `next` on wait. */
  private readonly calls: TrailedStack<ENode>;
  private readonly next: TrailedNumber;
  private readonly lemmas: LemmaCache;
  /** For each unfolded call, the conditions under which its body calls nothing. */
  private readonly exits = new Map<Term, Term[]>();
  /** How many unfoldings led to a call, and how many of them were on unknown arguments. */
  private readonly depths = new Map<Term, { all: number; unknown: number }>();
  /** The fields that selectors in arguments are seen to give. */
  private readonly selections = new Map<Term, Term>();
  /** Calls that lead back to themselves, once they have been looked for. */
  private loops?: readonly Term[];
  private helpers?: { binders: Binders; folder: Folder };
  private allowance = heuristics.definitions.unfoldings;
  private rounds = 0;

  /** `isModel` tells whether the full assignment gives a model of the query. Its rounds count from 1. */
  constructor(
    private readonly core: Core,
    private readonly isModel?: (round: number) => boolean,
  ) {
    this.lemmas = new LemmaCache(core);
    this.calls = new TrailedStack(core.trail);
    this.next = new TrailedNumber(core.trail);
  }

  begin(): void {
    this.allowance = heuristics.definitions.unfoldings;
    this.rounds = 0;
    // Lemmas about a definition that no assertion mentions would outlast its scope.
    this.loops = [];
  }

  added(node: ENode): void {
    if (isRecursive(this.core.terms, this.core.graph.op(node))) this.calls.push(node);
  }

  propagate(): void {
    const { calls, core } = this;
    const isEager = (call: Term): boolean => {
      const known = this.normalArguments(call).map((arg) => this.isKnown(arg));
      const depth = this.depths.get(call)?.all ?? 0;
      return (
        depth === 0 ||
        !known.includes(false) ||
        (known.includes(true) && depth < heuristics.definitions.eagerDepth)
      );
    };
    while (this.next.value < calls.length && isEager(core.graph.term(calls.items[this.next.value])))
      this.unfold(calls.items[this.next.value++]);
  }

  lastResort(): boolean {
    if (this.next.value === this.calls.length) return this.tryLoops();
    // Evaluation follows the definitions to their end, so it may find a model long before unfolding would.
    const isPowerOfTwo = (++this.rounds & (this.rounds - 1)) === 0;
    if (isPowerOfTwo && this.isModel?.(this.rounds)) return false;
    let progress = false;
    for (const end = this.calls.length; this.next.value < end;)
      if (this.unfold(this.calls.items[this.next.value++])) progress = true;
    return progress;
  }

  statistics(): Record<string, number> {
    return { unfoldings: this.lemmas.size };
  }

  /** Brings in the calls at which a definition may contradict itself. Only a search that answers a check looks for them. */
  private tryLoops(): boolean {
    const { core } = this;
    this.loops ??= this.isModel ? loopingCalls(core) : [];
    const missing = this.loops.filter((call) => core.graph.find(call) === NO_NODE);
    for (const call of missing) core.addTerm(call);
    return missing.length > 0;
  }

  /** Whether a term is a numeral or a constructor's term, or selects one from another. */
  private isKnown(term: Term): boolean {
    const { terms } = this.core;
    const role = roleOf(terms, term);
    const whole =
      role?.kind === "selector" && (this.selections.get(terms.arg(term, 0)) ?? terms.arg(term, 0));
    if (whole && roleOf(terms, whole)?.kind === "constructor" && roleOf(terms, whole)!.tag === role.tag)
      this.selections.set(term, terms.arg(whole, role.field!));
    const value = this.selections.get(term) ?? term;
    return terms.op(value) === Op.Numeral || roleOf(terms, value)?.kind === "constructor";
  }

  private normalArguments(call: Term): Term[] {
    const { terms } = this.core;
    const { folder } = (this.helpers ??= { binders: new Binders(terms), folder: new Folder(terms) });
    return terms.args(call).map((arg) => (terms.sort(arg) === INT ? folder.fold(arg) : arg));
  }

  private unfold(node: ENode): boolean {
    const { core } = this;
    const call = core.graph.term(node);
    core.poll(10);
    if (this.hasUnfoldedTwin(node)) return false;
    if (
      !this.lemmas.get(call) &&
      (this.allowance-- <= 0 || (this.depths.get(call)?.unknown ?? 0) > heuristics.definitions.depth)
    )
      return false;
    if (!this.lemmas.once(call, () => [this.equation(call), ...this.guards(call)])) return false;
    for (const exit of this.exits.get(call)!)
      if (core.value(core.literal(exit)) === 0) core.split(core.literal(exit));
    return true;
  }

  private hasUnfoldedTwin(node: ENode): boolean {
    const { core } = this;
    const { graph, terms } = core;
    if (graph.isRepresentative(node)) return false;
    const args = Array.from({ length: graph.arity(node) }, (_, i) => graph.arg(node, i));
    const twin = graph.term(graph.lookup(graph.op(node), args));
    const isNormal = this.normalArguments(twin).every((arg, i) => arg === terms.arg(twin, i));
    const equation = this.lemmas.get(twin)?.[0];
    return isNormal && equation !== undefined && core.isActive(equation);
  }

  /** A call equals the one with its sums worked out, so that `f(n - 1 - 1)` is `f(n - 2)`, and that equals its body. */
  private equation(call: Term): Lemma {
    const { core } = this;
    const { terms } = core;
    const op = terms.op(call);
    const [args, normal] = [terms.args(call), this.normalArguments(call)];
    const isNormal = args.every((arg, i) => arg === normal[i]);
    const { body } = recursiveDefinition(terms, op)!;
    const value = isNormal ? this.helpers!.binders.instantiate(body, args) : terms.tryMake(op, normal);
    const normalized: Justification = (p) => {
      const steps = args.flatMap((arg, i) => {
        if (arg === normal[i]) return [];
        const around = terms.tryMake(op, [
          ...normal.slice(0, i),
          terms.variable(0, INT),
          ...args.slice(i + 1),
        ]);
        return p.rule(
          "cong",
          p.rule("eval", p.term(terms.make(Op.Eq, arg, normal[i]))),
          p.term(terms.lambda(INT, around)),
        );
      });
      return steps.length > 1 ? p.apply("eq_trans", steps) : steps[0];
    };
    this.survey(call, value, isNormal);
    return core.lemma(
      [],
      terms.make(Op.Eq, call, value),
      isNormal ? (p) => unfolded(p, terms, call) : normalized,
      { scoped: true },
    );
  }

  /** Settles the exits that numerals decide, so that the search need not try them. */
  private guards(call: Term): Lemma[] {
    const { core, exits } = this;
    const values = exits.get(call)!.map((exit) => [exit, this.helpers!.folder.fold(exit)]);
    exits.set(
      call,
      values.flatMap(([exit, value]) => (value === TRUE || value === FALSE ? [] : exit)),
    );
    return values.flatMap(([exit, value]) => {
      const fact = value === TRUE ? exit : value === FALSE && core.terms.make(Op.Not, exit);
      return fact ? core.lemma([], fact, (p) => p.rule("eval", p.term(fact)), { scoped: true }) : [];
    });
  }

  /** Notes the depths of the calls in `value`, and the ways around them. */
  private survey(call: Term, value: Term, isStep: boolean): void {
    const { terms } = this.core;
    const { all, unknown } = this.depths.get(call) ?? { all: 0, unknown: 0 };
    const calling = new Set<Term>();
    const exits: Term[] = [];
    const parts = meaningfulSubterms(terms, [value]);
    const isUnknown = isStep && !terms.args(call).some((arg) => this.isKnown(arg));
    this.core.poll(parts.length);
    for (const part of parts) {
      const args = terms.args(part);
      const isCall = isRecursive(terms, terms.op(part));
      if (isCall && !this.depths.has(part))
        this.depths.set(part, { all: all + Number(isStep), unknown: unknown + Number(isUnknown) });
      if (isCall || args.some((arg) => calling.has(arg))) calling.add(part);
    }
    for (let part = value; calling.has(part);) {
      const [test, then, otherwise] = terms.args(part);
      if (isAnnotation(terms, terms.op(part))) part = test;
      else if (terms.op(part) !== Op.Ite || calling.has(then) === calling.has(otherwise)) break;
      else {
        exits.unshift(calling.has(then) ? terms.make(Op.Not, test) : test);
        part = calling.has(then) ? then : otherwise;
      }
    }
    this.exits.set(call, exits);
  }
}
