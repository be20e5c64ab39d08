import { Binders } from "../../checker/kernel/binders.js";
import type { Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Annotations } from "../../terms/annotations.js";
import { isQuantifier } from "../../terms/operators.js";
import { type Recursion, run } from "../../terms/recursion.js";
import { formulaOf, holds as isPositive, junction, type Signed, signed } from "../../terms/signs.js";
import type { Deadline } from "../deadline.js";
import { heuristics } from "../heuristics.js";
import type { Logic } from "../logic.js";
import type { Justification, Proof } from "../proof/builder.js";
import { bodyOf } from "../syntax.js";
import { Census } from "./census.js";

export interface Skolemized {
  /** What the proof's `initial` stands for, with annotations. */
  readonly formula: Term;
  readonly skolems: readonly Op[];
  readonly steps: Justification;
}

/** An occurrence of a formula on a path from the top of the query. */
interface Site {
  readonly formula: Term;
  readonly holds: boolean;
  readonly parent?: Site;
  readonly children: Site[];
  /** The universal variables in scope. */
  readonly scope: number;
  /** It follows from the query outright. */
  readonly isAsserted: boolean;
  /** An existential to be skolemized lies here or below. */
  isChanged: boolean;
}

/** A step of the calculus, in prefix order. */
type Step = readonly [rule: string, premises: number, skolem?: Op];

/**
 * Replaces by Skolem terms the existentials that are asserted outright or lie under a universal, where a function
 * does better than a constant for each instance. The steps visit occurrences and not nodes, so this goes only
 * where a formula occurs once and with one sign. The search finds witnesses for all other existentials.
 */
export function skolemize(
  logic: Logic,
  formulas: readonly Term[],
  deadline: Deadline,
): (Skolemized | undefined)[] {
  const { terms, annotations } = logic.query;
  const census = new Census(terms, annotations, formulas, deadline);
  const binders = new Binders(terms);
  return formulas.map((formula) => {
    if (!census.hasExistential(formula, true)) return undefined;
    const root = findSites(logic, formula, census, deadline);
    return root.isChanged
      ? rewritten(new Skolemizer(terms, annotations, binders, deadline), root)
      : undefined;
  });
}

function rewritten(skolemizer: Skolemizer, root: Site): Skolemized {
  const formula = run(skolemizer.visit(root));
  const steps: Justification = (proof) => {
    const done: Proof[] = [];
    for (const [rule, premises, skolem] of skolemizer.steps.toReversed()) {
      const args = done.splice(done.length - premises).reverse();
      done.push(
        skolem === undefined ? proof.rule(rule, ...args) : proof.rule(rule, proof.symbol(skolem), ...args),
      );
    }
    return done[0];
  };
  return { formula, skolems: skolemizer.skolems, steps };
}

const isExistential = (op: Op, holds: boolean): boolean => isQuantifier(op) && (op === Op.Exists) === holds;

function findSites(
  { query: { terms, annotations }, theories }: Logic,
  query: Term,
  census: Census,
  deadline: Deadline,
): Site {
  const root: Site = {
    formula: query,
    holds: true,
    children: [],
    scope: 0,
    isAsserted: true,
    isChanged: false,
  };
  for (const pending = [root]; pending.length > 0;) {
    const site = pending.pop()!;
    const { formula, holds } = site;
    const op = terms.op(formula);
    let { scope, isAsserted } = site;
    let parts: Signed[];
    deadline.poll();
    if (!census.hasExistential(formula, holds) || census.isShared(formula)) continue;
    const split = junction(terms, signed(formula, holds));
    if (split) [parts, isAsserted] = [split.parts, isAsserted && split.all];
    else if (op === Op.Not || annotations.of(formula))
      parts = [signed(terms.arg(formula, 0), holds !== (op === Op.Not))];
    else if (!isQuantifier(op)) continue;
    else {
      parts = [signed(bodyOf(terms, formula), holds)];
      if (!isExistential(op, holds)) {
        if (
          ++scope > heuristics.instances.skolemScope ||
          theories.some((theory) => theory.wantsWhole?.(terms, formula))
        )
          continue;
      } else if ((scope === 0 && !isAsserted) || activatesTerms(terms, annotations, formula)) continue;
      else
        for (let above: Site | undefined = site; above && !above.isChanged; above = above.parent)
          above.isChanged = true;
    }
    for (const part of parts) {
      site.children.push({
        formula: formulaOf(part),
        holds: isPositive(part),
        parent: site,
        children: [],
        scope,
        isAsserted,
        isChanged: false,
      });
    }
    pending.push(...site.children);
  }
  return root;
}

