import type { Term } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import type { Proof } from "../../solver/proof/builder.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import { Printer } from "../../terms/printer.js";
import type { Step } from "../step.js";

/**
 * A step that depends on a hypothesis cannot be a command of its own. Its text is held back, and is written inside
 * each `assume` that needs it. A hypothesis has the same name everywhere, so one text does for all of them.
 */
export class Regions {
  private readonly printer: Printer;
  private readonly hypotheses = new Map<Term, Proof>();
  private readonly held = new Map<Step, { name: Proof; text: Proof; order: number }>();
  private count = 0;

  constructor(
    scope: Scope,
    private readonly writer: ProofWriter,
  ) {
    this.printer = new Printer(scope);
  }

  hypothesis(formula: Term): Proof {
    if (!this.hypotheses.has(formula)) this.hypotheses.set(formula, this.newName());
    return this.hypotheses.get(formula)!;
  }

  /** Returns the name that the text will have. */
  hold(step: Step, text: Proof): Proof {
    const name = this.newName();
    this.held.set(step, { name, text, order: this.held.size });
    return name;
  }

  /** The text of a `discharge`, whose premise has the name `premise`. */
  discharge(step: Step, premise: Proof): Proof {
    const { writer, held } = this;
    const needed = new Set(step.premises);
    for (const inner of needed) {
      if (inner.kind === "claim" && held.has(inner)) for (const used of inner.premises) needed.add(used);
    }
    const bindings = [...needed].flatMap((inner) => held.get(inner) ?? []).sort((a, b) => a.order - b.order);
    let opening = "";
    for (const formula of step.discharged!) {
      opening += `(${writer.rule("assume")} ${writer.term(formula)} (${writer.rule("lambda")} (${this.hypothesis(formula)}) `;
    }
    for (const { name, text } of bindings) opening += `(let ((${name} ${text})) `;
    return opening + premise + ")".repeat(bindings.length + 2 * step.discharged!.length);
  }

  /** No name of the writer's starts with `$`. */
  private newName(): Proof {
    let name: Proof;
    do name = `$${(this.count++).toString(36)}`;
    while (this.printer.isTaken(name));
    return name;
  }
}
