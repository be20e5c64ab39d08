// A lemma does not quite fit a step. It reads `(fold t)` as `t`, writes `=` on formulas as `<->`, and has one variable
// for a whole scope. So each rule is used through a corollary, which Coq derives from its lemma.
import { refuse } from "../../../checker/kernel/refusal.js";
import { Op } from "../../../checker/kernel/symbols.js";
import type { Term } from "../../../checker/kernel/terms.js";
import type { LoadedRule } from "../../../checker/script/rules.js";
import { type Development, soundness, titleOf } from "../development.js";
import { generalized, type Relation } from "../relations.js";
import { bind, type Binder, type Expr, show, showStatement, type Statement } from "../syntax.js";
import type { Derived, Origin, Wording } from "../translator.js";
import type { Passage } from "./text.js";

export const STEPS = "Steps";

export interface Corollary extends Derived {
  /** With its first argument. */
  readonly name: string;
}

export class Corollaries {
  readonly passages: Passage[] = [];
  /** The lemmas and cases that they come from. */
  readonly sources = new Set<string>();
  private readonly known = new Map<LoadedRule, Map<string, Corollary>>();
  private readonly lemmaNames: Map<LoadedRule, string>;

  constructor(private readonly development: Development) {
    this.lemmaNames = new Map(development.lemmas.map(({ rule, name }) => [rule, name]));
  }

  /** Of the rule's case of `relation`, or else of its lemma. */
  get(rule: LoadedRule, relation: Relation | undefined, wording: Wording, line: number): Corollary {
    if (!this.known.has(rule)) this.known.set(rule, new Map());
    const known = this.known.get(rule)!;
    const key = `${relation?.name} ${wording.scope} ${[...wording.restated].sort()}`;
    if (known.has(key)) return known.get(key)!;

    const { calls, refused } = this.development;
    if (refused.has(rule))
      refuse(`a rule for ${titleOf(calls.terms, rule)} has no lemma: ${refused.get(rule)}`);
    const derive = (how?: Wording): Derived =>
      relation
        ? generalized(calls.caseOf(relation, rule, how))
        : soundness(calls.terms, rule, calls.recording(new Set()), how);
    const source = relation ? relation.cases.get(rule)!.name : this.lemmaNames.get(rule)!;
    const [original, wanted] = [derive(), derive(wording)];
    const name = `${source.replace(/^[a-z]+_/, "by_").replace("'2e", "_")}_${this.passages.length + 1}`;
    const tactics = [
      `pose proof ${source} as _rule`,
      "try rewrite Replay.iff_is_eq in _rule",
      ...new Restatement(original, wanted).tactics(),
    ];
    const text = `Lemma ${name} (model : Model) :\n${showStatement(wanted, "  ")}.\nProof.\n${tactics.map((tactic) => `  ${tactic}.\n`).join("")}Qed.`;
    this.passages.push({ text, line });
    this.sources.add(source);
    known.set(key, { ...wanted, name: `${STEPS}.${name} model` });
    return known.get(key)!;
  }
}

/** Proves the `wanted` wording from `_rule`, the `original`. Where that has a scope, it is given a tuple. */
class Restatement {
  private readonly scope: string[];
  private readonly variables: string[];
  private readonly tuple: string;
  private readonly isScoped: boolean;
  private premises = 0;

  constructor(
    private readonly original: Derived,
    private readonly wanted: Derived,
  ) {
    const scopeOf = ({ binders, translator }: Derived): Binder[] =>
      binders.filter((binder) => translator.origins.get(binder)!.kind === "scope");
    this.isScoped = scopeOf(original).length > 0;
    this.scope = scopeOf(wanted).map(({ name }) => name);
    this.variables = this.scope.map((_, i) => `_y${i}`);
    this.tuple = this.variables.reduceRight((rest, name) => `(${name}, ${rest})`, "Replay.none");
  }

