import type { Binders } from "../../checker/kernel/binders.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isQuantifier } from "../../terms/operators.js";
import { formulaOf, holds, junction, type Signed, signed } from "../../terms/signs.js";
import { subterms } from "../../terms/walks.js";
import { isArithmeticOperator } from "../equality/interner.js";
import { heuristics } from "../heuristics.js";
import { MAX_TRIGGER_SIZE } from "../matching/matcher.js";
import { bodyOf, isIff, isUninterpreted, openSubterms } from "../syntax.js";

/** A set of de Bruijn indices. */
export type Variables = bigint;

export const only = (index: number): Variables => 1n << BigInt(index);
export const covers = (a: Variables, b: Variables): boolean => (a & b) === b;

export function count(set: Variables): number {
  let members = 0;
  for (let rest = set; rest !== 0n; rest &= rest - 1n) members++;
  return members;
}

export interface Shape {
  readonly term: Term;
  readonly variables: Variables;
  /** Applications with variables in them, counted as a tree. */
  readonly size: number;
  /** It is built of variables, closed terms and operators that have nodes. */
  readonly isMatchable: boolean;
  /** It has a sum or the like over a variable, which matches only a sum written alike. */
  readonly hasArithmetic: boolean;
  /** It has a Skolem function over a variable, so only this quantifier's instances can make its matches. */
  readonly hasSkolem: boolean;
}

/** The shapes of `roots` and their subterms outside nested quantifiers, arguments first. */
export function shapesOf(terms: Terms, roots: readonly Term[]): Map<Term, Shape> {
  const shapes = new Map<Term, Shape>();
  for (const term of openSubterms(terms, roots)) {
    const op = terms.op(term);
    const isLeaf = terms.isClosed(term) || op === Op.Variable;
    const isOpaque = !isLeaf && isUninterpreted(terms, term);
    const shape = {
      term,
      variables: op === Op.Variable ? only(terms.index(term)) : 0n,
      size: isLeaf ? 0 : 1,
      isMatchable: isLeaf || isOpaque || isArithmeticOperator(op),
      hasArithmetic: !isLeaf && !isOpaque,
      hasSkolem: !isLeaf && terms.symbols[op].kind === "skolem",
    };
    for (let i = isLeaf || isQuantifier(op) ? 0 : terms.arity(term); i-- > 0;) {
      const arg = shapes.get(terms.arg(term, i))!;
      shape.variables |= arg.variables;
      shape.size += arg.size;
      shape.isMatchable &&= arg.isMatchable && shape.size <= MAX_TRIGGER_SIZE;
      shape.hasArithmetic ||= arg.hasArithmetic;
      shape.hasSkolem ||= arg.hasSkolem;
    }
    shapes.set(term, shape);
  }
  return shapes;
}

export interface Candidate extends Shape {
  /** It occurs in a hypothesis of the body. */
  readonly isPremise: boolean;
  /** The body holds a larger instance of it, so that each match can make another. */
  readonly loops: boolean;
}

export interface Survey {
  /** The variables that occur in the body. */
  readonly used: Variables;
  /** Applications that could be patterns. Indices from the number of variables up are those of nested universals. */
  readonly applications: readonly Candidate[];
  /** Equalities with a bare variable for a side, which can bind what no application does. */
  readonly equalities: readonly Candidate[];
  readonly shapes: ReadonlyMap<Term, Shape>;
}

