import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { formulaOf, holds, type Signed } from "../../terms/signs.js";
import { isArithmeticOperator } from "../equality/interner.js";
import { type ENode, NO_NODE } from "../equality/view.js";
import { arbitraryTerm } from "../samples.js";
import { isUninterpreted, openSubterms } from "../syntax.js";
import type { Core } from "../theory.js";
import { someClauses } from "./clauses.js";
import type { Domains } from "./domains.js";
import type { Quantifier } from "./quantifier.js";

/** A clause with more subterms than this is not searched, which bounds the recursion. */
const MAX_REGISTERS = 80;

const STEPS_PER_WORK = 3;

/**
 * A demand on registers, which hold classes.
 * - `exists`: some node is `op(args)` and lies in the class `result`.
 * - `fails`: the predicate `op(args)` is false, or absent at the price of a guess.
 * - `differ`: the two classes are distinct, or merely not the same at the price of a guess.
 */
interface Constraint {
  readonly kind: "exists" | "fails" | "differ";
  readonly op: Op;
  readonly args: readonly number[];
  readonly result: number;
}

/** The negation of a clause, as a query over the E-graph. */
interface Query {
  readonly constraints: Constraint[];
  readonly sorts: readonly Sort[];
  /** Registers that start with the class of a closed term. */
  readonly constants: readonly (readonly [register: number, term: Term])[];
  /** For each variable, outermost first, its register, or -1 if the clause does not need it. */
  readonly variables: readonly number[];
  /** Literals that no constraint stands for. */
  readonly unchecked: number;
}

/** Gets an instance, and returns whether to stop. */
export type Found = (values: Term[]) => boolean;

/**
 * After Reynolds, Tinelli and de Moura, "Finding Conflicting Instances of Quantified Formulas in SMT".
 * Looks for instances that the current branch makes false, whatever the triggers say. With no guesses they are
 * conflicts; with one they propagate. They mention no term that the E-graph lacks, so there are finitely many.
 */
export class ConflictBasedInstantiation {
  /** Nodes tried so far. */
  work = 0;
  private readonly queries: Query[][] = [];
  private readonly registers = new Int32Array(MAX_REGISTERS + 2);
  private readonly bound: number[] = [];
  private lastStep = 0;
  private query!: Query;
  private domains!: Domains;
  private report!: () => boolean;

  constructor(private readonly core: Core) {}

  /** Tries at most `steps` nodes for each clause of the quantifier. */
  search(quantifier: Quantifier, domains: Domains, guesses: number, steps: number, found: Found): void {
    const { core, registers } = this;
    const queries = (this.queries[quantifier.id] ??= someClauses(core.terms, quantifier.body).flatMap(
      (clause) => compile(core.terms, quantifier, clause) ?? [],
    ));
    let stopped = false;
    this.domains = domains;
    this.report = () => (stopped = found(this.values(quantifier)));
    for (const query of queries) {
      if (stopped) return;
      if (query.unchecked > guesses + 1) continue;
      registers.fill(NO_NODE, 0, query.sorts.length);
      if (!query.constants.every(([register, term]) => this.load(register, term))) continue;
      this.query = query;
      this.lastStep = this.work + steps;
      this.bound.length = 0;
      this.solve(0, guesses);
      core.poll(1 + Math.floor((this.work + steps - this.lastStep) / STEPS_PER_WORK));
    }
  }

  private load(register: number, term: Term): boolean {
    const { graph } = this.core;
    const [node, earlier] = [graph.find(term), this.registers[register] as ENode];
    this.registers[register] = node;
    return node !== NO_NODE && (earlier === NO_NODE || graph.root(earlier) === graph.root(node));
  }

  private values({ sorts }: Quantifier): Term[] {
    const { core } = this;
    return this.query.variables.map((register, i) => {
      const node = register < 0 ? NO_NODE : (this.registers[register] as ENode);
      const chosen = node === NO_NODE ? this.domains.of(sorts[i])[0] : node;
      return chosen === undefined ? arbitraryTerm(core, sorts[i]) : core.graph.term(chosen);
    });
  }

  /** Meets the constraints from `done` on, the one with the fewest candidates first. Returns whether to stop. */
  private solve(done: number, guesses: number): boolean {
    const { constraints } = this.query;
    if (done === constraints.length) return this.report();
    if (++this.work > this.lastStep) return true;
    let best = done;
    let fewest: readonly ENode[] | undefined;
    for (let i = done; i < constraints.length; i++) {
      const constraint = constraints[i];
      if (this.firstUnbound(constraint) < 0) {
        swap(constraints, done, i);
        return this.check(constraint, done + 1, guesses);
      }
      if (constraint.kind === "differ" || (constraint.kind === "fails" && guesses > 0)) continue;
      const candidates = this.candidates(constraint);
      if (fewest === undefined || candidates.length < fewest.length) [best, fewest] = [i, candidates];
    }
    if (fewest === undefined) return this.guessValue(this.firstUnbound(constraints[done]), done, guesses);
    swap(constraints, done, best);
    return this.scan(constraints[done], fewest, done + 1, guesses);
  }

  private firstUnbound({ args }: Constraint): number {
    for (let i = 0; i < args.length; i++) if (this.registers[args[i]] === NO_NODE) return args[i];
    return -1;
  }

  private candidates({ op, args }: Constraint): readonly ENode[] {
    const { graph } = this.core;
    let fewest = graph.applications(op);
    for (let i = 0; i < args.length && fewest.length > 4; i++) {
      const node = this.registers[args[i]] as ENode;
      const parents = node === NO_NODE ? fewest : graph.parents(graph.root(node));
      if (parents.length < fewest.length) fewest = parents;
    }
    return fewest;
  }

