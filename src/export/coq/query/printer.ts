// Terms as Coq text, with their sharing kept: a part that is large, or that occurs twice, is a definition. One that
// lies under binders is a function of their variables.
import type { Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { subterms } from "../../../terms/walks.js";
import { operation, type Style } from "../operators.js";
import { atom, bind, type Binder, call, type Expr, show, showBinders } from "../syntax.js";
import type { CoqVocabulary } from "./vocabulary.js";

/** No more nodes than this are written in one piece. That bounds the recursion here, and the cost of an unfolding. */
const LARGEST = 400;

export class CoqPrinter {
  readonly names = new Map<Term, string>();
  protected readonly terms: Terms;
  private readonly freeVariables = new Map<Term, [index: number, sort: Sort][]>();

  constructor(
    readonly vocabulary: CoqVocabulary,
    public style: Style,
    public variableOf: (lambda: Term, taken: readonly string[]) => string,
  ) {
    this.terms = vocabulary.terms;
  }

  /** The parts that should get a name, innermost first. `uses` counts the occurrences of some terms, and gets the rest. */
  toName(uses: Map<Term, number>, isWorth: (term: Term, uses: number, size: number) => boolean): Term[] {
    const { terms, names } = this;
    const parts = subterms(terms, [...uses.keys()], (term) => !names.has(term)).filter(
      (term) => !names.has(term),
    );
    for (const part of parts) for (const arg of terms.args(part)) uses.set(arg, (uses.get(arg) ?? 0) + 1);
    const sizes = new Map<Term, number>();
    return parts.filter((term) => {
      const size = terms.args(term).reduce((sum: number, arg) => sum + (sizes.get(arg) ?? 1), 1);
      const isNamed = size > LARGEST || isWorth(term, uses.get(term)!, size);
      sizes.set(term, isNamed ? 1 + this.free(term).length : size);
      return isNamed;
    });
  }

  /** The parts of `term` that have a name must be defined already. */
  define(term: Term, name: string): string {
    const context: string[] = [];
    const taken: string[] = [];
    const binders = this.free(term).map(([index, sort]) => {
      taken.push((context[index] = this.variableOf(0, taken)));
      return { name: context[index], type: this.vocabulary.type(sort) };
    });
    const body = show(this.expr(term, context));
    this.names.set(term, name);
    return `Definition ${[name, showBinders(binders)].join(" ").trim()} := ${body}.`;
  }

  /** `context` names the variables around `term`, the innermost first. */
  expr(term: Term, context: readonly string[] = []): Expr {
    const { terms, vocabulary } = this;
    const op = terms.op(term);
    if (this.names.has(term))
      return call(this.names.get(term)!, ...this.free(term).map(([index]) => atom(context[index])));
    if (op === Op.Variable) return atom(context[terms.index(term)]);
    if (op === Op.Lambda) return this.binding("fun", term, context);
    if (op === Op.Forall) return this.binding("forall", terms.arg(term, 0), context);
    if (op === Op.Exists && this.style !== "explicit")
      return this.binding("exists", terms.arg(term, 0), context);
    const args = terms.args(term).map((arg) => this.expr(arg, context));
    if (op === Op.Exists) return call("@ex", vocabulary.type(terms.boundSort(terms.arg(term, 0))), ...args);
    return this.applied(term, args);
  }

  /** The head of `term`, over `args`. */
  applied(term: Term, args: Expr[], style = this.style): Expr {
    const { vocabulary } = this;
    const op = this.terms.op(term);
    return vocabulary.isDeclared(op)
      ? call(vocabulary.symbol(op), ...args)
      : operation(vocabulary, term, args, style);
  }

  /** The outermost first. */
  free(root: Term): [index: number, sort: Sort][] {
    const { terms, freeVariables } = this;
    if (terms.isClosed(root)) return [];
    const isNew = (term: Term): boolean => !terms.isClosed(term) && !freeVariables.has(term);
    for (const term of subterms(terms, [root], isNew).filter(isNew)) {
      const op = terms.op(term);
      const found = new Map(op === Op.Variable ? [[terms.index(term), terms.sort(term)]] : []);
      const shift = op === Op.Lambda ? 1 : 0;
      for (const [index, sort] of terms.args(term).flatMap((arg) => freeVariables.get(arg) ?? []))
        if (index >= shift) found.set(index - shift, sort);
      freeVariables.set(
        term,
        [...found].sort(([a], [b]) => b - a),
      );
    }
    return freeVariables.get(root)!;
  }

  /** Quantifiers of one kind that follow each other are written as one. */
  private binding(word: "fun" | "forall" | "exists", first: Term, outer: readonly string[]): Expr {
    const { terms, names } = this;
    const quantifier = { fun: Op.None, forall: Op.Forall, exists: Op.Exists }[word];
    const binders: Binder[] = [];
    for (let [lambda, context] = [first, outer]; ;) {
      const name = this.variableOf(lambda, context);
      binders.push({ name, type: this.vocabulary.type(terms.boundSort(lambda)) });
      if (names.has(lambda)) return bind(word, binders, call(this.expr(lambda, context), atom(name)));
      const body = terms.arg(lambda, 0);
      context = [name, ...context];
      if (terms.op(body) !== quantifier || names.has(body))
        return bind(word, binders, this.expr(body, context));
      lambda = terms.arg(body, 0);
    }
  }
}
