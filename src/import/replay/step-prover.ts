import type { Term } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import type { Proof } from "../../solver/proof/builder.js";
import type { Fact, ProofNode } from "../../solver/proof/node.js";
import { StepFailure } from "../failure.js";
import type { Step } from "../step.js";
import { Background } from "./background.js";
import { CoarseProver } from "./coarse-prover.js";
import { Conjuncts } from "./conjuncts.js";
import { counterModel } from "./faults.js";
import { GroundProver } from "./ground-prover.js";
import type { Premises } from "./premises.js";
import { indirectly } from "./suppositions.js";
import type { Toolkit } from "./toolkit.js";

type Way = "translated" | "solved" | "instantiated";

/** The ways to prove one claim from its premises. */
export class StepProver {
  readonly counts: Record<Way, number> = { translated: 0, solved: 0, instantiated: 0 };
  /** The steps that were proved with the help of assertions that they do not cite. */
  readonly contextual: Step[] = [];
  readonly prover: CoarseProver;
  readonly background: Background;
  /** With the bearing parts of the query for support, and with all of it. */
  private readonly contextualProvers: CoarseProver[];
  private readonly conjuncts = new Map<Step, Conjuncts>();

  constructor(
    private readonly kit: Toolkit,
    private readonly premises: Premises,
    private readonly instantiates: boolean,
  ) {
    const background = (this.background = new Background(kit.formulas, premises, () =>
      kit.writer.deadline.poll(),
    ));
    this.prover = new CoarseProver(kit, new GroundProver(kit));
    this.contextualProvers = [
      new CoarseProver(kit, new GroundProver(kit, (roots) => background.about(roots))),
      new CoarseProver(kit, new GroundProver(kit, () => background.everything(), false)),
    ];
  }

  /** Tries the cheapest way first. `names` has the theorem of each premise. Throws `StepFailure` if the step is false. */
  prove(step: Step, names: readonly Proof[]): ProofNode | undefined {
    const { formulas, axioms, direct } = this.kit;
    const goal = step.conclusion;
    const premises = step.premises.map(({ conclusion }, i) => ({
      formula: conclusion,
      proof: names[i],
    }));
    const facts = step.hints ? [...premises, ...axioms.of(step.hints)] : premises;
    const proof =
      this.counted("translated", this.conjunctOfPremise(step, names) ?? direct.prove(goal, facts)) ??
      this.counted(
        "solved",
        step.isContextual ? this.inContext(step, facts) : this.prover.prove(goal, facts),
      );
    if (proof) return proof;
    const roots = [formulas.not(goal), ...facts.map(({ formula }) => formula)];
    const model = counterModel(this.kit, step.isContextual ? [...roots, ...this.premises.assertions] : roots);
    if (model) throw new StepFailure(step, "false", model);
    const instantiated = this.byInstances(goal, facts);
    if (instantiated || !step.isContextual) return this.counted("instantiated", instantiated);
    const supported = this.byInstances(goal, [...facts, ...this.background.everything()]);
    if (supported) this.contextual.push(step);
    return this.counted("instantiated", supported);
  }

  /** With our own choice of instances. */
  byInstances(
    goal: Term,
    facts: readonly Fact[],
    work = heuristics.replay.instantiationWork,
  ): ProofNode | undefined {
    const { formulas, queries, effort } = this.kit;
    const parts = formulas.subterms([goal, ...facts.map(({ formula }) => formula)]);
    if (!this.instantiates || ![...parts].some((term) => formulas.isQuantifier(term))) return undefined;
    return effort.atMost(work, () =>
      indirectly(formulas.terms, goal, facts, (all) => queries.refuteByInstances(all)),
    );
  }

  private counted(way: Way, proof: ProofNode | undefined): ProofNode | undefined {
    if (proof !== undefined) this.counts[way]++;
    return proof;
  }

  private inContext(step: Step, facts: readonly Fact[]): ProofNode | undefined {
    for (const prover of this.contextualProvers) {
      const before = prover.ground.supportedQueries;
      const proof = prover.prove(step.conclusion, facts);
      if (!proof) continue;
      if (prover.ground.supportedQueries > before) this.contextual.push(step);
      return proof;
    }
    return undefined;
  }

  private conjunctOfPremise(
    { premises, conclusion, hypotheses }: Step,
    [name]: readonly Proof[],
  ): Proof | undefined {
    if (premises.length !== 1 || hypotheses.length > 0) return undefined;
    const [premise] = premises;
    const { formulas, writer } = this.kit;
    if (!this.conjuncts.has(premise))
      this.conjuncts.set(premise, new Conjuncts(formulas.terms, writer, premise.conclusion, name));
    return this.conjuncts.get(premise)!.find(conclusion);
  }
}
