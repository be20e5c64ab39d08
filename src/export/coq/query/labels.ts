// Reads a query as the checker does, and notes what the checker drops: the names of bound variables, of definitions
// and of assertions. They only make the statement easier to read. Every name goes through the namer.
import { Budget } from "../../../checker/kernel/budget.js";
import type { Sort } from "../../../checker/kernel/sorts.js";
import { type Term, Terms, type Value } from "../../../checker/kernel/terms.js";
import { Scope } from "../../../checker/smtlib/scope.js";
import { Script } from "../../../checker/smtlib/script.js";
import type { Source } from "../../../checker/syntax/lexer.js";
import { positionOf } from "../../../explain/place.js";
import { AnnotatingReader } from "../../../terms/annotating-reader.js";

class LabelledTerms extends Terms {
  readonly variables = new Map<Term, string>();
  /** The variables of the quantifiers that are compiled and not yet run, in the order in which they will be bound. */
  coming: string[] = [];
  next = 0;

  override lambda(sort: Sort, body: Value): Term {
    const lambda = super.lambda(sort, body);
    const name = this.coming[this.next++];
    if (name !== undefined && !this.variables.has(lambda)) this.variables.set(lambda, name);
    return lambda;
  }
}

export class LabelledScript extends Script {
  /** What the query calls a term, by `:named` or `define-fun`. */
  readonly titles = new Map<Term, string>();
  /** The line of each assertion. */
  readonly lines: number[] = [];
  private readonly store: LabelledTerms;

  constructor(base: Terms, source: Source) {
    const store = new LabelledTerms(new Budget(), base);
    const scope = new Scope(store);
    const reader = new AnnotatingReader(scope, source);
    super(scope, source, reader);
    this.store = store;
    const open: string[][] = [];
    reader.annotator = {
      enterQuantifier: (variables) => open.push(variables),
      leaveQuantifier: () =>
        open
          .pop()!
          .reverse()
          .forEach((name) => store.coming.push(name)),
    };
  }

  variableOf(lambda: Term): string {
    return this.store.variables.get(lambda) ?? "x";
  }

  override run(command: string): void {
    const { store } = this;
    const first = store.symbols.length;
    super.run(command);
    [store.coming, store.next] = [[], 0];
    if (command === "assert")
      this.lines[this.assertions.length - 1] = positionOf(this.reader.lexer.place(0)).line;
    if (!/^(assert|define-(fun|const))$/.test(command)) return;
    for (const { name, params, expand, written } of store.symbols.slice(first))
      if (expand && params?.length === 0 && !written) this.titles.set(expand([]), name);
  }
}
