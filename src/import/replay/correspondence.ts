import { BOOL, type Sort } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, TRUE } from "../../checker/kernel/terms.js";
import { heuristics } from "../../solver/heuristics.js";
import { addTo } from "../../solver/multimap.js";
import { isConnective, isQuantifier } from "../../terms/operators.js";
import type { Formulas } from "../formulas.js";
import type { Choices } from "../reading/choices.js";
import { Solutions } from "./solutions.js";

/** A value for each variable, outermost first, or 0 where there is none yet. */
export type Assignment = readonly Term[];

/** A subterm of the body, under `depth` inner binders. */
interface Pattern {
  readonly term: Term;
  readonly depth: number;
}

const isStructure = (op: Op): boolean =>
  op === Op.Lambda || op === Op.Cons || isQuantifier(op) || isConnective(op);

/** Finds what the variables of a quantifier have become in a rewritten form of its body. */
export class Correspondence {
  private readonly sorts: readonly Sort[];
  private readonly patterns: Pattern[] = [];
  private readonly solutions: Solutions;

  constructor(
    private readonly formulas: Formulas,
    private readonly choices: Choices,
    quantifier: Term,
    /** The constants that stand for the variables of the other form. */
    private readonly witnesses: readonly Term[],
    private readonly poll: () => void,
  ) {
    const { terms } = formulas;
    const { sorts, body } = formulas.block(quantifier);
    this.sorts = sorts;
    this.solutions = new Solutions(formulas, sorts, body);
    const seen = new Set<string>();
    for (const pending = [{ term: body, depth: 0 }]; pending.length > 0;) {
      const { term, depth } = pending.pop()!;
      if (terms.reach(term) <= depth || seen.size === seen.add(`${term} ${depth}`).size) continue;
      const op = terms.op(term);
      if (op !== Op.Variable && !isStructure(op)) this.patterns.push({ term, depth });
      for (const arg of terms.args(term))
        pending.push({ term: arg, depth: op === Op.Lambda ? depth + 1 : depth });
    }
  }

  /** A few lists of values for each view, which is a set of formulas to compare the body with. */
  valuesFor(views: readonly (readonly Term[])[]): Assignment[] {
    const found = new Map<string, Assignment>();
    for (const view of views) {
      for (const best of this.bestFits(view)) {
        // A variable that the step solved for may have been matched with something by chance.
        const paired = best.map((value, i) =>
          this.witnesses.includes(value) && best.indexOf(value) === i ? value : 0,
        );
        for (const values of [...this.complete(best), ...this.complete(paired)])
          found.set(`${values}`, values);
      }
    }
    return [...found.values()];
  }

  /** The assignments under which the most subterms of the body occur in the view. A beam search. */
  private bestFits(view: readonly Term[]): Assignment[] {
    const { terms } = this.formulas;
    const byHead = new Map<Op, Term[]>();
    for (const term of this.formulas.subterms(view)) addTo(byHead, terms.op(term), term);
    const matches = this.patterns.map((pattern) =>
      (byHead.get(terms.op(pattern.term)) ?? []).flatMap((term) => this.match(pattern, term)),
    );
    let beam = [{ values: this.sorts.map((): Term => 0) as Assignment, score: 0 }];
    for (const options of matches.filter(({ length }) => length > 0).sort((a, b) => a.length - b.length)) {
      const next = new Map<string, (typeof beam)[number]>();
      const offer = (values: Assignment, score: number): unknown =>
        score > (next.get(`${values}`)?.score ?? -1) && next.set(`${values}`, { values, score });
      for (const { values, score } of beam) {
        this.poll();
        offer(values, score);
        for (const option of options) {
          if (option.some((value, i) => value !== 0 && values[i] !== 0 && value !== values[i])) continue;
          offer(
            values.map((value, i) => value || option[i]),
            score + 1,
          );
        }
      }
      beam = [...next.values()]
        .sort((a, b) => b.score - a.score || variety(b.values) - variety(a.values))
        .slice(0, heuristics.replay.beam);
    }
    return beam
      .filter(({ score }) => score === beam[0].score)
      .slice(0, heuristics.replay.ties)
      .map(({ values }) => values);
  }

  /** The assignment that makes the pattern the target, if there is one. An inner variable matches anything. */
  private match(pattern: Pattern, target: Term): Assignment[] {
    const { terms } = this.formulas;
    const values = this.sorts.map((): Term => 0);
    const seen = new Map<Term, Term>();
    for (const pending = [pattern.term, target]; pending.length > 0;) {
      const [particular, general] = [pending.pop()!, pending.pop()!];
      if (seen.get(general) === particular) continue;
      if (seen.has(general) || terms.sort(general) !== terms.sort(particular)) return [];
      seen.set(general, particular);
      if (terms.op(general) === Op.Variable) {
        const index = terms.index(general) - pattern.depth;
        if (index >= 0 && !terms.isClosed(particular)) return [];
        if (index >= 0) values[values.length - 1 - index] = particular;
      } else if (
        terms.isClosed(general) ? general !== particular : terms.op(general) !== terms.op(particular)
      )
        return [];
      else if (!terms.isClosed(general) && terms.op(general) !== Op.Lambda) {
        for (let i = 0; i < terms.arity(general); i++)
          pending.push(terms.arg(general, i), terms.arg(particular, i));
      }
    }
    return [values];
  }

  /** Fills the gaps: by solving the body's equations and bounds, or else with the witnesses that are left over. */
  private complete(partial: Assignment): Assignment[] {
    let assignments = [partial];
    for (let gaps = partial.filter((value) => value === 0).length; gaps > 0; gaps--) {
      this.poll();
      assignments = assignments
        .flatMap((values) => this.extend(values))
        .slice(0, heuristics.replay.completions);
    }
    return assignments;
  }

  private extend(values: Assignment): Assignment[] {
    const { terms } = this.formulas;
    const gaps = [...values.keys()].filter((i) => values[i] === 0);
    const solved = gaps.map((gap) => this.solutions.of(gap, values));
    const at = Math.max(
      0,
      solved.findIndex(({ length }) => length > 0),
    );
    const gap = gaps[at];
    const sort = this.sorts[gap];
    if (!this.solutions.mentions(gap)) return [values.with(gap, this.choices.arbitrary(sort))];
    const spare = this.witnesses.filter(
      (witness) => terms.sort(witness) === sort && !values.includes(witness),
    );
    const options = sort === BOOL ? [...spare, TRUE, FALSE] : [...solved[at], ...spare];
    return (options.length > 0 ? options : [this.choices.arbitrary(sort)]).map((option) =>
      values.with(gap, option),
    );
  }
}

const variety = (values: Assignment): number => new Set(values).add(0).size;
