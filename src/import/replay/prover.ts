import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import type { Formulas } from "../formulas.js";
import type { Choices } from "../reading/choices.js";
import { type Recursion, run } from "../recursion.js";
import { alignedParts } from "./alignment.js";
import type { Axioms } from "./axioms.js";
import { type Derivation, type Fact, rule, type Suppositions, write } from "./derivation.js";
import { Pairing } from "./pairing.js";
import { resemblances } from "./resemblance.js";
import type { SmallQueries } from "./small-queries.js";
import type { Translator } from "./translator.js";

/** How many levels of nested quantifiers one step may pull together or push apart. */
const PAIRING_DEPTH = 4;

/** A small query that takes no more conflicts than this is easy. */
const EASY_CONFLICTS = 400;

type Attempt = Derivation | undefined;

/** More facts for a small query about these formulas. */
export type Support = (formulas: readonly Term[]) => readonly Fact[];

/**
 * Proves a coarse step. Where the step rewrites quantifiers, it first proves each equivalent to its new form, or
 * else pairs their variables. What is left is a small query in which quantifiers are atoms.
 */
export class Prover {
  /** How many small queries have needed the `support`. */
  supportedQueries = 0;
  private readonly equivalences = new Map<Term, Attempt>();

  constructor(
    private readonly formulas: Formulas,
    private readonly choices: Choices,
    private readonly writer: ProofWriter,
    private readonly suppositions: Suppositions,
    private readonly axioms: Axioms,
    private readonly translator: Translator,
    private readonly queries: SmallQueries,
    private readonly support?: Support,
    private readonly splitsEquations = true,
  ) {}

  prove(goal: Term, facts: readonly Fact[]): Attempt {
    return run(this.coarse(goal, facts));
  }

  private *coarse(goal: Term, facts: readonly Fact[]): Recursion<Attempt> {
    const { formulas, translator } = this;
    const { terms } = formulas;
    const roots = [goal, ...facts.map(({ formula }) => formula)];
    const [own, ...others] = this.queries.abstraction.loneQuantifiers(roots);
    if (own.length === 0 && others.every(({ length }) => length === 0)) return this.solve(goal, facts);
    const sides = terms.op(goal) === Op.Eq ? terms.args(goal) : [];
    if (facts.length === 0 && sides.length > 0 && sides.every((side) => formulas.isQuantifier(side))) {
      return yield this.equivalence(sides[0], sides[1]);
    }
    const lemmas: Fact[] = [];
    const settled = new Set<Term>();
    for (const [a, b] of resemblances(formulas, own, others.flat())) {
      if (settled.has(a) && settled.has(b)) continue;
      const derivation = yield this.equivalence(a, b);
      if (!derivation) continue;
      lemmas.push({ formula: formulas.equal(a, b), derivation });
      settled.add(a).add(b);
    }
    const all = [...facts, ...lemmas];
    return (
      translator.translate(goal, all) ?? this.solve(goal, all) ?? this.pair(goal, facts, lemmas, settled)
    );
  }

  /** Of two quantifiers. */
  private *equivalence(a: Term, b: Term): Recursion<Attempt> {
    const { writer, equivalences } = this;
    const goal = this.formulas.equal(a, b);
    if (!equivalences.has(goal)) {
      const derivation = (yield this.underBinders(a, b)) ?? this.pair(goal, [], [], new Set());
      equivalences.set(goal, derivation && writer.define(() => write(writer, derivation)));
    }
    return equivalences.get(goal);
  }

