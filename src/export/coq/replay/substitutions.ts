// That a lambda at an argument is what the kernel makes of it. Mostly Coq sees that by itself. But it compares the two
// as trees, however much they share; and the kernel negates a real numeral at once, which is more than computation.
import type { Binders } from "../../../checker/kernel/binders.js";
import { FUNCTION, REAL, type Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../../checker/kernel/terms.js";
import { type Recursion, run } from "../../../terms/recursion.js";
import { subterms } from "../../../terms/walks.js";
import type { CoqPrinter } from "../query/printer.js";
import { atom, show } from "../syntax.js";
import type { Additions } from "./additions.js";
import { abstract, apply, type Context, Fact, type Local, type Supply, type Text, Written } from "./text.js";

/** Coq is left to compare trees of this size. */
const LARGEST = 2000;

/** A part of the body, on both sides of the equation. With no `proof`, Coq can compare them at the cost of `size`. */
interface Pair {
  readonly value: Term;
  readonly left: Text;
  readonly right: Text;
  readonly size: number;
  readonly proof?: Fact;
}

interface Task {
  readonly argument: Term;
  readonly variable: Local;
  readonly outer: Context;
  readonly line: number;
  readonly largest: number;
}

/** What lies under some binders of the body. */
interface Level {
  readonly inner: Context;
  readonly pairs: Map<Term, Pair>;
  readonly next: Map<Sort, Level>;
}

const newLevel = (inner: Context): Level => ({ inner, pairs: new Map(), next: new Map() });

export class Substitutions {
  private readonly terms: Terms;
  private readonly swollen = new Map<Term, boolean>();

  constructor(
    private readonly printer: CoqPrinter,
    private readonly binders: Binders,
    private readonly additions: Additions,
    private readonly supply: Supply,
  ) {
    this.terms = printer.vocabulary.terms;
  }

  /** That minus `term` is the opposite numeral. Nothing unless `term` is a real numeral. */
  negation(term: Term, line: number): Fact | undefined {
    const { terms } = this;
    if (!this.isRealNumeral(term)) return undefined;
    const [given, opposite] = [term, terms.make(Op.Neg, term)].map((one) => show(this.printer.expr(one), 0));
    return new Fact(this.additions.lemma(`(- ${given})%R = ${opposite}`, "lra", line), line);
  }

  /** Nothing if Coq needs no help. */
  prove(lambda: Term, argument: Term, outer: Context, line: number): Fact | undefined {
    const { terms } = this;
    const largest = this.isSwollen(lambda) ? LARGEST : Infinity;
    if (largest === Infinity && !this.isRealNumeral(argument)) return undefined;
    const task = { argument, variable: this.variable(terms.sort(argument)), outer, line, largest };
    return run(this.pair(task, terms.arg(lambda, 0), newLevel([]))).proof;
  }

  private *pair(task: Task, term: Term, level: Level): Recursion<Pair> {
    const { terms } = this;
    const { argument, variable, outer, line } = task;
    const { inner, pairs } = level;
    if (pairs.has(term)) return pairs.get(term)!;
    const [op, sort] = [terms.op(term), terms.sort(term)];
    const isFixed = terms.reach(term) <= inner.length;
    const under = op === Op.Lambda ? this.below(level, terms.boundSort(term)) : level;
    const parts: Pair[] = [];
    for (const arg of isFixed ? [] : terms.args(term)) parts.push(yield this.pair(task, arg, under));

    const value = isFixed ? term : this.substituted(term, parts, argument, inner.length);
    const written = new Written(term, [...inner, variable, ...outer]);
    const left = apply(abstract([variable], written), [new Written(argument, outer)]);
    const right = new Written(value, [...inner, ...outer]);
    const size = parts.reduce((sum, part) => sum + part.size, 1);
    const type = this.additions.type(sort);
    let proof: Text | undefined;
    if (parts.some((part) => part.proof))
      proof =
        op === Op.Lambda
          ? this.pointwise(sort, [left, right], under.inner, parts[0])
          : this.congruence(term, parts);
    const negation = op === Op.Neg && !isFixed ? this.negation(parts[0].value, line) : undefined;
    if (negation) proof = proof ? apply("Replay.trans R _ _ _", [proof, negation]) : negation;
    if (size > task.largest) proof ??= apply("Replay.refl", [type, right]);
    const fact = proof === undefined ? undefined : new Fact(proof, line, apply("@eq", [type, left, right]));
    pairs.set(term, { value, left, right, size, proof: fact });
    return pairs.get(term)!;
  }

  private substituted(term: Term, parts: readonly Pair[], argument: Term, depth: number): Term {
    const { terms } = this;
    const [op, sort] = [terms.op(term), terms.sort(term)];
    if (op !== Op.Variable)
      return terms.rebuild(
        op,
        sort,
        Int32Array.from(parts, ({ value }) => value),
        0,
        parts.length,
      );
    return terms.index(term) === depth
      ? this.binders.shift(argument, depth)
      : terms.variable(terms.index(term) - 1, sort);
  }

  /** Binders of one sort share their variable, and so what is proved under them. */
  private below({ inner, next }: Level, sort: Sort): Level {
    if (!next.has(sort)) next.set(sort, newLevel([this.variable(sort), ...inner]));
    return next.get(sort)!;
  }

  private variable(sort: Sort): Local {
    return this.supply.local("x", this.additions.type(sort));
  }

  private isRealNumeral(term: Term): boolean {
    return this.terms.op(term) === Op.Numeral && this.terms.sort(term) === REAL;
  }

  /** Whether what lies under the binder is far larger as a tree than as a graph. */
  private isSwollen(lambda: Term): boolean {
    const { terms } = this;
    if (!this.swollen.has(lambda)) {
      const sizes = new Map<Term, number>();
      const body = terms.arg(lambda, 0);
      for (const term of subterms(terms, [body], (part) => !terms.isClosed(part)))
        sizes.set(
          term,
          terms.isClosed(term) ? 1 : terms.args(term).reduce((sum: number, arg) => sum + sizes.get(arg)!, 1),
        );
      this.swollen.set(lambda, sizes.get(body)! > LARGEST + 100 * sizes.size);
    }
    return this.swollen.get(lambda)!;
  }

  private pointwise(sort: Sort, sides: Text[], [variable]: Context, body: Pair): Text {
    const types = this.terms.sorts.info(sort).args.map((part) => this.additions.type(part));
    return apply("Replay.pointwise", [types, sides, abstract([variable], body.proof!)]);
  }

  /** The head of `term` is applied to one pair of arguments after the other. */
  private congruence(term: Term, parts: readonly Pair[]): Text {
    const { terms, additions } = this;
    const sorts = terms.args(term).map((arg) => terms.sort(arg));
    const after = (count: number): string =>
      additions.type(
        sorts
          .slice(count)
          .reduceRight((rest, sort) => terms.sorts.apply(FUNCTION, sort, rest), terms.sort(term)),
      );
    const head = `(fun ${sorts.map((sort, i) => `(_a${i} : ${additions.type(sort)})`).join(" ")} => ${this.overVariables(term)})`;
    return parts.reduce(
      (before: Text, { left, right, proof }, i) => {
        const type = additions.type(sorts[i]);
        const heads = (["left", "right"] as const).map((side) =>
          apply(
            head,
            parts.slice(0, i).map((part) => part[side]),
          ),
        );
        return apply("Replay.applied", [
          type,
          after(i + 1),
          heads,
          left,
          right,
          before,
          proof ?? apply("Replay.refl", [type, right]),
        ]);
      },
      apply("Replay.refl", [after(0), head]),
    );
  }

  private overVariables(term: Term): string {
    const op = this.terms.op(term);
    if (op === Op.Forall || op === Op.Exists) return `${op === Op.Forall ? "forall" : "exists"} _y, _a0 _y`;
    const args = this.terms.args(term).map((_, i) => atom(`_a${i}`));
    return show(this.printer.applied(term, args));
  }
}
