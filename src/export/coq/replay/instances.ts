// Applies the lemma of a rule to what happened at one call: a term for each of its variables, a proof for each premise.
import type { Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term, Terms, Value } from "../../../checker/kernel/terms.js";
import { type Recursion, run } from "../../../terms/recursion.js";
import type { Relation } from "../relations.js";
import type { Statement } from "../syntax.js";
import type { Origin } from "../translator.js";
import type { Additions } from "./additions.js";
import type { Corollaries, Corollary } from "./corollaries.js";
import { type Derivation, keyOf } from "./rewriter.js";
import { abstract, apply, type Context, Fact, type Local, type Supply, type Text, Written } from "./text.js";

/** A lemma, or the case of a relation, at one call. */
interface Use {
  readonly derivation: Derivation;
  readonly corollary: Corollary;
  /** For each argument that is a theorem. */
  readonly proofs: readonly (Text | undefined)[];
  readonly relation?: Relation;
}

export class RuleInstances {
  /** The definition of each Skolem symbol. */
  readonly meanings = new Map<Op, Fact>();
  private readonly cases = new WeakMap<Derivation, Map<Relation | undefined, Fact>>();

  constructor(
    private readonly terms: Terms,
    private readonly corollaries: Corollaries,
    private readonly additions: Additions,
    private readonly supply: Supply,
  ) {}

  /** That the result of a rule is true; or for `sk`, that its formula implies its result. */
  lemma(derivation: Derivation, proofs: Use["proofs"] = []): Text {
    return run(this.use(derivation, proofs));
  }

  /** A symbol keeps its first meaning. A proof that needs another one is wrong, and Coq will say so. */
  define(symbol: Op, meaning: Text, line: number): void {
    const name = this.additions.vocabulary.symbolNames.get(symbol);
    if (!this.meanings.has(symbol))
      this.meanings.set(symbol, Object.assign(new Fact(meaning, line), { name }));
  }

  private *use(derivation: Derivation, proofs: Use["proofs"], relation?: Relation): Recursion<Text> {
    const { rule, restated, scope, line } = derivation;
    const corollary = this.corollaries.get(rule, relation, { restated, scope: scope.length }, line);
    const use = { derivation, corollary, proofs, relation };
    let applied: Text = this.additions.name(corollary.name);
    for (let statement: Statement = corollary; ;) {
      const args: Text[] = [];
      for (const part of [...statement.binders, ...statement.premises])
        args.push(yield* this.argument(use, corollary.translator.origins.get(part)!));
      applied = apply(applied, args);
      if (!("symbols" in statement.conclusion)) return applied;
      for (const symbol of statement.conclusion.symbols) {
        const exists = Object.assign(new Fact(applied, line), { name: this.supply.name("e") });
        const origin = corollary.translator.origins.get(symbol)!;
        if (origin.kind === "symbol") this.choose(derivation, origin.term, exists);
        applied = apply("Replay.as_chosen", [exists]);
      }
      statement = statement.conclusion.property;
    }
  }

  /** The chosen function takes its scope from the outside in, and the symbol takes it as `build` lists it. */
  private choose({ variables, scope, line }: Derivation, build: Term, exists: Fact): void {
    const { terms } = this;
    const symbol = terms.index(variables.get(terms.arg(build, 0))!);
    const params = terms.symbols[symbol].params!.map((sort) =>
      this.supply.local("x", this.additions.type(sort)),
    );
    let [rest, added] = [terms.arg(build, 1), 0];
    for (; terms.op(rest) === Op.Cons; rest = terms.arg(rest, 1)) added++;
    const listed = terms.op(rest) === Op.Nil ? undefined : terms.listed(variables.get(rest)!);
    const outer = listed ? scope.map((variable) => params[added + listed.indexOf(variable)]) : [];
    const args = [exists, ...outer, ...params.slice(0, added).reverse()];
    this.define(symbol, abstract(params, apply("Replay.chosen", args)), line);
  }

  private *argument(use: Use, origin: Origin): Generator<Recursion<Text>, Text, Text> {
    const { terms, additions } = this;
    const { derivation, corollary, proofs } = use;
    const { rule, variables, context } = derivation;
    const scope = derivation.scope.map((variable) => context[terms.index(variable)]);
    const { translator } = corollary;
    // prettier-ignore
    switch (origin.kind) {
      case "sort": return additions.argument(translator.terms.sorts.info(origin.sort), this.sortFor(use, origin.sort));
      case "inhabited": return additions.inhabited(this.sortFor(use, origin.sort));
      case "scope": return scope[origin.index].type;
      case "variable": case "symbol": return abstract(scope, this.written(variables.get(origin.term)!, context));
      case "theorem": return proofs[terms.args(rule.left).indexOf(origin.term)]!;
    }
    const { term, bound, uses } = origin.call;
    const outcome = derivation.outcomes.get(keyOf(terms, term, bound.length))!;
    let valuations = 0;
    const locals = translator
      .ordered(uses)
      .map((local) => (local.kind === "bound" ? outcome.context[bound.indexOf(local)] : scope[valuations++]));
    const callee = outcome.derivation!;
    if (origin.kind === "result" || origin.kind === "restated")
      return abstract(locals, this.written(outcome.value, outcome.context));
    if (origin.kind === "relation") return abstract(locals, yield this.shared(callee, origin.relation));
    if (origin.kind === "step") {
      const values = callee.scope.map((variable) => outcome.context[terms.index(variable)]);
      return abstract(locals, apply(yield this.shared(callee), values));
    }
    if (outcome.proof) return abstract(locals, outcome.proof);
    // The same part of the right side was restated under another binder only.
    if (origin.kind === "equation") return abstract(locals, "(Replay.refl _ _)");
    const hypotheses = callee.args.map((arg) =>
      arg < 0 ? this.supply.local("h", new Written(~arg)) : undefined,
    );
    return abstract(
      [...locals, ...hypotheses.filter((one): one is Local => one !== undefined)],
      yield this.use(callee, hypotheses),
    );
  }

  /** That a call is in `relation`, or for `sk` its lemma. The same call may be made again. */
  private *shared(derivation: Derivation, relation?: Relation): Recursion<Text> {
    if (!this.cases.has(derivation)) this.cases.set(derivation, new Map());
    const known = this.cases.get(derivation)!;
    if (!known.has(relation))
      known.set(relation, new Fact(yield this.use(derivation, [], relation), derivation.line));
    return known.get(relation)!;
  }

  private written(value: Value, context: Context): Text {
    if (value < 0) return new Written(~value);
    return this.terms.op(value) === Op.Closure ? "Replay.none" : new Written(value, context);
  }

  /** A relation has sort parameters of its own, which only the store of the lemmas knows. */
  private sortFor({ derivation, corollary, relation }: Use, parameter: Sort): Sort {
    const [theirs, ours] = [corollary.translator.terms.sorts, this.terms.sorts];
    if (!relation?.parameters.includes(parameter)) return derivation.sorts[theirs.info(parameter).slot!];
    const find = (patterns: readonly Sort[], sorts: readonly Sort[]): Sort =>
      patterns.reduce(
        (found: Sort, pattern, i) =>
          found ||
          (pattern === parameter ? sorts[i] : find(theirs.info(pattern).args, ours.info(sorts[i]).args)),
        0,
      );
    return find(
      relation.signature,
      [...derivation.args, derivation.value].map((value) => this.terms.sort(value)),
    );
  }
}
