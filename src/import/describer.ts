import { Op } from "../checker/kernel/symbols.js";
import { FALSE, type Term } from "../checker/kernel/terms.js";
import type { Scope } from "../checker/smtlib/scope.js";
import { isDeclared, isDivision } from "../terms/operators.js";
import { Printer } from "../terms/printer.js";
import { Evaluator } from "../solver/model/evaluate.js";
import type { Model } from "../solver/model/model.js";
import { ModelPrinter } from "../solver/model/print.js";
import type { ForeignText } from "./convert.js";
import type { StepFailure } from "./failure.js";
import type { Formulas } from "./formulas.js";
import type { Step } from "./step.js";

const FORMULA_LENGTH = 600;
const MAX_PREMISES = 12;
const MAX_VALUES = 60;

const COMPLAINTS: Record<StepFailure["reason"], string> = {
  unproved: "could not be proved",
  false: "is false",
  unasserted: "assumes what the query does not say",
  unmatched: "assumes what could not be matched with an assertion",
  timeout: "was being proved when the time ran out",
};

const BARE_REFUTATION =
  "  hint: some of z3's tactics record no proof; it uses none of them with (check-sat-using smt), or under --via z3";

/** Words what went wrong in a foreign proof. */
export class Describer {
  private readonly printer: Printer;
  /** Where each line starts. */
  private lines: number[] | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly formulas: Formulas,
    private readonly foreign: ForeignText,
    private readonly spellings: ReadonlyMap<Term, string>,
  ) {
    this.printer = new Printer(scope);
  }

  place(offset: number): string {
    const { name, text } = this.foreign;
    const lines = (this.lines ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]);
    const line = lines.findLastIndex((start) => start <= offset);
    return `${name}:${line + 1}:${offset - lines[line] + 1}`;
  }

  hole(step: Step): string {
    return this.step(step, "is trusted").join("\n");
  }

  failure({ step, reason, model }: StepFailure): string {
    const lines = [...this.step(step, COMPLAINTS[reason]), ...(model ? this.counterModel(step, model) : [])];
    if (step.origin.rule === "asserted" && step.conclusion === FALSE) lines.push(BARE_REFUTATION);
    return lines.join("\n");
  }

  private step({ origin, premises, conclusion }: Step, complaint: string): string[] {
    const shown = premises.map((premise) => premise.conclusion);
    return [
      `${this.place(origin.offset)}: the step ${origin.rule} ${complaint}`,
      ...listed(shown, MAX_PREMISES, (premise) => `  premise:    ${this.formula(premise)}`),
      `  conclusion: ${this.formula(conclusion)}`,
    ];
  }

  /** The value of each term in the step whose head the theories leave open. */
  private counterModel({ premises, conclusion }: Step, model: Model): string[] {
    const { terms } = this.formulas;
    const isOpenToChoice = (term: Term): boolean =>
      terms.isClosed(term) &&
      (isDeclared(terms.op(term)) || isDivision(terms.op(term)) || terms.op(term) === Op.Select);
    const roots = [conclusion, ...premises.map((premise) => premise.conclusion)];
    const shown = [...this.formulas.subterms(roots)].filter(isOpenToChoice).sort((a, b) => a - b);
    const [evaluator, values] = [new Evaluator(model), new ModelPrinter(model, this.scope)];
    const line = (term: Term): string => {
      const value = evaluator.evaluate(term);
      return `    ${this.formula(term)} = ${value ? values.value(value) : "?"}`;
    };
    return [
      shown.length > 0 ? "  counter-model:" : "  counter-model: any",
      ...listed(shown, MAX_VALUES, line),
    ];
  }

  private formula(term: Term): string {
    return this.printer.term(term, { limit: FORMULA_LENGTH, nameOf: (part) => this.spellings.get(part) });
  }
}

function listed(items: readonly Term[], limit: number, line: (item: Term) => string): string[] {
  const rest = items.length > limit ? [`  and ${items.length - limit} more`] : [];
  return [...items.slice(0, limit).map(line), ...rest];
}
