import { Deadline } from "../../solver/deadline.js";
import { quote } from "../../terms/printer.js";
import { meaningfulSubterms } from "../../terms/walks.js";
import { namesOf } from "../answers/core.js";
import { Counterexample } from "../answers/counterexample.js";
import type { CheckSat } from "../route/check-sat.js";
import type { Wanted } from "./dialect.js";

/** The replies to questions about the last `check-sat`. */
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

  /** Why this cannot be asked for. */
  objectionTo(wanted: Wanted): string | undefined {
    const { answer } = this.checkSat.solution;
    const isOfModel = wanted === "model" || wanted === "labels";
    if (isOfModel ? this.counterexample : answer === "unsat") return undefined;
    const what = isOfModel ? "model" : wanted === "proof" ? "proof" : "core";
    return `there is no ${what}: the last answer was ${answer}`;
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

  objectives({ printer }: Counterexample): string {
    const lines = this.checkSat.optima!.map(({ name, value }) => ` (${name} ${printer.value(value)})\n`);
    return `(objectives\n${lines.join("")})`;
  }

  /** The assumptions that the proof uses, after the names of the assertions that it uses if `withNames`. */
  core(withNames: boolean): string {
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
    let text = "";
    this.checkSat.solution.writeProof!((piece) => (text += piece), new Deadline());
    return `(\n${text})`;
  }
}
