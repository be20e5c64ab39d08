import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { Proof } from "../../solver/proof/builder.js";
import { by, type Fact, type ProofNode, prove, supposing } from "../../solver/proof/node.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import type { Formulas } from "../formulas.js";
import type { ChoiceFunction, Choices } from "../reading/choices.js";
import type { Hint } from "../step.js";
import { propagate } from "./propagation.js";
import { indirectly } from "./suppositions.js";

/** The theorems that hints stand for. They hold whatever the foreign proof is worth. */
export class Axioms {
  /** The theorem that the query stands for. */
  readonly query: Proof;
  /** For each Skolem function f with pattern Q: for all arguments, Q or not Q's body at f. */
  private readonly definitions = new Map<Op, Proof>();

  /** Writes the start of the proof, up to `initial` and the definitions of the Skolem functions. */
  constructor(
    private readonly formulas: Formulas,
    private readonly choices: Choices,
    private readonly writer: ProofWriter,
  ) {
    const functions = [...choices.functions.values()];
    const steps = functions.reduceRight(
      (rest: ProofNode, choice) =>
        by("rec_beside", this.excludedMiddle(choice), this.skolemization(choice), rest),
      by("id"),
    );
    writer.begin([...choices.unconstrained, ...choices.functions.keys()], () => prove(writer, steps));
    let rest = writer.rule("initial");
    for (const choice of functions) {
      const definition = by("mp", by("elim_and1", rest), this.proveExcludedMiddle(choice));
      this.definitions.set(
        choice.op,
        writer.define(() => prove(writer, definition)),
      );
      rest = writer.define(() => writer.rule("elim_and2", rest));
    }
    this.query = rest;
  }

  of(hints: readonly Hint[]): Fact[] {
    return hints.flatMap((hint) => (hint.kind === "instance" ? [this.instance(hint)] : this.witnesses(hint)));
  }

  /** For each index in these formulas that `Choices.difference` gave: the arrays are equal if they agree there. */
  extensionality(roots: readonly Term[]): Fact[] {
    const { formulas, choices } = this;
    const subterms = formulas.subterms(choices.differences.size > 0 ? roots : []);
    return [...choices.differences].flatMap(([index, [a, b]]) => {
      if (!subterms.has(index)) return [];
      const everywhere = choices.witnesses.formula(formulas.terms.op(index))!;
      const formula = formulas.implies([everywhere], formulas.equal(a, b));
      return [{ formula, proof: by("array_ext", a, b) }, ...this.choice(index)];
    });
  }

  private instance({ quantifier, values }: Hint): Fact {
    const { formulas } = this;
    const isForall = formulas.terms.op(quantifier) === Op.Forall;
    const [from, to] = [quantifier, formulas.at(quantifier, values)].map((part) =>
      isForall ? part : formulas.not(part),
    );
    const proof = supposing("assume", from, (hypothesis) =>
      values.reduce(
        (theorem: ProofNode, value) => by(isForall ? "inst" : "inst_not_exists", value, theorem),
        hypothesis,
      ),
    );
    return { formula: formulas.implies([from], to), proof };
  }

  private witnesses({ quantifier, values }: Hint): Fact[] {
    const { formulas } = this;
    const facts: Fact[] = [];
    for (const value of values) {
      if (formulas.terms.op(quantifier) === Op.Exists) {
        const formula = formulas.implies([quantifier], formulas.not(formulas.universal(quantifier)));
        const proof = supposing("assume", quantifier, (hypothesis) => by("elim_exists", hypothesis));
        facts.push({ formula, proof });
      }
      facts.push(...this.choice(value));
      quantifier = formulas.at(quantifier, [value]);
    }
    return facts;
  }

  /** What is known of a term because it is a witness or an application of a Skolem function. */
  choice(value: Term): Fact[] {
    const { formulas, choices } = this;
    const { terms } = formulas;
    const op = terms.op(value);
    const witnessed = choices.witnesses.formula(op);
    if (witnessed !== undefined) {
      const formula = formulas.implies([formulas.at(witnessed, [value])], witnessed);
      return [{ formula, proof: () => this.writer.witness(value) }];
    }
    if (!choices.functions.has(op)) return [];
    const args = terms.args(value).reverse();
    const forall = formulas.binders.instantiate(choices.functions.get(op)!.pattern, args);
    const formula = terms.make(Op.Or, forall, formulas.not(formulas.at(forall, [value])));
    const proof = args.reduce(
      (theorem: ProofNode, arg) => by("inst", arg, theorem),
      this.definitions.get(op)!,
    );
    return [{ formula, proof }];
  }

  /** For all arguments, Q or not Q. Skolemizing its second half defines the function. */
  private excludedMiddle({ op, pattern }: ChoiceFunction): Term {
    const { formulas } = this;
    const { terms } = formulas;
    const either = terms.make(Op.Or, pattern, formulas.not(pattern));
    return formulas.quantify(Op.Forall, terms.symbols[op].params!.toReversed(), either);
  }

  private skolemization({ op }: ChoiceFunction): ProofNode {
    const skolemize = by(
      "rec_or",
      by("id"),
      by("skol", () => this.writer.symbol(op), by("id")),
    );
    return this.formulas.terms.symbols[op].params!.reduce((step) => by("skip_forall", step), skolemize);
  }

  private proveExcludedMiddle(choice: ChoiceFunction): ProofNode {
    const { terms } = this.formulas;
    const quantifier = this.excludedMiddle(choice);
    const values = this.choices.witnessesFor(quantifier, terms.symbols[choice.op].params!.length);
    const facts = this.witnesses({ kind: "skolemization", quantifier, values });
    return indirectly(this.formulas.terms, quantifier, facts, (all) => propagate(terms, all, () => {}))!;
  }
}