  tactics(original: Statement = this.original, wanted: Statement = this.wanted, rule = "_rule"): string[] {
    const origin = (part: Binder | Expr): Origin => this.wanted.translator.origins.get(part)!;
    const named = [
      ...wanted.binders.map((part) => ({ part, name: part.name })),
      ...wanted.premises.map((part) => ({ part, name: `_h${++this.premises}` })),
    ];
    const ofKind = (kind: Origin["kind"]): typeof named =>
      named.filter(({ part }) => origin(part).kind === kind);
    const restated = ofKind("restated").map(({ name }) => name);
    const tactics = [
      ...(named.length > 0 ? [`intros ${named.map(({ name }) => name).join(" ")}`] : []),
      ...ofKind("equation").flatMap(({ part, name }, i) => this.asFunctions(origin(part), name, restated[i])),
      ...restated.map((name) => `subst ${name}`),
    ];
    const given = named.filter(({ part }) => !["restated", "equation", "scope"].includes(origin(part).kind));
    const args = [...original.binders, ...original.premises].map((part) => {
      const meant = this.original.translator.origins.get(part)!;
      if (meant.kind === "scope")
        return `${this.scope.reduceRight((rest, type) => `(${type} * ${rest})`, "Replay.nothing")}%type`;
      const { name } = given.shift()!;
      return this.takesScope(meant) ? this.uncurried(name, "name" in part) : name;
    });
    const applied = [rule, ...args].join(" ");
    if (!("symbols" in original.conclusion && "symbols" in wanted.conclusion))
      return [...tactics, `exact (${this.isScoped ? this.curried(applied) : applied})`];

    const { symbols, property } = original.conclusion;
    const pattern = symbols.reduceRight((rest, _, i) => `[_f${i} ${rest}]`, "_chosen");
    const meanings = symbols.map((symbol, i) =>
      this.takesScope(this.original.translator.origins.get(symbol)!)
        ? `(${this.curried(`_f${i}`)})`
        : `_f${i}`,
    );
    return [
      ...tactics,
      `destruct (${applied}) as ${pattern}`,
      `exists ${meanings.join(", ")}`,
      ...this.tactics(property, wanted.conclusion.property, "_chosen"),
    ];
  }

  /** An equation under binders can be substituted only as one between functions. */
  private asFunctions(equation: Origin, premise: string, result: string): string[] {
    if (equation.kind !== "equation") return [];
    const locals = this.wanted.translator.ordered(equation.call.uses);
    if (locals.length === 0) return [];
    const pointwise = `do ${locals.length} (apply functional_extensionality; intro); apply ${premise}`;
    return [
      `assert ((${show(bind("fun", locals, equation.written))}) = ${result}) by (${pointwise})`,
      `clear ${premise}`,
    ];
  }

  private takesScope(origin: Origin): boolean {
    const { terms } = this.original.translator;
    if (origin.kind === "variable") return this.isScoped;
    if ("call" in origin) return [...origin.call.uses].some(({ kind }) => kind === "valuation");
    if (origin.kind !== "symbol") return false;
    let scope: Term = terms.arg(origin.term, 1);
    while (terms.op(scope) === Op.Cons) scope = terms.arg(scope, 1);
    return terms.op(scope) !== Op.Nil;
  }

  private curried(applied: string): string {
    return `${this.variables.length > 0 ? `fun ${this.variables.join(" ")} => ` : ""}${applied} ${this.tuple}`;
  }

  private uncurried(name: string, isValue: boolean): string {
    const variables = this.scope.map((_, i) => `_z${i}`);
    if (!isValue) {
      const pattern = variables.reduceRight((rest, variable) => `[${variable} ${rest}]`, "[]");
      return `ltac:(intros ${pattern}; exact (${[name, ...variables].join(" ")}))`;
    }
    const parts = variables.map((_, i) => `(Replay.first ${"(Replay.second ".repeat(i)}_ys${")".repeat(i)})`);
    return `(fun _ys => ${[name, ...parts].join(" ")})`;
  }
}
