// Proves each use of `fold` again. Sums are decided by computation. Any other step is an instance of a small lemma,
// which speaks only of what that step looks at, and is proved once.
import { Folder } from "../../../checker/kernel/fold.js";
import { BOOL, INT, REAL } from "../../../checker/kernel/sorts.js";
import { isArithmetic, isCore, Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../../checker/kernel/terms.js";
import { type Recursion, run } from "../../../terms/recursion.js";
import { subterms } from "../../../terms/walks.js";
import type { Statement } from "../query/statement.js";
import type { Additions } from "./additions.js";
import { Outline } from "./outlines.js";
import { Cuts, Reflection, type Steps } from "./sums.js";
import { apply, CLOSED, type Context, Fact, type Text, Written } from "./text.js";

// prettier-ignore
const RELATIONS = new Map([[Op.Eq, "Equal"], [Op.Le, "AtMost"], [Op.Lt, "Less"], [Op.Ge, "AtLeast"], [Op.Gt, "Greater"]]);
const COMPUTED = [Op.Add, Op.Sub, Op.Neg, Op.Mul];

export class Folds implements Steps {
  readonly folder: Folder;
  readonly cuts: Cuts;
  private readonly facts = new WeakMap<Context, Map<string, Fact>>();
  private readonly computed = new Map<Term, Term>();
  private line = 0;

  constructor(
    readonly terms: Terms,
    private readonly statement: Statement,
    readonly additions: Additions,
  ) {
    this.folder = new Folder(terms);
    this.cuts = new Cuts(terms, this.folder);
  }

  /** That `term` is equal to its fold. */
  prove(term: Term, context: Context, line: number): Fact {
    this.line = line;
    const proof =
      this.terms.sort(term) === BOOL ? this.decided(this.compute(term), context) : this.sum(term, context);
    return new Fact(run(proof), line);
  }

  /**
   * A formula that Coq takes for the same, with the integers worked out that it can compute. Side conditions such as
   * "bit 5 is below the width of x" are then proved once for all bit-vectors.
   */
  private compute(root: Term): Term {
    const { terms, computed, folder } = this;
    const isEntered = (term: Term): boolean =>
      !computed.has(term) &&
      (isCore(terms.op(term)) || isArithmetic(terms.op(term)) || this.isIntegerFamily(term));
    for (const term of subterms(terms, [root], isEntered).filter(isEntered)) {
      const op = terms.op(term);
      const args = terms.args(term).map((arg) => computed.get(arg) ?? arg);
      const isFamily = terms.head(term) !== op;
      const hasNumerals = args.every((arg) => terms.sort(arg) !== INT || terms.op(arg) === Op.Numeral);
      const value =
        hasNumerals && (isFamily || (COMPUTED.includes(op) && terms.sort(term) === INT))
          ? folder.fold(term)
          : 0;
      const rebuilt = (): Term =>
        isFamily ? term : terms.rebuild(op, terms.sort(term), Int32Array.from(args), 0, args.length);
      computed.set(term, terms.op(value) === Op.Numeral ? value : rebuilt());
    }
    return computed.get(root) ?? root;
  }

  /** Whether Coq can compute this family's integer, as it can all but the tag of a datatype that is no `Inductive`. */
  private isIntegerFamily(term: Term): boolean {
    const { terms } = this;
    const family = terms.familyName(term);
    if (family === undefined || terms.sort(term) !== INT) return false;
    return family !== "dt.tag" || !this.additions.declared(terms.sort(terms.arg(term, 0))).view;
  }

  *sum(term: Term, context: Context): Recursion<Text> {
    const folded = this.folder.fold(term);
    if (this.terms.sort(term) === INT && this.compute(term) === folded)
      return apply("Replay.refl Z", [new Written(folded, context)]);
    return yield this.once("sum", term, folded, context, () =>
      this.reflected("equal", [], term, folded, [], context),
    );
  }

  /** That a formula is equal to `True`, or to `False`. */
  private *decided(term: Term, context: Context): Recursion<Text> {
    const { terms } = this;
    if (term === TRUE || term === FALSE) return apply("Replay.refl Prop", [new Written(term)]);
    const [left, right] = terms.args(term);
    const relation = RELATIONS.get(terms.op(term));
    if (!relation || ![INT, REAL].includes(terms.sort(left))) return yield this.step(term, context);
    if (terms.sort(left) === INT && terms.op(left) === Op.Numeral && terms.op(right) === Op.Numeral)
      return apply(`Replay.numerals Replay.${relation}`, [new Written(left), new Written(right)]);
    const answer = this.folder.fold(term);
    const [before, after] = [[`Replay.${relation}`], [answer === TRUE ? "Replay.yes" : "Replay.no"]];
    return yield this.once("step", term, answer, context, () =>
      this.reflected("compare", before, left, right, after, context),
    );
  }

  private *reflected(
    verb: "equal" | "compare",
    before: Text,
    left: Term,
    right: Term,
    after: Text,
    context: Context,
  ): Recursion<Text> {
    this.cuts.measure([left, right]);
    const reflection = new Reflection(this, context);
    const sides = [yield reflection.reflect(left, false), yield reflection.reflect(right, verb === "equal")];
    const lemma = `Replay.${verb}_${this.terms.sort(left) === INT ? "wholes" : "reals"}`;
    return apply(lemma, [reflection.tables(), before, sides, after, "Replay.checked", reflection.premises]);
  }

  /** What one step makes of a term: the branch of a decided `ite` on numbers, and otherwise its value. */
  reduced(term: Term): Term {
    const { terms, folder } = this;
    if (terms.op(term) !== Op.Ite || terms.sort(term) === BOOL) return folder.fold(term);
    return terms.arg(term, folder.fold(terms.arg(term, 0)) === TRUE ? 1 : 2);
  }

  *step(term: Term, context: Context): Recursion<Text> {
    const value = this.reduced(term);
    return yield this.once("step", term, value, context, () => this.byLemma(term, value, context));
  }

  private *byLemma(term: Term, value: Term, context: Context): Recursion<Text> {
    const { terms, folder } = this;
    const immediate = this.immediate(term, value, context);
    if (immediate) return immediate;
    const outline = new Outline(this.statement.printer, term);
    const isQuestion = terms.familyName(term) !== undefined;
    const isChoice = terms.op(term) === Op.Ite && terms.sort(term) !== BOOL;
    const premises: Text[] = [];
    for (const part of outline.operands.slice(0, isChoice ? 1 : undefined)) {
      const sort = terms.sort(part);
      const isNumber = (sort === INT || sort === REAL) && folder.linear(part).coefficients.size === 0;
      const constant = isNumber || (sort === BOOL && !isQuestion) ? folder.fold(part) : part;
      if (constant === part || !outline.fix(part, constant)) continue;
      premises.push(yield isNumber ? this.sum(part, context) : this.decided(part, context));
    }
    const { claim, variables, tactics, laws } = outline.lemma(value, isChoice);
    const lemma = this.additions.lemma(claim, tactics, this.line, laws);
    return apply(lemma, [...variables.map((variable) => new Written(variable, context)), ...premises]);
  }

  /** The steps that are a computation, or a hypothesis of the statement. */
  private immediate(term: Term, value: Term, context: Context): Text | undefined {
    const { terms, statement } = this;
    const family = terms.familyName(term);
    const [first, second] = terms.args(term);
    const lawsOf = (part: Term): string[] => {
      statement.printer.vocabulary.symbol(terms.op(part));
      return statement.printer.vocabulary.laws.get(terms.op(part))!;
    };
    const granted = (law: Text = "Replay.trivial"): Text =>
      apply("Replay.true_if", [new Written(term, context), law]);
    if (family === "def.defines") return granted(statement.hypotheses.get(first));
    if (family === "array.tabulates")
      return granted(apply(lawsOf(first)[0], [new Written(terms.arg(first, 0), context)]));
    if (family?.startsWith("order.")) {
      const atom = terms.arg(terms.arg(first, 0), 0);
      return granted(
        lawsOf(atom)[family === "order.partial" ? 0 : terms.index(terms.arg(atom, 0)) === 1 ? 1 : 2],
      );
    }
    if (family === "bv.bit" && terms.op(this.compute(second)) === Op.Numeral)
      return `Replay.computed_${value === TRUE}`;
    return this.isIntegerFamily(term) && this.compute(term) === value
      ? apply("Replay.refl Z", [new Written(value)])
      : undefined;
  }

  private *once(
    kind: string,
    term: Term,
    value: Term,
    outer: Context,
    proof: () => Recursion<Text>,
  ): Recursion<Text> {
    const { terms } = this;
    const context = terms.isClosed(term) ? CLOSED : outer;
    if (!this.facts.has(context)) this.facts.set(context, new Map());
    const [known, key] = [this.facts.get(context)!, `${kind} ${term}`];
    if (!known.has(key)) {
      const claim = apply(`@eq ${this.additions.type(terms.sort(term))}`, [
        new Written(term, context),
        new Written(value, context),
      ]);
      known.set(key, new Fact(yield proof(), this.line, claim));
    }
    return known.get(key)!;
  }
}
