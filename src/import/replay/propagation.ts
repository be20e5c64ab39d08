import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { type JunctionRules, JUNCTIONS } from "../../solver/proof/junctions.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import { TRUTH } from "../../solver/proof/rewrites.js";
import {
  conjunct,
  formulaOf,
  holds,
  isConjunction,
  opposite,
  type Signed,
  signed,
} from "../../terms/signs.js";

/**
 * Unit propagation on formulas as they are written. It needs no clauses and looks no deeper than it must, so it
 * translates resolution, the Tseitin axioms and the rules for connectives, whatever a solver calls them.
 */
export function propagate(terms: Terms, facts: readonly Fact[], poll: () => void): ProofNode | undefined {
  return new Propagation(terms).refute(facts, poll);
}

/** All that unit propagation derives from some facts, up to a conflict. The claims are no negations. */
export function consequences(
  terms: Terms,
  facts: readonly Fact[],
  poll: () => void,
): ReadonlyMap<Signed, ProofNode> {
  const propagation = new Propagation(terms);
  propagation.refute(facts, poll);
  return propagation.known;
}

class Propagation {
  /** The formulas here are no negations. */
  readonly known = new Map<Signed, ProofNode>();
  /** For a formula without a value: the claims to look at again when it gets one. */
  private readonly waiting = new Map<Term, Signed[]>();
  private readonly queue: Signed[] = [];
  private conflict: ProofNode | undefined;

  constructor(private readonly terms: Terms) {
    this.known.set(signed(TRUE, true), TRUTH);
    this.known.set(signed(FALSE, false), by("eval", terms.make(Op.Not, FALSE)));
  }

  refute(facts: readonly Fact[], poll: () => void): ProofNode | undefined {
    for (const { formula, proof } of facts) this.learn(signed(formula, true), proof);
    for (let next = 0; next < this.queue.length && !this.conflict; next++) {
      poll();
      this.examine(this.queue[next]);
    }
    return this.conflict;
  }

  private learn(claim: Signed, proof: ProofNode): void {
    const { terms, known } = this;
    for (; terms.op(formulaOf(claim)) === Op.Not; claim = this.inside(claim))
      if (!holds(claim)) proof = by("elim_notnot", proof);
    if (known.has(claim)) return;
    const contrary = known.get(opposite(claim));
    if (claim === signed(FALSE, true)) this.conflict ??= proof;
    else if (contrary)
      this.conflict ??= holds(claim) ? by("contra", proof, contrary) : by("contra", contrary, proof);
    known.set(claim, proof);
    this.queue.push(claim);
    for (const waiter of this.waiting.get(formulaOf(claim)) ?? []) this.queue.push(waiter);
    this.waiting.delete(formulaOf(claim));
  }

  private lookUp(claim: Signed): ProofNode | undefined {
    let pairs = 0;
    for (; this.terms.op(formulaOf(claim)) === Op.Not; claim = this.inside(claim)) if (!holds(claim)) pairs++;
    let proof = this.known.get(claim);
    for (; proof && pairs > 0; pairs--) proof = by("add_notnot", proof);
    return proof;
  }

  /** What a claim about a negation says of its argument. */
  private inside(claim: Signed): Signed {
    return signed(this.terms.arg(formulaOf(claim), 0), !holds(claim));
  }

  private wait(waiter: Signed, formula: Term): void {
    while (this.terms.op(formula) === Op.Not) formula = this.terms.arg(formula, 0);
    const waiters = this.waiting.get(formula);
    if (!waiters) this.waiting.set(formula, [waiter]);
    else if (!waiters.includes(waiter)) waiters.push(waiter);
  }

  private examine(claim: Signed): void {
    const { terms } = this;
    const formula = formulaOf(claim);
    const op = terms.op(formula);
    const proof = this.known.get(claim)!;
    const junction = JUNCTIONS.get(op);
    if (junction && isConjunction(terms, claim)) {
      junction.project.forEach((half, side) => this.learn(conjunct(terms, claim, side), by(half, proof)));
    } else if (junction) this.disjunction(claim, junction, proof);
    else if (op === Op.Eq) this.equation(claim, proof);
    else if (op === Op.Ite) this.conditional(claim, proof);
    else if (op === Op.Xor) {
      const equation = terms.make(Op.Eq, ...terms.args(formula));
      this.learn(signed(equation, !holds(claim)), by(holds(claim) ? "elim_xor" : "elim_nxor", proof));
    }
  }

  private disjunction(claim: Signed, junction: JunctionRules, proof: ProofNode): void {
    const [first, second] = [0, 1].map((side) => conjunct(this.terms, opposite(claim), side));
    if (this.lookUp(opposite(first))) return;
    const firstHolds = this.establish(first, claim);
    if (firstHolds) return this.learn(opposite(second), by(junction.remainder[1], proof, firstHolds));
    const secondHolds = this.establish(second, claim);
    if (secondHolds) this.learn(opposite(first), by(junction.remainder[0], proof, secondHolds));
  }

  /** Derives a claim that is known, or is a row of known conjuncts. Otherwise `waiter` waits for what is missing. */
  private establish(claim: Signed, waiter: Signed): ProofNode | undefined {
    const { terms } = this;
    const heads: [join: string, ProofNode][] = [];
    let rest: ProofNode | undefined;
    for (; !(rest = this.lookUp(claim)); claim = conjunct(terms, claim, 1)) {
      this.wait(waiter, formulaOf(claim));
      if (!isConjunction(terms, claim)) return undefined;
      const first = conjunct(terms, claim, 0);
      const head = this.lookUp(first);
      if (!head) return void this.wait(waiter, formulaOf(first));
      heads.push([JUNCTIONS.get(terms.op(formulaOf(claim)))!.introduce, head]);
    }
    return heads.reduceRight((tail, [join, head]) => by(join, head, tail), rest);
  }

  private equation(claim: Signed, proof: ProofNode): void {
    const { terms } = this;
    const [a, b] = terms.args(formulaOf(claim));
    if (a === b) return this.learn(signed(formulaOf(claim), true), by("eq_refl", a));
    this.learn(
      signed(terms.make(Op.Eq, b, a), holds(claim)),
      by(holds(claim) ? "eq_symm" : "neq_symm", proof),
    );
    if (terms.sort(a) !== BOOL) return;
    // The equation turned round sees to the other direction.
    const [yes, no] = [this.lookUp(signed(a, true)), this.lookUp(signed(a, false))];
    if (!yes && !no) return this.wait(claim, a);
    if (holds(claim)) {
      if (yes) this.learn(signed(b, true), by("iff_mp", proof, yes));
      else this.learn(signed(b, false), by("iff_mt", by("eq_symm", proof), no!));
      return;
    }
    const same = this.establish(signed(b, yes !== undefined), claim);
    if (same) this.learn(opposite(claim), by(yes ? "iff_both" : "iff_neither", (yes ?? no)!, same));
  }

  private conditional(claim: Signed, proof: ProofNode): void {
    const formula = formulaOf(claim);
    const [condition, then, otherwise] = this.terms.args(formula);
    const [yes, no] = [this.lookUp(signed(condition, true)), this.lookUp(signed(condition, false))];
    if (!yes && !no) return this.wait(claim, condition);
    const equation = by(yes ? "ite_then" : "ite_else", (yes ?? no)!, formula);
    const branch = signed(yes ? then : otherwise, holds(claim));
    this.learn(
      branch,
      holds(claim) ? by("iff_mp", equation, proof) : by("iff_mt", by("eq_symm", equation), proof),
    );
  }
}