  /** A constraint all of whose arguments have values. */
  private check({ kind, op, args, result }: Constraint, done: number, guesses: number): boolean {
    const { graph } = this.core;
    const roots = args.map((register) => graph.root(this.registers[register] as ENode));
    if (kind === "differ") {
      if (roots[0] === roots[1]) return false;
      if (graph.areDistinct(roots[0], roots[1])) return this.solve(done, guesses);
      return guesses > 0 && this.solve(done, guesses - 1);
    }
    const node = graph.lookup(op, roots);
    if (node === NO_NODE) return kind === "fails" && guesses > 0 && this.solve(done, guesses - 1);
    const mark = this.bound.length;
    const stop = this.bind(result, node) && this.solve(done, guesses);
    this.unbind(mark);
    return stop;
  }

  private scan(
    { op, args, result }: Constraint,
    nodes: readonly ENode[],
    done: number,
    guesses: number,
  ): boolean {
    const { graph } = this.core;
    const mark = this.bound.length;
    this.work += nodes.length >> 2;
    for (const node of nodes) {
      if (graph.op(node) !== op || !graph.isRepresentative(node)) continue;
      let fits = this.bind(result, node);
      for (let i = 0; fits && i < args.length; i++) fits = this.bind(args[i], graph.arg(node, i));
      if (fits && this.solve(done, guesses)) return true;
      this.unbind(mark);
    }
    return false;
  }

  /** Tries every class for a register that no node gives a value. */
  private guessValue(register: number, done: number, guesses: number): boolean {
    for (const node of this.domains.of(this.query.sorts[register])) {
      this.registers[register] = node;
      if (this.solve(done, guesses)) return true;
    }
    this.registers[register] = NO_NODE;
    return false;
  }

  private bind(register: number, node: ENode): boolean {
    const { graph, terms } = this.core;
    const held = this.registers[register] as ENode;
    if (held !== NO_NODE) return graph.root(held) === graph.root(node);
    if (terms.sort(graph.term(node)) !== this.query.sorts[register]) return false;
    this.registers[register] = node;
    this.bound.push(register);
    return true;
  }

  private unbind(mark: number): void {
    while (this.bound.length > mark) this.registers[this.bound.pop()!] = NO_NODE;
  }
}

function swap<T>(items: T[], i: number, j: number): void {
  const item = items[i];
  items[i] = items[j];
  items[j] = item;
}

function compile(terms: Terms, quantifier: Quantifier, clause: readonly Signed[]): Query | undefined {
  const atoms = clause.map(formulaOf);
  if (openSubterms(terms, atoms).length > 4 * MAX_REGISTERS) return undefined;
  const isApplication = (term: Term): boolean =>
    !terms.isClosed(term) && (isUninterpreted(terms, term) || isArithmeticOperator(terms.op(term)));
  const isPlain = (term: Term): boolean =>
    openSubterms(terms, [term]).every(
      (part) => terms.isClosed(part) || terms.op(part) === Op.Variable || isApplication(part),
    );
  const sidesOf = (atom: Term): Term[] => (terms.op(atom) === Op.Eq ? terms.args(atom) : [atom]);
  const checked = clause.filter(
    (literal) => !terms.isClosed(formulaOf(literal)) && sidesOf(formulaOf(literal)).every(isPlain),
  );
  // An atom that no constraint can stand for still needs its applications to exist.
  const others = clause.filter((literal) => !checked.includes(literal)).map(formulaOf);
  const needed = openSubterms(terms, others).filter(
    (term) => isUninterpreted(terms, term) && isApplication(term) && isPlain(term),
  );
  const parts = openSubterms(terms, [TRUE, FALSE, ...checked.map(formulaOf).flatMap(sidesOf), ...needed]);
  if (parts.length > MAX_REGISTERS) return undefined;

  // Terms that the negated clause makes equal share a register.
  const registers = new Map(parts.map((term, i) => [term, i]));
  const register = (term: Term): number => registers.get(term)!;
  const share = (a: Term, b: Term): void => {
    const [kept, lost] = [register(a), register(b)];
    for (const [term, held] of registers) if (held === lost) registers.set(term, kept);
  };
  const mayBeAbsent = new Set<Term>();
  for (const literal of checked) {
    const atom = formulaOf(literal);
    if (terms.op(atom) !== Op.Eq) share(holds(literal) ? FALSE : TRUE, atom);
    else if (!holds(literal)) share(terms.arg(atom, 0), terms.arg(atom, 1));
    if (holds(literal)) mayBeAbsent.add(atom);
  }

  const constraint = (kind: Constraint["kind"], term: Term): Constraint => ({
    kind,
    op: terms.op(term),
    args: terms.args(term).map(register),
    result: register(term),
  });
  const { sorts } = quantifier;
  return {
    constraints: [
      ...parts
        .filter(isApplication)
        .map((term) => constraint(mayBeAbsent.has(term) ? "fails" : "exists", term)),
      ...[...mayBeAbsent]
        .filter((atom) => terms.op(atom) === Op.Eq)
        .map((atom) => constraint("differ", atom)),
    ],
    sorts: parts.map((term) => terms.sort(term)),
    constants: parts.filter((term) => terms.isClosed(term)).map((term) => [register(term), term]),
    variables: sorts.map((sort, i) => registers.get(terms.variable(sorts.length - 1 - i, sort)) ?? -1),
    unchecked: others.length,
  };
}