/** `:ex_act` takes effect with a witness. It stands under the last variable of its quantifier. */
function activatesTerms(terms: Terms, annotations: Annotations, binder: Term): boolean {
  let body = binder;
  for (
    let depth = 0;
    depth < heuristics.instances.skolemScope && terms.op(body) === terms.op(binder);
    depth++
  )
    body = bodyOf(terms, body);
  for (let annotation; (annotation = annotations.of(body)); body = terms.arg(body, 0)) {
    if (annotation.kind === "attribute" && annotation.keyword === ":ex_act") return true;
  }
  return false;
}

/** Does what the rules of skolem.rw do, but keeps annotations, and substitutes once at the leaves. */
class Skolemizer {
  readonly steps: Step[] = [];
  readonly skolems: Op[] = [];
  /** The sorts of the universal variables in scope, outermost first. */
  private readonly scope: Sort[] = [];
  /** For each binder passed: its value, and how many universal variables that value has in scope. */
  private readonly environment: { value: Term; scope: number }[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly annotations: Annotations,
    private readonly binders: Binders,
    private readonly deadline: Deadline,
  ) {}

  /** The new formula of a site. */
  *visit(site: Site): Recursion<Term> {
    const { terms, steps } = this;
    const { formula, holds, children } = site;
    const op = terms.op(formula);
    if (!site.isChanged) {
      steps.push(["id", 0]);
      return holds ? this.substitute(formula) : terms.make(Op.Not, this.substitute(formula));
    }
    this.deadline.poll(1 + children.length);
    if (op === Op.Not) {
      if (!holds) steps.push(["rec_notnot", 1]);
      return yield this.visit(children[0]);
    }
    if (isQuantifier(op))
      return yield isExistential(op, holds) ? this.existential(site) : this.universal(site);
    if (this.annotations.of(formula)) {
      const [, ...attached] = terms.args(formula);
      const substituted = attached.map((term) => this.substitute(term));
      return terms.make(op, yield this.visit(children[0]), ...substituted);
    }
    const name = op === Op.And ? "and" : op === Op.Or ? "or" : "implies";
    steps.push([holds ? `rec_${name}` : `rec_not_${name}`, 2]);
    const parts = [yield this.visit(children[0]), yield this.visit(children[1])];
    return terms.make((op === Op.And) === holds ? Op.And : Op.Or, ...parts);
  }

  private *universal(site: Site): Recursion<Term> {
    const { terms, scope, environment } = this;
    const sort = terms.boundSort(terms.arg(site.formula, 0));
    if (!site.holds) this.steps.push(["rec_not_exists", 1]);
    this.steps.push(["skip_forall", 1]);
    environment.push({ value: terms.variable(0, sort), scope: scope.push(sort) });
    const body = yield this.visit(site.children[0]);
    environment.pop();
    return terms.make(Op.Forall, terms.lambda(scope.pop()!, body));
  }

  private *existential(site: Site): Recursion<Term> {
    const { terms, scope, environment, steps, annotations } = this;
    const params = scope.toReversed();
    const result = terms.boundSort(terms.arg(site.formula, 0));
    const skolem = terms.declare({ name: `sk${terms.symbols.length}`, kind: "skolem", params, result });
    this.skolems.push(skolem);
    if (site.holds) steps.push(["rec_exists", 1], ["skol", 1, skolem], ["rec_notnot", 1]);
    else steps.push(["skol", 1, skolem]);
    const value = terms.make(skolem, ...params.map((sort, index) => terms.variable(index, sort)));
    environment.push({ value, scope: scope.length });
    // The binder's own annotations go with it, or an enclosing universal would take its patterns for its own.
    let [body] = site.children;
    while (annotations.of(body.formula))
      body = body.children[0] ?? { ...body, formula: terms.arg(body.formula, 0) };
    const instance = yield this.visit(body);
    environment.pop();
    return instance;
  }

  private substitute(term: Term): Term {
    const { binders, environment } = this;
    const needed = environment.slice(environment.length - this.terms.reach(term));
    return binders.instantiate(
      term,
      needed.map(({ value, scope }) => binders.shift(value, this.scope.length - scope)),
    );
  }
}
