import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { formulaOf, holds, junctionParts, signed } from "../../terms/signs.js";
import { subterms } from "../../terms/walks.js";
import { isArithmeticOperator } from "../equality/interner.js";
import { heuristics } from "../heuristics.js";
import { MAX_TRIGGER_SIZE } from "../matching/matcher.js";
import { arbitraryTerm } from "../samples.js";
import { boundVariables, isNumeric, isUninterpreted, openSubterms } from "../syntax.js";
import type { Core } from "../theory.js";
import {
  type Candidate,
  count,
  covers,
  only,
  type Shape,
  shapesOf,
  survey,
  type Survey,
  type Variables,
} from "./candidates.js";
import type { Quantifier } from "./quantifier.js";

export interface Trigger {
  /** Over the quantifier's variables and, with higher indices, those pulled out of nested quantifiers. */
  readonly patterns: readonly Term[];
  /** The value of each of the quantifier's variables, as a term over the variables of the patterns. */
  readonly values: readonly Term[];
  /** A `reserve` trigger is inferred too, but is more apt to loop or to flood, or second-guesses written ones. */
  readonly origin: "written" | "inferred" | "reserve";
}

type Patterns = readonly Shape[];

const variablesOf = (patterns: Patterns): Variables =>
  patterns.reduce((set, { variables }) => set | variables, 0n);
const sizeOf = (patterns: Patterns): number => patterns.reduce((sum, { size }) => sum + size, 0);

/** Decides what makes a quantifier fire. */
export class TriggerChooser {
  private readonly terms: Terms;

  constructor(
    private readonly core: Core,
    private readonly binders: Binders,
  ) {
    this.terms = core.terms;
  }

  /** The written triggers if any can be matched, and otherwise inferred ones. One without patterns fires at once. */
  choose(quantifier: Quantifier, withReserve = false): Trigger[] {
    const written = this.written(quantifier);
    if (written.length === 0)
      return this.infer(quantifier).filter(({ origin }) => withReserve || origin !== "reserve");
    if (!withReserve) return written;
    const isNew = ({ patterns }: Trigger): boolean =>
      !written.some((other) => `${other.patterns}` === `${patterns}`);
    const inferred = this.infer(quantifier).filter(
      (trigger) => trigger.origin === "inferred" && isNew(trigger),
    );
    return [...written, ...inferred.map((trigger): Trigger => ({ ...trigger, origin: "reserve" }))];
  }

  private written(quantifier: Quantifier): Trigger[] {
    const { terms } = this;
    const { sorts, body } = quantifier;
    let found: Survey | undefined;
    return quantifier.patterns.flatMap((parts) => {
      this.core.poll();
      const shapes = shapesOf(terms, parts);
      let patterns: Patterns | undefined = parts
        .map((part) => shapes.get(part)!)
        .filter(({ size }) => size > 0);
      const canMatch = ({ term, isMatchable }: Shape): boolean =>
        isMatchable ||
        (terms.op(term) === Op.Eq && terms.args(term).every((side) => shapes.get(side)!.isMatchable));
      if (patterns.length === 0 || !patterns.every(canMatch) || sizeOf(patterns) > MAX_TRIGGER_SIZE)
        return [];
      if (!covers(variablesOf(patterns), only(sorts.length) - 1n)) {
        found ??= survey(terms, this.binders, body, sorts.length);
        patterns = complete(patterns, found.applications, found.used);
      }
      return patterns ? this.trigger(patterns, boundVariables(terms, sorts), "written") : [];
    });
  }

