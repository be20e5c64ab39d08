import { refuse } from "../../checker/kernel/refusal.js";
import { Deadline } from "../../solver/deadline.js";
import { quote } from "../../terms/printer.js";
import { meaningfulSubterms } from "../../terms/walks.js";
import { namesOf } from "../answers/core.js";
import { Counterexample } from "../answers/counterexample.js";
import type { CheckSat } from "../route/check-sat.js";

/** The replies to questions about the last `check-sat`. Each refuses if the answer was of the wrong kind. */
export class Results {
  private built?: Counterexample;

  /** `assumptions` are as they were written. */
  constructor(
    readonly checkSat: CheckSat,
    private readonly assumptions: readonly string[],
  ) {}

  get counterexample(): Counterexample | undefined {
    return (this.built ??= Counterexample.of(this.checkSat));
  }

  assignment(counterexample: Counterexample): string {
    const { terms, annotations } = this.checkSat.query;
    const pairs = [...meaningfulSubterms(terms, [this.checkSat.formula])].flatMap((term) => {
      const annotation = annotations.of(term);
      if (annotation?.kind !== "attribute" || annotation.keyword !== ":named") return [];
      const value = counterexample.valueOf(term);
      return value === undefined ? [] : [`(${quote(annotation.value)} ${value})`];
    });
    return `(${pairs.join(" ")})`;
  }

  /** The assumptions that the proof uses, after the names of the assertions that it uses if `withNames`. */
  core(withNames: boolean): string {
    this.requireUnsat("core");
    const { query, solution } = this.checkSat;
    const { assertions } = query.script;
    const items = solution.premises!().flatMap((index) => {
      if (index >= assertions.length) return this.assumptions[index - assertions.length];
      return withNames ? namesOf(query, assertions[index]) : [];
    });
    return `(${items.join(" ")})`;
  }

  /** The commands of the proof, as one list. */
  proof(): string {
    this.requireUnsat("proof");
    let text = "";
    this.checkSat.solution.writeProof!((piece) => (text += piece), new Deadline());
    return `(\n${text})`;
  }

  private requireUnsat(what: string): void {
    const { answer } = this.checkSat.solution;
    if (answer !== "unsat") refuse(`there is no ${what}: the last answer was ${answer}`);
  }
}
