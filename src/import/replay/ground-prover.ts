import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { SPENT } from "../../solver/deadline.js";
import { heuristics } from "../../solver/heuristics.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import { indirectly } from "./suppositions.js";
import { Sweep } from "./sweeping.js";
import type { Toolkit } from "./toolkit.js";

/** Proves a formula from some facts by small queries, in which quantifiers are atoms. */
export class GroundProver {
  /** How many small queries have needed the `support`. */
  supportedQueries = 0;
  private readonly lemmas = new Map<Term, ProofNode | undefined>();

  constructor(
    private readonly kit: Toolkit,
    /** More facts, for a query about these formulas that fails without them. */
    private readonly support?: (formulas: readonly Term[]) => readonly Fact[],
    private readonly splitsEquations = true,
  ) {}

  /** For a hard equation, one side is first brought close to the other. */
  prove(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    const { formulas, effort, direct } = this.kit;
    if (formulas.terms.op(goal) !== Op.Eq || !this.splitsEquations) return this.query(goal, facts);
    // Once there are lemmas, a sweep is often cheaper than this.
    const quick = effort.deadline.within(
      this.lemmas.size > 0 ? heuristics.replay.easyWork / 5 : heuristics.replay.easyWork,
      () => this.query(goal, facts),
    );
    if (quick !== SPENT) return quick;
    const [before, after] = formulas.terms.args(goal);
    const easily = (equation: Term): ProofNode | undefined => this.lemma(equation);
    const swept = new Sweep(formulas, before, after, easily, effort.poll).run(facts);
    if (!swept) return this.query(goal, facts);
    const rest = formulas.equal(formulas.terms.arg(swept.formula, 1), after);
    const proof = direct.prove(rest, []) ?? this.query(rest, facts);
    return proof && by("eq_trans", swept.proof, proof);
  }

  /** An equation between parts, if it is easy. Rewrites of formulas that share parts ask for the same ones. */
  private lemma(equation: Term): ProofNode | undefined {
    const { kit, lemmas } = this;
    if (!lemmas.has(equation)) {
      const proof = kit.effort.atMost(heuristics.replay.easyWork, () => this.query(equation, []));
      lemmas.set(equation, proof && kit.name(proof));
    }
    return lemmas.get(equation);
  }

  query(goal: Term, facts: readonly Fact[]): ProofNode | undefined {
    const { formulas, queries, axioms } = this.kit;
    const { support } = this;
    return indirectly(formulas.terms, goal, facts, (given) => {
      const roots = given.map(({ formula }) => formula);
      const refutation =
        queries.refuteAbstractly(given) ?? queries.refute([...given, ...axioms.extensionality(roots)]);
      const more = refutation || !support ? [] : support(roots);
      if (more.length === 0) return refutation;
      const supported = queries.refute([...given, ...more]);
      if (supported) this.supportedQueries++;
      return supported;
    });
  }
}