  /** Takes the first pool of terms that binds all variables: plain applications, and then ever poorer stuff. */
  private infer(quantifier: Quantifier): Trigger[] {
    const { terms, binders } = this;
    const values = this.solveEqualities(quantifier);
    const found = survey(terms, binders, binders.instantiate(quantifier.body, values), values.length);
    const { used } = found;
    if (used === 0n) return [this.trigger([], values, "inferred")];
    const banned = new Set(quantifier.noPatterns.map((term) => binders.instantiate(term, values)));
    const allowed = found.applications.filter(({ term, variables }) => !banned.has(term) && variables & used);
    const own = allowed.filter(({ variables }) => covers(used, variables));
    const isPlain = ({ hasArithmetic }: Candidate): boolean => !hasArithmetic;
    const equalities = found.equalities.filter(({ term }) => !isNumeric(terms.sort(terms.arg(term, 0))));
    for (const pool of [own.filter(isPlain), allowed.filter(isPlain), allowed, [...allowed, ...equalities]]) {
      const { best, reserve } = this.select(pool, used);
      if (best.length === 0) continue;
      const shifted = own.flatMap((candidate) => this.shifted(candidate, values, found));
      return [
        ...best.map((patterns) => this.trigger(patterns, values, "inferred")),
        ...reserve.map((patterns) => this.trigger(patterns, values, "reserve")),
        ...shifted,
      ];
    }
    return [];
  }

  /** The smallest single terms that cannot loop; failing those, multi-patterns. */
  private select(pool: readonly Candidate[], needed: Variables): { best: Patterns[]; reserve: Patterns[] } {
    const isFull = ({ variables }: Candidate): boolean => covers(variables, needed);
    const safe = this.smallest(pool.filter(({ loops }) => !loops));
    const looping = this.smallest(pool).filter(({ loops }) => loops);
    const singles = (from: Candidate[]): Patterns[] =>
      from
        .filter(isFull)
        .slice(0, heuristics.triggers.single)
        .map((candidate) => [candidate]);
    const multiples = multiPatterns(
      [...safe, ...looping].filter((candidate) => !isFull(candidate)),
      needed,
    );
    if (safe.some(isFull))
      return { best: singles(safe), reserve: [...singles(looping), ...multiples.slice(0, 1)] };
    if (multiples.length === 0) return { best: singles(looping), reserve: [] };
    return { best: multiples.slice(0, 1), reserve: [...multiples.slice(1), ...singles(looping)] };
  }

  /** Leaves out each candidate that contains another with the same variables. */
  private smallest(pool: readonly Candidate[]): Candidate[] {
    const { terms } = this;
    const byTerm = new Map(pool.map((candidate) => [candidate.term, candidate]));
    return pool.filter(({ term, variables }) =>
      subterms(terms, terms.args(term), (part) => !terms.isClosed(part)).every(
        (part) => byTerm.get(part)?.variables !== variables,
      ),
    );
  }

  /** For `f(x + c)`, the trigger `f(x)` with the value `x - c`: it matches any argument, however it is written. */
  private shifted(candidate: Candidate, values: readonly Term[], { used, shapes }: Survey): Trigger[] {
    const { terms, binders } = this;
    if (!candidate.hasArithmetic || candidate.loops || candidate.variables !== used) return [];
    const args = terms.args(candidate.term);
    const at = args.findIndex((arg) => shapes.get(arg)!.hasArithmetic);
    const op = at < 0 ? Op.None : terms.op(args[at]);
    if (op !== Op.Add && op !== Op.Sub) return [];
    const sides = terms.args(args[at]);
    const [variable, offset] = op === Op.Add && terms.isClosed(sides[0]) ? sides.toReversed() : sides;
    if (terms.op(variable) !== Op.Variable || !terms.isClosed(offset)) return [];
    if (args.some((arg, i) => i !== at && shapes.get(arg)!.variables & only(terms.index(variable))))
      return [];
    const undone = terms.make(op === Op.Add ? Op.Sub : Op.Add, variable, offset);
    const substitution = boundVariables(
      terms,
      values.map((value) => terms.sort(value)),
    ).map((other) => (other === variable ? undone : other));
    const pattern = { ...candidate, term: terms.make(terms.op(candidate.term), ...args.with(at, variable)) };
    return [
      this.trigger(
        [pattern],
        values.map((value) => binders.instantiate(value, substitution)),
        "reserve",
      ),
    ];
  }

