import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import { type Recursion, run } from "../../terms/recursion.js";
import type { GroundProver } from "./ground-prover.js";
import { Pairing } from "./pairing.js";
import { resemblances } from "./resemblance.js";
import { eachWay } from "./suppositions.js";
import type { Toolkit } from "./toolkit.js";

type Attempt = ProofNode | undefined;

/**
 * Proves a coarse step. Where the step rewrites quantifiers, it first proves each equivalent to its new form, or
 * else pairs their variables. What is left is a small query in which quantifiers are atoms.
 */
export class CoarseProver {
  private readonly equivalences = new Map<Term, Attempt>();

  constructor(
    private readonly kit: Toolkit,
    readonly ground: GroundProver,
  ) {}

  prove(goal: Term, facts: readonly Fact[]): Attempt {
    return run(this.coarse(goal, facts));
  }

  private *coarse(goal: Term, facts: readonly Fact[]): Recursion<Attempt> {
    const { formulas, direct, queries } = this.kit;
    const { terms } = formulas;
    const roots = [goal, ...facts.map(({ formula }) => formula)];
    const [own, ...others] = queries.abstraction.loneQuantifiers(roots);
    if (own.length === 0 && others.every(({ length }) => length === 0)) return this.ground.prove(goal, facts);
    const sides = terms.op(goal) === Op.Eq ? terms.args(goal) : [];
    if (facts.length === 0 && sides.length > 0 && sides.every((side) => formulas.isQuantifier(side))) {
      return yield this.equivalence(sides[0], sides[1]);
    }
    const lemmas: Fact[] = [];
    const settled = new Set<Term>();
    for (const [a, b] of resemblances(formulas, own, others.flat())) {
      if (settled.has(a) && settled.has(b)) continue;
      const proof = yield this.equivalence(a, b);
      if (!proof) continue;
      lemmas.push({ formula: formulas.equal(a, b), proof });
      settled.add(a).add(b);
    }
    for (const quantifier of [own, ...others].flat()) {
      const lemma = settled.has(quantifier) ? undefined : this.decide(quantifier);
      if (!lemma) continue;
      lemmas.push(lemma);
      settled.add(quantifier);
    }
    const all = [...facts, ...lemmas];
    return direct.prove(goal, all) ?? this.ground.prove(goal, all) ?? this.pair(goal, facts, lemmas, settled);
  }

  /** A quantifier may have been rewritten to a constant: a `forall` that always holds, or an `exists` that never does. */
  private decide(quantifier: Term): Fact | undefined {
    const { formulas, choices, axioms } = this.kit;
    const formula = formulas.terms.op(quantifier) === Op.Forall ? quantifier : formulas.not(quantifier);
    const values = choices.witnessesFor(quantifier, formulas.block(quantifier).sorts.length);
    const proof = this.ground.prove(formula, axioms.of([{ kind: "skolemization", quantifier, values }]));
    return proof === undefined ? undefined : { formula, proof: this.kit.name(proof) };
  }

  /** Of two quantifiers. */
  private *equivalence(a: Term, b: Term): Recursion<Attempt> {
    const { kit, equivalences } = this;
    const goal = kit.formulas.equal(a, b);
    if (!equivalences.has(goal)) {
      const proof = (yield this.underBinders(a, b)) ?? this.pair(goal, [], [], new Set());
      equivalences.set(goal, proof && kit.name(proof));
    }
    return equivalences.get(goal);
  }

  /** For two quantifiers over the same variables: proves that their bodies agree. */
  private *underBinders(a: Term, b: Term): Recursion<Attempt> {
    const { formulas, choices, direct, axioms, writer } = this.kit;
    const { terms } = formulas;
    const [left, right] = [formulas.block(a), formulas.block(b)];
    const { sorts } = left;
    if (terms.op(a) !== terms.op(b) || `${right.sorts}` !== `${sorts}`) return undefined;
    const agreement = formulas.quantify(Op.Forall, sorts, formulas.equal(left.body, right.body));
    const values = choices.witnessesFor(agreement, sorts.length);
    const formula = formulas.at(agreement, values);
    const proof = direct.prove(formula, []) ?? (yield this.coarse(formula, []));
    if (!proof) return undefined;
    const general = values.reduceRight(
      (theorem: ProofNode, value) => by("mp", () => writer.witness(value), theorem),
      proof,
    );
    const facts = [{ formula: agreement, proof: this.kit.name(general) }];
    return direct.prove(formulas.equal(a, b), [
      ...facts,
      ...axioms.of(choices.crosswise(a, b, agreement, sorts.length)),
    ]);
  }

  /** The `lemmas` account for the `settled` quantifiers. */
  private pair(
    goal: Term,
    facts: readonly Fact[],
    lemmas: readonly Fact[],
    settled: ReadonlySet<Term>,
  ): Attempt {
    const { formulas, choices, direct, axioms, effort } = this.kit;
    const imply = (conclusion: Term, given: readonly Fact[]): Attempt => {
      const premises = given.map(({ formula }) => formula);
      const pairing = new Pairing(formulas, choices, premises, conclusion, settled, effort.poll);
      let all = [...given, ...lemmas];
      for (let depth = 0; depth < heuristics.replay.pairingDepth; depth++) {
        const hints = pairing.deepen();
        if (hints.length === 0 && depth > 0) break;
        all = [...all, ...axioms.of(hints)];
        const proof = direct.prove(conclusion, all) ?? this.ground.prove(conclusion, all);
        if (proof) return proof;
      }
      return undefined;
    };
    if (!formulas.isEquivalence(goal)) return imply(goal, facts);
    return eachWay(formulas.terms, goal, (from, to) => imply(to, [from, ...facts]));
  }
}
