import { BOOL, INT, REAL } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { conjunct, formulaOf, isConjunction, holds, opposite, peel, signed } from "../../../terms/signs.js";
import { subterms } from "../../../terms/walks.js";
import { heuristics } from "../../heuristics.js";
import { addTo } from "../../multimap.js";
import { isOpen } from "../../preprocess/rewriter.js";
import type { Poll } from "../../preprocess/simplifier.js";
import type { Proof } from "../../proof/builder.js";
import { claimOf, formulaFor, JUNCTIONS, partsOf } from "../../proof/junctions.js";
import {
  by,
  type Fact,
  type Inference,
  lazily,
  type ProofNode,
  shared,
  supposing,
} from "../../proof/node.js";
import { TRUE_LITERAL } from "../../sat/literal.js";
import { type Bound, Comparison } from "../bound.js";
import { LinearProver } from "../prover.js";
import type { Sums } from "../sums.js";
import type { Variable } from "../variable.js";
import { commonBounds } from "./hull.js";
import { isComparison } from "./ite-lifting.js";

/** The bounds of one case, each with its proof from the case's hypothesis. */
type Case = Map<Bound, Continuation>;

/** Goes on from the proof of a hypothesis. */
type Continuation = (hypothesis: ProofNode) => ProofNode;

/** Proves `false`, given a way to do so from the hypothesis of each case. */
type Split = (refuters: readonly Continuation[]) => ProofNode;

/**
 * Learns the bounds that hold whichever way a disjunction or an `ite` goes. Without them the search has no atom for
 * what the two sides of a diamond have in common, and a chain of n diamonds, or of n conditional increments, takes 2^n
 * conflicts.
 */
export class Cases {
  private readonly terms: Terms;
  private readonly prover: LinearProver;
  private readonly learned: Fact[] = [];
  /** What was learned of each `ite`. */
  private readonly ranges = new Map<Variable, Fact[]>();

  constructor(
    private readonly sums: Sums,
    private readonly poll: Poll,
  ) {
    this.terms = sums.terms;
    this.prover = new LinearProver(sums);
  }

  learnFrom(conjuncts: readonly Fact[]): Fact[] {
    const { terms } = this;
    const formulas = conjuncts.map(({ formula }) => formula);
    for (const term of subterms(terms, formulas, (part) => isOpen(terms, part))) {
      const sort = terms.sort(term);
      if (terms.op(term) === Op.Ite && (sort === INT || sort === REAL)) this.choice(term);
    }
    const guarded = new Map<number, Guarded[]>();
    for (const fact of conjuncts) {
      const { formula } = fact;
      if (terms.op(formula) === Op.Ite && terms.sort(formula) === BOOL) this.conditional(fact);
      else if (this.halves(formula)) {
        this.disjunction(fact);
        this.pairUp(fact, guarded);
      }
    }
    return this.learned;
  }

  /** `(ite c x y)`, a number. */
  private choice(ite: Term): void {
    const { terms, sums } = this;
    if (!sums.isLeaf(ite)) return;
    const [condition, ...branches] = terms.args(ite);
    const [subject] = sums.of(ite).variables;
    const inner = this.rangesBelow(branches);
    const cases = branches.map((branch, i) => {
      const known = this.caseOf(i === 0 ? condition : terms.make(Op.Not, condition));
      const rule = i === 0 ? "ite_then" : "ite_else";
      this.extend(known, terms.make(Op.Eq, ite, branch), (hypothesis) => by(rule, hypothesis, ite));
      for (const { formula, proof } of inner) this.extend(known, formula, () => proof);
      return known;
    });
    const offset = sums.difference(branches[0], branches[1]);
    const split: Split = ([then, otherwise]) => otherwise(supposing("refute", condition, then));
    if (offset.variables.length === 0 || branches.every((branch) => sums.of(branch).variables.length <= 1))
      this.ranges.set(subject, this.learn(cases, split, subject));
  }

  /** The ranges that lead from the two branches down to a leaf that they have in common. */
  private rangesBelow(branches: readonly Term[]): Fact[] {
    const { sums, terms } = this;
    const ends = branches.map((branch) => sums.of(branch).variables[0]?.term ?? 0);
    const found: Fact[] = [];
    for (let step = 0; ends[0] !== ends[1] && step < heuristics.preprocess.innerRanges; step++) {
      const later = ends[0] > ends[1] ? 0 : 1;
      const ranges = this.ranges.get(sums.of(ends[later]).variables[0]) ?? [];
      if (ranges.length === 0) return [];
      found.push(...ranges);
      const leaves = sums.of(terms.arg(ranges[0].formula, 0)).variables;
      ends[later] = leaves.find((leaf) => leaf.term < ends[later])?.term ?? 0;
    }
    return ends[0] === ends[1] ? found : [];
  }

  /** `(ite c A B)`, a conjunct. */
  private conditional({ formula, proof }: Fact): void {
    const [condition, ...branches] = this.terms.args(formula);
    const taken = (rule: string, known: ProofNode): ProofNode =>
      by("iff_mp", by(rule, known, formula), proof);
    const cases = branches.map((branch) => this.caseOf(branch));
    this.learn(cases, ([then, otherwise]) => {
      const denial = supposing("refute", condition, (known) => then(taken("ite_then", known)));
      return otherwise(taken("ite_else", denial));
    });
  }

