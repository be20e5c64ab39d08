// The second-order statement of a rule for `sk`.
//
// (sk ys s a) may give b if the Skolem symbols in s have a meaning under which a implies b for all values of ys.
// That holds only while every free variable of a is in ys, and each symbol of s occurs once in s and never in a.
// A rule may assume these two facts, so it must keep them for the calls that it makes, or it has no statement.
import { SCOPE, STEP, SYMBOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { arrows, atom, bind, type Binder, call, infix, show, type Statement } from "./syntax.js";
import { type Local, type Meaning, Translator, usedBy } from "./translator.js";
import { PROP } from "./types.js";
import { Unexportable } from "./unexportable.js";

const TYPE = atom("Type");

export class SkolemizationTranslator extends Translator {
  /** Absent if the rule fires only on the empty scope. */
  private valuation?: Local;
  /** The abstract types of the valuation, and of the meanings for each step's symbols. */
  private readonly types: Binder[] = [];
  /** The variables that hold Skolem symbols: what `build` makes of each, or nothing once a call of `sk` has it. */
  private readonly spent = new Map<Term, Local | undefined>();

  override statement(): Statement {
    const { terms, rule } = this;
    const [scope, , formula] = terms.args(rule.left);
    if (terms.op(scope) === Op.PatternVariable) {
      this.valuation = this.abstractLocal(this.nameOf(scope), "Scope", "valuation");
    } else if (terms.op(scope) !== Op.Nil) {
      throw new Unexportable("the scope on the left side of a rule for sk must be a variable or nil");
    }
    const valuations = this.valuation ? [this.valuation] : [];
    const variables = this.variables()
      .filter((variable) => !this.holdsSymbols(variable) && terms.sort(variable) !== SCOPE)
      .map((variable) => this.binder(variable))
      .map(({ name, type }) => ({
        name,
        type: this.valuation ? infix(this.valuation.type, "->", type) : type,
      }));
    const implication = infix(this.meaning(formula).expr, "->", this.meaning(rule.right).expr);
    const symbols = this.locals.filter(({ kind }) => kind === "symbol");
    return {
      binders: [...this.types, ...variables, ...this.results],
      premises: this.hypotheses,
      conclusion: bind("exists", symbols, bind("forall", valuations, implication)),
    };
  }

  protected override translate(term: Term, bound: readonly Local[]): Meaning {
    const { terms, valuation } = this;
    const op = terms.op(term);
    if (op === Op.Sk) return this.skolemized(term, bound);
    if (op === Op.Build) return this.built(term, bound);
    const meaning = super.translate(term, bound);
    if (op !== Op.PatternVariable || valuation === undefined) return meaning;
    return { expr: call(meaning.expr, atom(valuation.name)), uses: new Set([valuation]) };
  }

  private skolemized(term: Term, bound: readonly Local[]): Meaning {
    const [scopeTerm, step, formulaTerm] = this.terms.args(term);
    const scope = new Set(this.scope(scopeTerm, bound));
    const formula = this.meaning(formulaTerm, bound);
    const uses = usedBy([formula, ...this.spend(step, bound)]);
    const earlier = this.ordered(uses).filter(({ kind }) => kind === "symbol");
    if ([...uses].some((local) => local.kind !== "symbol" && !scope.has(local))) {
      throw new Unexportable("it calls sk with a scope that lacks a variable of the formula or the step");
    }
    const stem = this.terms.op(step) === Op.PatternVariable ? this.nameOf(step) : this.namer.fresh("step");
    const symbols = this.abstractLocal(stem, `Symbols_${stem}`, "symbol");
    const result = this.result(PROP, new Set([...earlier, symbols, ...scope]));
    const implication = bind("forall", this.ordered(scope), infix(formula.expr, "->", result.expr));
    this.hypotheses.push(bind("forall", earlier, bind("exists", [symbols], implication)));
    return result;
  }

  private built(term: Term, bound: readonly Local[]): Meaning {
    const [variable, scopeTerm] = this.terms.args(term);
    if (this.terms.op(variable) !== Op.PatternVariable)
      throw new Unexportable("build must be given a variable");
    const scope = this.scope(scopeTerm, bound).reverse();
    const types = scope.map((local) => local.type);
    const type = arrows(types, this.type(this.sortOf(term)));
    if (!this.spent.has(variable))
      this.spent.set(variable, this.local(this.nameOf(variable), type, "symbol"));
    const symbol = this.spent.get(variable) ?? this.usedTwice(variable);
    if (show(symbol.type) !== show(type))
      throw new Unexportable("it builds one symbol on scopes of different sorts");
    return {
      expr: call(symbol.name, ...scope.map(({ name }) => atom(name))),
      uses: new Set([symbol, ...scope]),
    };
  }

  /** The variables in a scope, the innermost first. */
  private scope(term: Term, bound: readonly Local[]): Local[] {
    const { terms } = this;
    if (terms.op(term) === Op.Nil) return [];
    if (term === terms.arg(this.rule.left, 0)) return [this.valuation!];
    if (terms.op(term) !== Op.Cons || terms.op(terms.arg(term, 0)) !== Op.Variable) {
      throw new Unexportable("a scope must be the rule's own or nil, with bound variables consed onto it");
    }
    return [bound[terms.index(terms.arg(term, 0))], ...this.scope(terms.arg(term, 1), bound)];
  }

  /** Hands the symbols in a step over to a call. Returns the terms that the step carries besides. */
  private spend(term: Term, bound: readonly Local[]): Meaning[] {
    const { terms } = this;
    if (!this.holdsSymbols(term)) return [this.meaning(term, bound)];
    if (terms.symbols[terms.op(term)].kind === "step")
      return terms.args(term).flatMap((arg) => this.spend(arg, bound));
    if (terms.op(term) !== Op.PatternVariable) throw new Unexportable("a step cannot come from a helper");
    if (this.spent.has(term)) this.usedTwice(term);
    this.spent.set(term, undefined);
    return [];
  }

  private usedTwice(variable: Term): never {
    const { name } = this.rule.variables[this.terms.index(variable)];
    throw new Unexportable(`it uses ${name} twice, so one Skolem symbol could need two meanings`);
  }

  private holdsSymbols(term: Term): boolean {
    const sort = this.terms.sort(term);
    return sort === STEP || this.terms.sorts.info(sort).head === SYMBOL;
  }

  /** A variable of a type about which nothing is known. */
  private abstractLocal(name: string, typeName: string, kind: Local["kind"]): Local {
    this.types.push({ name: this.namer.fresh(typeName), type: TYPE });
    return this.local(name, atom(this.types.at(-1)!.name), kind);
  }
}