  /** In `x = t => ...` only one value of x matters. Gives each variable as itself or in terms of the others. */
  private solveEqualities({ sorts, body }: Quantifier): Term[] {
    const { terms, binders } = this;
    const variables = boundVariables(terms, sorts);
    let values = variables;
    const hypotheses = junctionParts(terms, signed(body, true), false).filter(
      (part) => !holds(part) && terms.op(formulaOf(part)) === Op.Eq,
    );
    for (const equality of hypotheses.slice(0, heuristics.triggers.equalities).map(formulaOf)) {
      this.core.poll();
      const sides = terms.args(binders.instantiate(equality, values));
      const solved = [sides, sides.toReversed()].find(([variable, value]) => {
        if (terms.op(variable) !== Op.Variable) return false;
        const shape = shapesOf(terms, [value]).get(value)!;
        return shape.isMatchable && !covers(shape.variables, only(terms.index(variable)));
      });
      if (!solved) continue;
      const substitution = variables.map((variable) => (variable === solved[0] ? solved[1] : variable));
      values = values.map((value) => binders.instantiate(value, substitution));
    }
    return values;
  }

  /** Variables that the patterns leave out do not occur in the body, so any value will do. */
  private trigger(patterns: Patterns, values: readonly Term[], origin: Trigger["origin"]): Trigger {
    const { terms } = this;
    const bound = variablesOf(patterns);
    const isLoose = (value: Term): boolean =>
      terms.op(value) === Op.Variable && !covers(bound, only(terms.index(value)));
    return {
      patterns: patterns.map(({ term }) => term),
      values: values.map((value) => (isLoose(value) ? arbitraryTerm(this.core, terms.sort(value)) : value)),
      origin,
    };
  }
}

/**
 * Whether the trigger has a function twice, and the body applies that to a sum of several variables, as in
 * `drop(drop(s, m), n) = drop(s, m + n)`. Every two sums then give a third, and each generation squares the matches.
 */
export function breedsSums(terms: Terms, body: Term, { patterns }: Trigger): boolean {
  const matched = openSubterms(terms, patterns).filter((term) => !terms.isClosed(term));
  const isRepeated = (op: Op): boolean => matched.filter((term) => terms.op(term) === op).length > 1;
  const shapes = shapesOf(terms, [body]);
  const isSum = (term: Term): boolean =>
    isArithmeticOperator(terms.op(term)) && count(shapes.get(term)!.variables) > 1;
  const breeds = ({ term, size }: Shape): boolean =>
    size > 0 &&
    isUninterpreted(terms, term) &&
    isRepeated(terms.op(term)) &&
    !matched.includes(term) &&
    terms.args(term).some(isSum);
  return [...shapes.values()].some(breeds);
}

/** Different sets of terms that bind all of `needed`, the most promising first. */
function multiPatterns(pool: readonly Candidate[], needed: Variables): Patterns[] {
  const merit = ({ variables, isPremise, loops }: Candidate): number =>
    4 * count(variables & needed) + (isPremise ? 1 : 0) - (loops ? 2 : 0);
  const ranked = pool.toSorted((a, b) => merit(b) - merit(a) || b.size - a.size);
  const found = new Map<string, Patterns>();
  for (const first of ranked.slice(0, 2 * heuristics.triggers.multiple)) {
    const patterns = complete([first], ranked, needed);
    if (patterns) found.set(`${patterns.map(({ term }) => term).sort()}`, patterns);
  }
  return [...found.values()].sort((a, b) => a.length - b.length).slice(0, heuristics.triggers.multiple);
}

/** Adds the terms that bind most of what is still unbound, preferring those that join with the terms so far. */
function complete(start: Patterns, pool: readonly Shape[], needed: Variables): Patterns | undefined {
  const patterns = [...start];
  for (let bound = variablesOf(start); !covers(bound, needed); bound = variablesOf(patterns)) {
    const gain = ({ variables }: Shape): number => {
      const fresh = count(variables & needed & ~bound);
      return fresh === 0 ? 0 : 2 * fresh + (variables & bound ? 1 : 0);
    };
    const best = pool.reduce((a, b) => (gain(b) > gain(a) ? b : a), start[0]);
    if (gain(best) === 0 || sizeOf(patterns) + best.size > MAX_TRIGGER_SIZE) return undefined;
    patterns.push(best);
  }
  return patterns;
}