  private disjunction(fact: Fact): void {
    const disjuncts: Term[] = [];
    for (const pending = [fact.formula]; pending.length > 0;) {
      const formula = pending.pop()!;
      const halves = this.halves(formula);
      if (disjuncts.length + pending.length > heuristics.preprocess.cases) return;
      if (halves) pending.push(halves[1], halves[0]);
      else if (this.mayBound(formula)) disjuncts.push(formula);
      else return;
    }
    const cases = disjuncts.map((disjunct) => this.caseOf(disjunct));
    this.learn(cases, (refuters) => {
      const refuteAll = (formula: Term, proof: ProofNode): ProofNode => {
        const halves = this.halves(formula);
        if (!halves) return refuters[disjuncts.indexOf(formula)](proof);
        const second = this.remainder({ formula, proof }, (first) => refuteAll(halves[0], first));
        return refuteAll(halves[1], second);
      };
      return refuteAll(fact.formula, fact.proof);
    });
  }

  /** `c => A` with `not c => B`, which is how an `ite` looks once it is made into clauses. */
  private pairUp(fact: Fact, guarded: Map<number, Guarded[]>): void {
    const { terms } = this;
    const [guard, body] = this.halves(fact.formula)!;
    if (!this.mayBound(body)) return;
    const key = peel(terms, signed(guard, true));
    const own = { fact, guard, body };
    addTo(guarded, key, own);
    for (const other of guarded.get(opposite(key))?.slice(-heuristics.preprocess.rivals) ?? []) {
      const cases = [own, other].map((clause) => this.caseOf(clause.body));
      this.learn(cases, ([refuteOwn, refuteOther]) => {
        const byOther: Continuation = (known) => {
          const clash: Continuation = (rival) =>
            by("res", this.bare(guard, known), this.bare(other.guard, rival));
          return refuteOther(this.remainder(other.fact, clash));
        };
        return refuteOwn(this.remainder(fact, byOther));
      });
    }
  }

  private learn(cases: readonly Case[], split: Split, subject?: Variable): Fact[] {
    if (cases.some((known) => known.size === 0)) return [];
    this.poll(10 * cases.reduce((total, known) => total + known.size, 0));
    const bounds = cases.map((known) => [...known.keys()]);
    const facts = commonBounds(this.sums, bounds, subject).map(({ formula, reasons }) => {
      const refutation: Continuation = (denied) =>
        split(cases.map((known, i) => this.refuter(known, reasons[i], formula, denied)));
      return { formula, proof: shared(lazily(() => supposing("by", formula, refutation))) };
    });
    this.learned.push(...facts);
    return facts;
  }

  /** Proves `false` in one case, whose `reasons` add up to the bound that is `denied`. */
  private refuter(known: Case, reasons: readonly Bound[], bound: Term, denied: ProofNode): Continuation {
    const bounds = [...this.boundsOf(this.terms.make(Op.Not, bound)), ...reasons];
    const paired = (proof: Proof, i: number): [Bound, Proof] => [bounds[i], proof];
    const rule: Inference["rule"] = (p, proofs) => this.prover.absurdity(p, proofs.map(paired));
    return (hypothesis) => by(rule, denied, ...reasons.map((reason) => known.get(reason)!(hypothesis)));
  }

  private caseOf(formula: Term): Case {
    const known: Case = new Map();
    this.extend(known, formula, (hypothesis) => hypothesis);
    return known;
  }

  /** Adds the bounds among the conjuncts of a formula. */
  private extend(known: Case, root: Term, proveRoot: Continuation): void {
    const pending = [{ formula: root, prove: proveRoot }];
    for (let count = 0; count < pending.length && count < heuristics.preprocess.caseConjuncts; count++) {
      const { formula, prove } = pending[count];
      for (const bound of this.boundsOf(formula)) known.set(bound, prove);
      for (const [part, rule] of partsOf(this.terms, formula))
        pending.push({ formula: part, prove: (hypothesis) => by(rule, prove(hypothesis)) });
    }
  }

  private boundsOf(formula: Term): Bound[] {
    const { terms } = this;
    const claim = claimOf(terms, formula);
    const atom = formulaOf(claim);
    if (!isComparison(terms, atom)) return [];
    const [left, right] = terms.args(atom);
    const { lower, upper, op } = new Comparison(this.sums, TRUE_LITERAL, terms.op(atom), left, right);
    if (op === Op.Eq) return holds(claim) ? [lower, upper] : [];
    return [(upper.literal === TRUE_LITERAL) === holds(claim) ? upper : lower];
  }

  /** A quick test that a formula is a comparison or a conjunction. */
  private mayBound(formula: Term): boolean {
    const claim = peel(this.terms, signed(formula, true));
    return isComparison(this.terms, formulaOf(claim)) || isConjunction(this.terms, claim);
  }

  /** The two disjuncts of an `or`, an `=>` or a negated `and`. */
  private halves(formula: Term): Term[] | undefined {
    const { terms } = this;
    const denied = opposite(claimOf(terms, formula));
    if (!isConjunction(terms, denied)) return undefined;
    return [0, 1].map((side) => formulaFor(terms, opposite(conjunct(terms, denied, side))));
  }

  /** From a disjunction and a refutation of its first half, the second. */
  private remainder({ formula, proof }: Fact, refute: Continuation): ProofNode {
    const connective = formulaOf(claimOf(this.terms, formula));
    const op = this.terms.op(connective);
    const first = supposing(op === Op.Or ? "refute" : "by", this.terms.arg(connective, 0), refute);
    return by(JUNCTIONS.get(op)!.remainder[1], proof, first);
  }

  /** From the proof of a formula to that of the same without double negations in front. */
  private bare(formula: Term, proof: ProofNode): ProofNode {
    const { terms } = this;
    while (terms.op(formulaOf(claimOf(terms, formula))) === Op.Not) {
      formula = terms.arg(terms.arg(formula, 0), 0);
      proof = by("elim_notnot", proof);
    }
    return proof;
  }
}

/** A clause of two halves. */
interface Guarded {
  readonly fact: Fact;
  readonly guard: Term;
  readonly body: Term;
}