/** Finds the possible patterns in a body with `width` free variables. */
export function survey(terms: Terms, binders: Binders, body: Term, width: number): Survey {
  const { atoms, existentials, isComplete } = openAtoms(terms, binders, body, width);
  const shapes = shapesOf(terms, atoms.map(formulaOf));
  const premises = new Set(openSubterms(terms, atoms.filter((atom) => !holds(atom)).map(formulaOf)));
  const open = [...shapes.values()].filter(({ size }) => size > 0);
  const applications = open
    .filter(({ term }) => isUninterpreted(terms, term))
    .slice(0, heuristics.triggers.candidates);
  const isUsable = (shape: Shape): boolean => !shape.hasSkolem && (shape.variables & existentials) === 0n;
  const isVariable = (term: Term): boolean => terms.op(term) === Op.Variable;
  const all = only(width) - 1n;
  return {
    shapes,
    used: isComplete
      ? atoms.reduce((set, atom) => set | shapes.get(formulaOf(atom))!.variables, 0n) & all
      : all,
    applications: applications
      .filter((shape) => shape.isMatchable && isUsable(shape))
      .map((shape) => ({
        ...shape,
        isPremise: premises.has(shape.term),
        loops: applications.some(
          (other) => other.size > shape.size && isInstance(terms, shape.term, other.term),
        ),
      })),
    equalities: open
      .filter((shape) => terms.op(shape.term) === Op.Eq && isUsable(shape))
      .filter(
        ({ term }) =>
          terms.args(term).some(isVariable) &&
          terms.args(term).every((side) => shapes.get(side)!.isMatchable),
      )
      .slice(0, heuristics.triggers.candidates)
      .map((shape) => ({ ...shape, isPremise: false, loops: false })),
  };
}

/** The atoms of a body with their signs. The variables of nested quantifiers get the indices from `width` up. */
function openAtoms(
  terms: Terms,
  binders: Binders,
  body: Term,
  width: number,
): { atoms: Signed[]; existentials: Variables; isComplete: boolean } {
  const atoms: Signed[] = [];
  const seen = new Set<Signed>();
  const entered = new Set<Term>();
  const lastTerm = terms.made + heuristics.triggers.openedTerms;
  let [opened, existentials, isComplete] = [0, 0n, true];
  const pending: Signed[] = [signed(body, true)];
  const pushBoth = (formula: Term): number => pending.push(signed(formula, false), signed(formula, true));
  while (pending.length > 0) {
    const next = pending.pop()!;
    const formula = formulaOf(next);
    if (terms.isClosed(formula) || seen.has(next)) continue;
    seen.add(next);
    const op = terms.op(formula);
    const split = junction(terms, next);
    if (split) pending.push(split.parts[1], split.parts[0]);
    else if (op === Op.Not) pending.push(signed(terms.arg(formula, 0), !holds(next)));
    else if (op === Op.Xor || op === Op.Ite || isIff(terms, formula))
      terms.args(formula).reverse().forEach(pushBoth);
    else if (!isQuantifier(op)) {
      atoms.push(next);
      const isNew = (term: Term): boolean => entered.size < entered.add(term).size;
      const isOpen = (term: Term): boolean => !terms.isClosed(term);
      for (const term of subterms(
        terms,
        [formula],
        (part) => isOpen(part) && !isQuantifier(terms.op(part)) && isNew(part),
      )) {
        if (isOpen(term) && isQuantifier(terms.op(term))) pushBoth(term);
      }
    } else if (opened === heuristics.triggers.opened || terms.made > lastTerm) isComplete = false;
    else {
      const index = width + opened++;
      if ((op === Op.Exists) === holds(next)) existentials |= only(index);
      const variable = terms.variable(index, terms.boundSort(terms.arg(formula, 0)));
      pending.push(signed(binders.instantiate(bodyOf(terms, formula), [variable]), holds(next)));
    }
  }
  return { atoms, existentials, isComplete };
}

/** Whether a substitution turns `pattern`, which is no larger than a trigger, into `term`. */
function isInstance(terms: Terms, pattern: Term, term: Term): boolean {
  if (terms.op(pattern) !== terms.op(term)) return false;
  const values = new Map<Term, Term>();
  const fits = (part: Term, value: Term): boolean => {
    if (terms.isClosed(part)) return part === value;
    if (terms.op(part) !== Op.Variable) {
      return (
        terms.op(part) === terms.op(value) &&
        terms.args(part).every((arg, i) => fits(arg, terms.arg(value, i)))
      );
    }
    if (!values.has(part)) values.set(part, value);
    return values.get(part) === value && terms.sort(part) === terms.sort(value);
  };
  return fits(pattern, term);
}
