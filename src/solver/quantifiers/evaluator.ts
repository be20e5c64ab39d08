import type { Binders } from "../../checker/kernel/binders.js";
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isInequality, isQuantifier } from "../../terms/operators.js";
import { subterms } from "../../terms/walks.js";
import { type ENode, FALSE_NODE, NO_NODE, TRUE_NODE } from "../equality/view.js";
import { NO_LITERAL, type Truth } from "../sat/literal.js";
import type { Core } from "../theory.js";
import type { Quantifier } from "./quantifier.js";

/** A variable that has no value yet. */
export const UNBOUND = 0 as Term;

/** A body as straight-line code: each step's arguments are earlier steps. */
interface Step {
  readonly term: Term;
  readonly op: Op;
  readonly args: readonly number[];
}

/** Tells what the current branch already knows of an instance, without building it. */
export class InstanceEvaluator {
  /** Steps run so far. */
  work = 0;
  private readonly programs: Step[][] = [];
  /** The class of each step, or `NO_NODE`. */
  private readonly classes: ENode[] = [];
  private readonly argumentLists: ENode[][] = [];
  private yes = TRUE_NODE;
  private no = FALSE_NODE;

  constructor(
    private readonly core: Core,
    private readonly binders: Binders,
  ) {}

  /** The truth of the instance at `values`, some of which may be `UNBOUND`. */
  evaluate(quantifier: Quantifier, values: readonly Term[]): Truth {
    const { classes, core } = this;
    const program = (this.programs[quantifier.id] ??= this.compile(quantifier.body));
    this.yes = core.graph.root(TRUE_NODE);
    this.no = core.graph.root(FALSE_NODE);
    this.work += program.length;
    core.poll(program.length >> 3);
    for (let i = 0; i < program.length; i++) classes[i] = this.run(program[i], values);
    const result = classes[program.length - 1];
    return result === this.yes ? 1 : result === this.no ? -1 : 0;
  }

  private compile(body: Term): Step[] {
    const { terms } = this.core;
    const hasSteps = (term: Term): boolean => {
      const op = terms.op(term);
      return !isQuantifier(op) && op !== Op.Distinct && !(terms.isClosed(term) && terms.sort(term) === BOOL);
    };
    const positions = new Map<Term, number>();
    return subterms(terms, [body], hasSteps).map((term, position) => {
      positions.set(term, position);
      const args = hasSteps(term) ? terms.args(term).map((arg) => positions.get(arg)!) : [];
      return { term, op: terms.op(term), args };
    });
  }

  private run(step: Step, values: readonly Term[]): ENode {
    const { classes, yes, no } = this;
    const { terms, graph } = this.core;
    const { term, op, args } = step;
    if (op === Op.Variable) {
      const value = values[values.length - 1 - terms.index(term)];
      return value === UNBOUND ? NO_NODE : this.classOf(value);
    }
    if (args.length === 0) return terms.isClosed(term) ? this.classOf(term) : NO_NODE;
    const a = classes[args[0]];
    const b = args.length > 1 ? classes[args[1]] : NO_NODE;
    switch (op) {
      case Op.Not:
        return a === yes ? no : a === no ? yes : NO_NODE;
      case Op.And:
        return a === no || b === no ? no : a === yes && b === yes ? yes : NO_NODE;
      case Op.Or:
        return a === yes || b === yes ? yes : a === no && b === no ? no : NO_NODE;
      case Op.Implies:
        return a === no || b === yes ? yes : a === yes && b === no ? no : NO_NODE;
      case Op.Ite:
        return a === yes ? b : a === no ? classes[args[2]] : b === classes[args[2]] ? b : NO_NODE;
      case Op.Eq:
      case Op.Xor:
        if (args[0] === args[1] || (a === b && a !== NO_NODE)) return op === Op.Eq ? yes : no;
        if (a === NO_NODE || b === NO_NODE || !graph.areDistinct(a, b)) return NO_NODE;
        return op === Op.Eq ? no : yes;
      default:
        return isInequality(op) ? this.compare(step, a, b, values) : this.apply(step);
    }
  }

  private apply({ op, args }: Step): ENode {
    const { graph } = this.core;
    const list = (this.argumentLists[args.length] ??= args.map(() => NO_NODE));
    let known = 0;
    while (known < args.length && (list[known] = this.classes[args[known]]) !== NO_NODE) known++;
    const node = known === args.length ? graph.lookup(op, list) : NO_NODE;
    return node === NO_NODE ? NO_NODE : graph.root(node);
  }

  /** Comparisons are not in the E-graph, so this goes by numerals, or else by the atom as written. */
  private compare({ term, op }: Step, a: ENode, b: ENode, values: readonly Term[]): ENode {
    const { terms, graph } = this.core;
    const holds = (difference: bigint): ENode => {
      if (difference === 0n) return op === Op.Le || op === Op.Ge ? this.yes : this.no;
      return difference < 0n === (op === Op.Le || op === Op.Lt) ? this.yes : this.no;
    };
    if (a !== NO_NODE && b !== NO_NODE) {
      if (a === b) return holds(0n);
      if (graph.value(a) !== NO_NODE && graph.value(b) !== NO_NODE) {
        const [x, y] = [a, b].map((root) => terms.value(graph.term(graph.value(root))));
        return holds(x.num * y.den - y.num * x.den);
      }
    }
    return values.includes(UNBOUND) ? NO_NODE : this.classOf(this.binders.instantiate(term, values));
  }

  private classOf(term: Term): ENode {
    const { core } = this;
    const node = core.graph.find(term);
    if (node !== NO_NODE) return core.graph.root(node);
    if (core.terms.sort(term) !== BOOL) return NO_NODE;
    const literal = core.findLiteral(term);
    if (literal === NO_LITERAL || !core.isRelevant(literal)) return NO_NODE;
    const truth = core.value(literal);
    return truth === 0 ? NO_NODE : truth > 0 ? this.yes : this.no;
  }
}
