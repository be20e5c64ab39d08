// Variable elimination: a constant that a fact defines is replaced by its value, and all is rewritten.
import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import { formulaOf, holds } from "../../terms/signs.js";
import { subterms } from "../../terms/walks.js";
import { heuristics } from "../heuristics.js";
import { claimOf, conjunctsOf } from "../proof/junctions.js";
import { by, type Fact, type ProofNode } from "../proof/node.js";
import { followedBy, TRUTH } from "../proof/rewrites.js";
import { isOpen, Rewriter } from "./rewriter.js";
import type { Assertions, Elimination, Poll, Simplifier } from "./simplifier.js";

/** `source` says that `constant` equals `term`. */
interface Definition {
  readonly constant: Term;
  readonly term: Term;
  readonly proof: ProofNode;
  readonly source: Fact;
}

/** Solves the equations between formulas, and those that a simplifier covers. The E-graph uses the others at no cost. */
export class EquationSolver {
  constructor(
    private readonly terms: Terms,
    private readonly simplifiers: readonly Simplifier[],
    private readonly poll: Poll,
  ) {}

  rewriter(): Rewriter {
    const rules = this.simplifiers.map((simplifier) => simplifier.rules);
    return new Rewriter(this.terms, rules, this.poll);
  }

  /** A `Pass`. */
  readonly solve = (assertions: Assertions): Assertions => {
    let { facts, definitions } = assertions;
    for (let round = 0; round < heuristics.preprocess.rounds; round++) {
      const found = this.definitionsIn(facts, round > 0);
      if (round === 0 ? !this.isPromising(facts, found) : found.length === 0) break;
      const rewriter = this.rewriter();
      const solved = found.filter((definition) => this.eliminate(definition, rewriter));
      const spent = new Set(solved.map(({ source }) => source));
      const rewritten = facts.filter((fact) => !spent.has(fact)).map((fact) => rewriter.fact(fact));
      facts = conjunctsOf(this.terms, rewritten);
      definitions = definitions.concat(solved.map(({ constant }) => this.equationOf(constant, rewriter)));
      if (round > 0 && solved.length === 0) break;
    }
    return { facts, definitions };
  };

  private isPromising(facts: readonly Fact[], found: readonly Definition[]): boolean {
    const count = found.filter(({ constant }) => this.terms.sort(constant) !== BOOL).length;
    const formulas = facts.map(({ formula }) => formula);
    return (
      count * heuristics.preprocess.conjunctsPerDefinition > facts.length ||
      this.simplifiers.some((simplifier) => simplifier.wantsRewriting?.(formulas))
    );
  }

  private eliminationOf(term: Term): Elimination | undefined {
    return this.simplifiers.find(({ elimination }) => elimination?.covers(this.terms.sort(term)))
      ?.elimination;
  }

  /** Has the rewriter use a definition, unless its theory does not admit the value. */
  private eliminate(definition: Definition, rewriter: Rewriter): boolean {
    const value = followedBy(definition, rewriter.normal(definition.term));
    const { admit = (term: Term) => ({ term }) } = this.eliminationOf(value.term) ?? {};
    const admitted = admit(value.term);
    if (admitted) rewriter.replace(definition.constant, followedBy(value, admitted));
    return admitted !== undefined;
  }

  private equationOf(constant: Term, rewriter: Rewriter): Fact {
    const { term, proof } = rewriter.normal(constant);
    return { formula: this.terms.make(Op.Eq, constant, term), proof: proof! };
  }

  /** Each comes after those that its value mentions. */
  private definitionsIn(facts: readonly Fact[], areNormal: boolean): Definition[] {
    const { terms } = this;
    const definitions = new Map<Term, Definition>();
    const isFree = (term: Term): boolean =>
      terms.arity(term) === 0 && terms.symbols[terms.op(term)].kind === "query" && !definitions.has(term);
    for (const fact of facts) {
      const definition = this.read(fact, isFree, areNormal);
      if (definition) definitions.set(definition.constant, definition);
    }
    const formulas = definitions.size > 0 ? facts.map(({ formula }) => formula) : [];
    const enters = (term: Term): boolean => isOpen(terms, term);
    const closed = subterms(terms, formulas, enters).filter((term) => !enters(term));
    for (const unreachable of subterms(terms, closed)) definitions.delete(unreachable);
    return inOrder(terms, definitions, this.poll);
  }

  private read(source: Fact, isFree: (term: Term) => boolean, isNormal: boolean): Definition | undefined {
    const { terms } = this;
    const claim = claimOf(terms, source.formula);
    const atom = formulaOf(claim);
    if (isFree(atom)) {
      return holds(claim)
        ? { constant: atom, term: TRUE, proof: by("iff_both", source.proof, TRUTH), source }
        : { constant: atom, term: FALSE, proof: by("eq_false", source.proof), source };
    }
    if (!holds(claim) || terms.op(atom) !== Op.Eq) return undefined;
    const elimination = this.eliminationOf(terms.arg(atom, 0));
    if (!elimination && terms.sort(terms.arg(atom, 0)) !== BOOL) return undefined;
    const solved = terms.args(atom).some(isFree) ? source : elimination?.isolate?.(source, isFree, isNormal);
    if (!solved) return undefined;
    const [left, right] = terms.args(solved.formula);
    return isFree(left)
      ? { constant: left, term: right, proof: solved.proof, source }
      : { constant: right, term: left, proof: by("eq_symm", solved.proof), source };
  }
}

/** A walk through terms and definitions. Where it comes back to a term that it is inside of, a definition is dropped. */
function inOrder(terms: Terms, definitions: Map<Term, Definition>, poll: Poll): Definition[] {
  const order: Definition[] = [];
  const done = new Set<Term>();
  const inside = new Set<Term>();
  const partsOf = (term: Term): Term[] => {
    const definition = definitions.get(term);
    return definition ? [definition.term] : isOpen(terms, term) ? terms.args(term) : [];
  };
  const path = [{ term: 0 as Term, parts: [...definitions.keys()].reverse() }];
  while (path.length > 0) {
    const { term, parts } = path.at(-1)!;
    const part = parts.pop();
    if (part === undefined) {
      poll(1);
      path.pop();
      inside.delete(term);
      done.add(term);
      if (definitions.has(term)) order.push(definitions.get(term)!);
    } else if (inside.has(part)) {
      while (!definitions.has(path.at(-1)!.term)) inside.delete(path.pop()!.term);
      definitions.delete(path.at(-1)!.term);
    } else if (!done.has(part)) {
      inside.add(part);
      path.push({ term: part, parts: partsOf(part) });
    }
  }
  return order;
}
