import type { Rational } from "../../checker/kernel/rational.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { bitVectorLiteral } from "../../checker/smtlib/bit-vectors.js";
import { AMPLE_SIZE } from "../anatomy.js";
import { TrailedStack } from "../backtrack/containers.js";
import { type ENode, NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import type { ClassValues } from "../model/semantics.js";
import type { Value } from "../model/values.js";
import type { Rewriter } from "../preprocess/rewriter.js";
import { TooLarge } from "../preprocess/simplifier.js";
import { by, type Fact, prove } from "../proof/node.js";
import type { Unknown } from "../reasons.js";
import { FALSE_LITERAL, isNegative, type Literal, negate, TRUE_LITERAL } from "../sat/literal.js";
import type { Core, Instantiator, TheorySolver } from "../theory.js";
import { BitBlastingSolver } from "./bit-blasting.js";
import { IntegerBridge } from "./integers.js";
import { ModelBasedInstantiation } from "./model-based.js";
import { BitVectorSimplifier } from "./simplifier.js";
import { BitVectorTerms } from "./terms.js";

/** A true literal of the search, as the circuit takes it. */
interface Assumption extends Fact {
  readonly premise: Literal;
  readonly literal: Literal;
}

/** What only a search that meets bit-vectors needs. */
interface Machinery {
  readonly rewriter: Rewriter;
  readonly blasting: BitBlastingSolver;
  readonly integers: IntegerBridge;
}

/**
 * The theory of bit-vectors. At a full assignment, a SAT solver of its own takes the literals about bit-vectors as
 * assumptions, on a circuit that grows with them. A failure is a conflict; a model must then agree with the E-graph and
 * with arithmetic.
 */
export class BitVectorSolver implements TheorySolver {
  readonly instantiator: Instantiator;
  /** The limit that kept the last assignment from being checked, if one did. */
  obstacle: Unknown | undefined;

  private readonly bv: BitVectorTerms;
  private built: Machinery | undefined;
  /** The true literals of claimed atoms, the active bit-vectors, and the active `bv.nat` terms. */
  private readonly literals: TrailedStack<Literal>;
  private readonly nodes: TrailedStack<ENode>;
  private readonly conversions: TrailedStack<Term>;
  private readonly assumptions = new Map<Literal, Assumption>();
  /** By root: the bit-vectors of the class that the circuit must know, in ascending order. */
  private classes = new Map<ENode, Term[]>();
  /** Whether the circuit's last model is one of those classes. */
  private hasModel = false;
  private turn = heuristics.bitvectors.firstTurn;
  private isUndecided = false;
  private checks = 0;
  /** How many true literals call for a check before the assignment is full. */
  private earlyCheck = Infinity;

  /** `numbers` gives arithmetic's values, once its final check has passed. */
  constructor(
    private readonly core: Core,
    private readonly numbers: () => (term: Term) => Rational,
  ) {
    this.bv = new BitVectorTerms(core.terms);
    this.literals = new TrailedStack(core.trail);
    this.nodes = new TrailedStack(core.trail);
    this.conversions = new TrailedStack(core.trail);
    this.instantiator = new ModelBasedInstantiation(core, (term) => this.valueOf(term));
  }

  claim(atom: Term): boolean {
    const { bv, core } = this;
    const { terms } = core;
    if (terms.op(atom) === Op.Eq ? bv.width(terms.arg(atom, 0)) === 0 : bv.operator(atom) === "")
      return false;
    if (terms.op(atom) === Op.Eq && terms.args(atom).every((side) => bv.operator(side) === "")) return true;
    return this.withinLimits(() => {
      const { term, proof } = this.machinery.rewriter.normal(atom);
      if (term !== TRUE && term !== FALSE) return true;
      const theorem =
        term === TRUE
          ? by("iff_mp", by("eq_symm", proof!), by("eval", TRUE))
          : by("iff_mt", proof!, by("eval", terms.make(Op.Not, FALSE)));
      core.lemma([], term === TRUE ? atom : terms.make(Op.Not, atom), (proof) => prove(proof, theorem));
      return false;
    });
  }

  assign(literal: Literal): void {
    this.literals.push(literal);
  }

  added(node: ENode): void {
    const { bv } = this;
    const term = this.core.graph.term(node);
    const operator = bv.operator(term);
    if (bv.width(term) > 0) this.nodes.push(node);
    if (operator === "nat") this.conversions.push(term);
    if (operator === "nat" || operator === "int" || (operator === "of" && !bv.isLiteral(term)))
      this.withinLimits(() => this.machinery.integers.define(term));
  }

  /** A conflict among the first few literals has waited in vain for a full assignment, and so may the next. */
  propagate(): void {
    if (this.literals.length < this.earlyCheck) return;
    this.earlyCheck = Infinity;
    this.withinLimits(() => {
      const assumptions = this.assume(this.literals.items);
      return assumptions === undefined || this.solve(assumptions, []) === "unsat";
    });
  }

  finalCheck(): boolean {
    this.isUndecided = this.hasModel = false;
    return this.nodes.length > 0 && this.withinLimits(() => this.check());
  }

  /** The other theories have had their say while the circuit's solver paused. */
  lastResort(): boolean {
    return this.isUndecided;
  }

  begin(): void {
    this.obstacle = undefined;
    this.earlyCheck = Infinity;
  }

  values(): ClassValues {
    const { graph, terms } = this.core;
    const literals = new Map<ENode, bigint | undefined>();
    for (const node of this.nodes.items)
      if (this.bv.isLiteral(graph.term(node)))
        literals.set(graph.root(node), this.bv.value(graph.term(node)));
    const of = (root: ENode): Value | undefined => {
      const value = literals.get(root) ?? this.valueOf(graph.term(root));
      return value === undefined
        ? undefined
        : bitVectorLiteral(terms, value, this.bv.width(graph.term(root)));
    };
    return { of };
  }

  statistics(): Record<string, number> {
    return this.built ? { wordChecks: this.checks, ...this.built.blasting.statistics() } : {};
  }

  /** After a final check: the value of a bit-vector's class, unless any will do. */
  private valueOf(vector: Term): bigint | undefined {
    const { graph } = this.core;
    const node = graph.find(vector);
    const member = node === NO_NODE ? undefined : this.classes.get(graph.root(node))?.[0];
    return member === undefined || !this.hasModel ? undefined : this.value(member);
  }

  private get machinery(): Machinery {
    if (this.built) return this.built;
    const { core } = this;
    const poll = (work: number): void => core.poll(work);
    const simplifier = new BitVectorSimplifier(this.bv);
    const rewriter = simplifier.rewriter(poll);
    const blasting = new BitBlastingSolver(simplifier, true, poll);
    return (this.built = { rewriter, blasting, integers: new IntegerBridge(core, simplifier, rewriter) });
  }

  private withinLimits(work: () => boolean): boolean {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.obstacle = error.why;
      return false;
    }
  }

  private check(): boolean {
    const premises = this.gather();
    if (this.classes.size === 0) return false;
    if (!premises) return true;
    const assumptions = this.assume(premises);
    if (!assumptions) return true;
    const { blasting, rewriter } = this.machinery;
    const roots = assumptions.map(({ formula }) => formula);
    const { graph } = this.core;
    const unknowns = this.nodes.items.filter((node) => this.bv.operator(graph.term(node)) === "");
    const inModel = new Set(unknowns.map((node) => graph.root(node)));
    for (const [root, [vector]] of this.classes) {
      this.bv.checkedWidth(vector);
      // A class of operators alone needs no value: a model computes it.
      if (!inModel.has(root) && !this.isShared(vector)) continue;
      roots.push(rewriter.normal(vector).term);
      blasting.blaster.bits(roots.at(-1)!);
    }
    this.checks++;
    const status = this.solve(assumptions, roots);
    this.isUndecided = status === "unknown";
    const { firstTurn, longestTurn } = heuristics.bitvectors;
    this.turn = this.isUndecided ? Math.min(2 * this.turn, longestTurn) : firstTurn;
    if (status !== "sat") return status === "unsat";
    this.hasModel = true;
    return this.agreeWithArithmetic(roots.slice(0, assumptions.length)) || this.agreeWithGraph();
  }

  /** Fills `classes`. Returns the literals to assume, or nothing if the search must first give some a value. */
  private gather(): Literal[] | undefined {
    const { core, bv } = this;
    const { graph, terms } = core;
    const members = new Map<ENode, Set<Term>>();
    const know = (node: ENode): void => {
      const root = graph.root(node);
      if (!members.get(root)?.add(graph.term(node))) members.set(root, new Set([graph.term(node)]));
    };
    const knowArguments = (term: Term): void => {
      for (const arg of terms.args(term)) if (bv.width(arg) > 0) know(graph.find(arg));
    };
    core.poll(this.nodes.length >> 1);
    for (const node of this.nodes.items) {
      const term = graph.term(node);
      if (bv.operator(term) !== "") knowArguments(term);
      if (bv.operator(term) !== "" || (2 ** bv.width(term) < AMPLE_SIZE && graph.root(node) === node))
        know(node);
    }
    this.conversions.items.forEach(knowArguments);
    const isEquation = (literal: Literal): boolean => terms.op(core.atom(literal)) === Op.Eq;
    const premises = this.literals.items.filter((literal) => !isEquation(literal));
    for (const literal of premises) knowArguments(core.atom(literal));
    for (const literal of this.literals.items) {
      if (!isEquation(literal) || !isNegative(literal)) continue;
      if (!terms.args(core.atom(literal)).every((side) => members.has(graph.root(graph.find(side)))))
        continue;
      knowArguments(core.atom(literal));
      premises.push(literal);
    }
    this.classes = new Map([...members].map(([root, set]) => [root, [...set].sort((a, b) => a - b)]));
    let isReady = true;
    for (const [first, ...others] of this.classes.values()) {
      for (const other of others) {
        const link = core.literal(terms.make(Op.Eq, first, other));
        premises.push(link);
        if (core.value(link) > 0) continue;
        core.split(link);
        isReady = false;
      }
    }
    return isReady ? premises : undefined;
  }

  /** One assumption for each literal of the circuit. Nothing if the circuit alone shows a conflict, which is raised. */
  private assume(premises: readonly Literal[]): Assumption[] | undefined {
    const { core } = this;
    const { blasting } = this.machinery;
    const byLiteral = new Map<Literal, Assumption>();
    for (const premise of premises) {
      const assumption = this.assumption(premise);
      const { literal } = assumption;
      const rival = byLiteral.get(negate(literal));
      if (literal === FALSE_LITERAL)
        core.conflict([premise], (proof) => blasting.literalOf(proof, assumption));
      else if (rival) {
        core.conflict([premise, rival.premise], (proof) =>
          proof.rule("res", blasting.literalOf(proof, assumption), blasting.literalOf(proof, rival)),
        );
      } else if (literal !== TRUE_LITERAL && !byLiteral.has(literal)) byLiteral.set(literal, assumption);
      if (core.inConflict) return undefined;
    }
    return [...byLiteral.values()];
  }

  private assumption(premise: Literal): Assumption {
    const known = this.assumptions.get(premise);
    if (known) return known;
    const { core } = this;
    const { rewriter, blasting } = this.machinery;
    const atom = core.atom(premise);
    const formula = isNegative(premise) ? core.terms.make(Op.Not, atom) : atom;
    const normal = rewriter.fact({ formula, proof: (p) => p.premise(premise) });
    const assumption = { ...normal, premise, literal: blasting.blaster.formula(normal.formula) };
    this.assumptions.set(premise, assumption);
    return assumption;
  }

  /** Raises the conflict, if it finds one. */
  private solve(assumptions: readonly Assumption[], roots: readonly Term[]): "sat" | "unsat" | "unknown" {
    const { blasting } = this.machinery;
    const { solver } = blasting;
    const literals = assumptions.map(({ literal }) => literal);
    const last = solver.conflicts + this.turn;
    for (;;) {
      blasting.complete();
      const status = solver.isModelOf(literals) ? "sat" : solver.solve(literals, last - solver.conflicts);
      if (status === "unknown") return status;
      if (status === "unsat") break;
      if (blasting.deferred.size === 0 || !blasting.refine(blasting.support(roots))) return status;
    }
    const { failure } = solver;
    const byLiteral = new Map(assumptions.map((assumption) => [negate(assumption.literal), assumption]));
    const blamed = failure.literals.map((literal) => byLiteral.get(literal)!);
    const first = this.literals.items.slice(0, 2 * blamed.length);
    const positions = blamed.map(({ premise }) => first.indexOf(premise));
    if (!positions.includes(-1)) this.earlyCheck = positions.reduce((a, b) => Math.max(a, b), 0) + 1;
    this.core.conflict(
      blamed.map(({ premise }) => premise),
      (proof) => blasting.refute(proof, failure, blamed),
    );
    return "unsat";
  }

  private value(vector: Term): bigint {
    const { blasting, rewriter } = this.machinery;
    return blasting.value(rewriter.normal(vector).term);
  }

  /** Whether something that the circuit does not see depends on the value of the bit-vector's class. */
  private isShared(vector: Term): boolean {
    const { graph } = this.core;
    const root = graph.root(graph.find(vector));
    const isSeen = (parent: ENode): boolean => {
      const operator = this.bv.operator(graph.term(parent));
      return graph.op(parent) === Op.Eq || (operator !== "" && operator !== "nat");
    };
    return graph.inDistinct(root) || !graph.parents(root).every(isSeen);
  }

  private agreeWithArithmetic(formulas: readonly Term[]): boolean {
    const { bv, core } = this;
    const conversions = this.conversions.items;
    const { graph } = core;
    if (conversions.length === 0) return false;
    const { integers } = this.machinery;
    const numberOf = this.numbers();
    const disagreements = conversions.flatMap((conversion) => {
      const vector = bv.terms.arg(conversion, 0);
      const [own, other] = [this.valueOf(vector)!, numberOf(conversion)];
      return own === other.num && other.den === 1n ? [] : [{ vector, own, other }];
    });
    if (disagreements.length === 0) return false;
    const counted = new Set(conversions.map((conversion) => bv.terms.arg(conversion, 0)));
    const isCounted = (vector: Term): boolean => counted.has(vector) && !bv.isLiteral(vector);
    for (const { vector } of disagreements)
      for (const member of this.classes.get(graph.root(graph.find(vector)))!) counted.add(member);
    if (formulas.filter((formula) => integers.translate(formula, isCounted)).length > 0) return true;
    return integers.reconcile(disagreements);
  }

  /** Has the search decide whether classes are equal, if they have one value and something could tell them apart. */
  private agreeWithGraph(): boolean {
    const { core } = this;
    const holders = new Map<string, Term>();
    let hasSplit = false;
    for (const [vector] of this.classes.values()) {
      if (!this.isShared(vector)) continue;
      const key = `${this.bv.width(vector)} ${this.value(vector).toString(32)}`;
      const holder = holders.get(key);
      if (holder === undefined) holders.set(key, vector);
      else {
        core.split(core.literal(core.terms.make(Op.Eq, holder, vector)));
        hasSplit = true;
      }
    }
    return hasSplit;
  }
}