  /** For two quantifiers over the same variables: proves that their bodies agree. */
  private *underBinders(a: Term, b: Term): Recursion<Attempt> {
    const { formulas, choices, translator } = this;
    const { terms } = formulas;
    const [left, right] = [formulas.block(a), formulas.block(b)];
    const { sorts } = left;
    if (terms.op(a) !== terms.op(b) || `${right.sorts}` !== `${sorts}`) return undefined;
    const agreement = formulas.quantify(Op.Forall, sorts, formulas.equal(left.body, right.body));
    const values = choices.witnessesFor(agreement, sorts.length);
    const formula = formulas.at(agreement, values);
    const derivation = translator.translate(formula, []) ?? (yield this.coarse(formula, []));
    if (!derivation) return undefined;
    const general = values.reduceRight(
      (theorem: Derivation, value) => rule("mp", () => this.writer.witness(value), theorem),
      derivation,
    );
    const facts = [{ formula: agreement, derivation: this.writer.define(() => write(this.writer, general)) }];
    return translator.translate(formulas.equal(a, b), [
      ...facts,
      ...this.axioms.of(choices.crosswise(a, b, agreement, sorts.length)),
    ]);
  }

  /** The `lemmas` account for the `settled` quantifiers. */
  private pair(
    goal: Term,
    facts: readonly Fact[],
    lemmas: readonly Fact[],
    settled: ReadonlySet<Term>,
  ): Attempt {
    const { formulas, translator, queries } = this;
    const imply = (conclusion: Term, given: readonly Fact[]): Attempt => {
      const premises = given.map(({ formula }) => formula);
      const pairing = new Pairing(formulas, this.choices, premises, conclusion, settled, () =>
        queries.deadline.poll(),
      );
      let all = [...given, ...lemmas];
      for (let depth = 0; depth < PAIRING_DEPTH; depth++) {
        const hints = pairing.deepen();
        if (hints.length === 0 && depth > 0) break;
        all = [...all, ...this.axioms.of(hints)];
        const derivation = translator.translate(conclusion, all) ?? this.solve(conclusion, all);
        if (derivation) return derivation;
      }
      return undefined;
    };
    if (!formulas.isEquivalence(goal)) return imply(goal, facts);
    return this.suppositions.eachWay(goal, (from, to) => imply(to, [from, ...facts]));
  }

  /** A hard equation between two forms of one large term gets lemmas about its parts first. */
  private solve(goal: Term, facts: readonly Fact[]): Attempt {
    const { terms } = this.formulas;
    if (terms.op(goal) !== Op.Eq || !this.splitsEquations) return this.query(goal, facts);
    const quick = this.queries.within(EASY_CONFLICTS, () => this.query(goal, facts));
    if (quick !== "too hard") return quick;
    const lemmas = new Map<Term, readonly Fact[]>();
    return this.query(goal, [
      ...facts,
      ...run(this.lemmasWithin(terms.arg(goal, 0), terms.arg(goal, 1), lemmas)),
    ]);
  }

  /** The greatest equations between aligned parts of `a` and `b` that are easy, given those between their own parts. */
  private *lemmasWithin(a: Term, b: Term, known: Map<Term, readonly Fact[]>): Recursion<readonly Fact[]> {
    const { formulas, writer } = this;
    const lemmas = new Set<Fact>();
    const settled = new Set<Term>();
    for (const [x, y] of alignedParts(formulas, a, b)) {
      if (settled.has(x) || settled.has(y)) continue;
      const formula = formulas.equal(x, y);
      if (!known.has(formula)) {
        const inner = yield this.lemmasWithin(x, y, known);
        const derivation = this.queries.within(EASY_CONFLICTS, () => this.query(formula, inner));
        const isProved = derivation !== undefined && derivation !== "too hard";
        known.set(
          formula,
          isProved ? [{ formula, derivation: writer.define(() => write(writer, derivation)) }] : inner,
        );
      }
      if (known.get(formula)![0]?.formula === formula) settled.add(x).add(y);
      for (const lemma of known.get(formula)!) lemmas.add(lemma);
    }
    return [...lemmas];
  }

  private query(goal: Term, facts: readonly Fact[]): Attempt {
    const { queries, support, axioms } = this;
    return this.suppositions.indirectly(goal, facts, (given) => {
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
