// The lemma for one step of `fold`: the term, with a variable for each part that the step does not look into.
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../../checker/kernel/terms.js";
import type { CoqPrinter } from "../query/printer.js";
import { arrows, atom, bind, type Expr, infix, show } from "../syntax.js";

export class Outline {
  /** The arguments, or the items of a `distinct`. */
  readonly operands: Term[];
  private readonly terms: Terms;
  private readonly kept: Set<Term>;
  private readonly variables = new Map<Term, string>();
  private readonly premises: Expr[] = [];
  private readonly outline: Expr;

  constructor(
    private readonly printer: CoqPrinter,
    private readonly term: Term,
  ) {
    const terms = (this.terms = printer.vocabulary.terms);
    const isDistinct = terms.op(term) === Op.Distinct;
    this.operands = isDistinct ? terms.listed(terms.arg(term, 0)) : terms.args(term);
    this.kept = new Set(lookedAt(terms, term));
    const parts = this.operands.map((operand) => this.expr(operand));
    const list = (): Expr => parts.reduceRight((rest, part) => infix(part, "::", rest), atom("List.nil"));
    this.outline = printer.applied(term, isDistinct ? [list()] : parts, "equality");
  }

  /** Adds the premise that `operand` is `constant`. False if the lemma has no variable for it. */
  fix(operand: Term, constant: Term): boolean {
    if (!this.variables.has(operand)) return false;
    this.premises.push(infix(this.expr(operand), "=", this.printer.expr(constant)));
    return true;
  }

  /** That the term is `value`, a constant or one of its parts. The lemma takes the `variables`, and then the premises. */
  lemma(value: Term, isPart: boolean): { claim: string; variables: Term[]; tactics: string; laws: string[] } {
    const { terms, printer } = this;
    const conclusion = infix(this.outline, "=", isPart ? this.expr(value) : printer.expr(value));
    const binders = [...this.variables].map(([part, name]) => ({
      name,
      type: printer.vocabulary.type(terms.sort(part)),
    }));
    const claim = show(bind("forall", binders, arrows(this.premises, conclusion)));
    return { claim, variables: [...this.variables.keys()], ...this.proof() };
  }

  private proof(): { tactics: string; laws: string[] } {
    const { terms, operands } = this;
    const family = terms.familyName(this.term);
    if (!family?.startsWith("dt.")) return { tactics: "Replay.fold_step", laws: [] };
    const subject = family === "dt.field" ? operands[0] : operands.at(-1)!;
    const { view, cases } = this.printer.vocabulary.datatypes.declared.get(terms.sort(subject))!;
    if (!view) return { tactics: "Replay.question idtac", laws: [] };
    if (family !== "dt.below")
      return { tactics: `Replay.question ltac:(rewrite ?${view.laws[1]})`, laws: [view.laws[1]] };
    const laws = [...cases[terms.symbols[terms.op(subject)].role!.tag].ranked.values()];
    return {
      tactics: `intros; subst; apply Replay.true_if; first [${["fail", ...laws.map((law) => `apply ${law}`)].join(" | ")}]`,
      laws,
    };
  }

  private expr(part: Term): Expr {
    const { terms, variables } = this;
    const op = terms.op(part);
    const isQuotient = op === Op.Divide && terms.args(part).every((arg) => terms.op(arg) === Op.Numeral);
    if (op === Op.Numeral || part === TRUE || part === FALSE || isQuotient) return this.printer.expr(part);
    if (!this.kept.has(part))
      return atom(variables.get(part) ?? variables.set(part, `_v${variables.size}`).get(part)!);
    const args = terms.args(part).map((arg) => this.expr(arg));
    return this.printer.applied(part, args, "equality");
  }
}

/** The parts whose heads decide a family's value. */
function lookedAt(terms: Terms, question: Term): Term[] {
  const args = terms.args(question);
  const [first, last] = [args[0], args.at(-1)!];
  const { role } = terms.symbols[terms.op(last)];
  switch (terms.familyName(question)) {
    case undefined:
      return [];
    case "dt.tag":
    case "dt.tests":
      return [first];
    case "dt.copies":
      return [first, ...terms.args(first)];
    case "dt.field":
      return role?.kind === "selector" && terms.arg(last, 0) === first ? [last] : [first];
    case "dt.below": {
      const parts = [last];
      for (
        let part = first;
        terms.op(part) === Op.Select && !terms.args(last).includes(part);
        part = terms.arg(part, 0)
      )
        parts.push(part);
      return parts;
    }
    default:
      return args.filter((arg) => terms.familyName(arg) === "bv.of");
  }
}
