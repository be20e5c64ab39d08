import { Binders } from "../../../checker/kernel/binders.js";
import { BOOL, type Sort } from "../../../checker/kernel/sorts.js";
import { Op } from "../../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms } from "../../../checker/kernel/terms.js";
import { isQuantifier } from "../../../terms/operators.js";
import { isAnnotation, subterms } from "../../../terms/walks.js";
import { TrailedStack } from "../../backtrack/containers.js";
import type { Deadline } from "../../deadline.js";
import { heuristics } from "../../heuristics.js";
import { LemmaCache } from "../../lemmas.js";
import type { Logic } from "../../logic.js";
import { truthIn } from "../../model/build.js";
import { isNegative, type Literal } from "../../sat/literal.js";
import { Search } from "../../search.js";
import type { Core, TheorySolver } from "../../theory.js";
import { ArithmeticSolver } from "../solver.js";
import { Sums } from "../sums.js";
import { Implicant } from "./implicant.js";
import { parametersOf } from "./parameters.js";
import { Projection } from "./projection.js";

/** Values at which a `forall` fails, or an `exists` holds. They are for the whole block of binders, outermost first. */
export interface Counterexample {
  /** Numerals and truth values. */
  readonly values: readonly Term[];
  /** Terms over the parameters, which are a counterexample in many models besides this one. */
  readonly solved: () => Term[];
}

/** The value of a parameter, or `undefined` to leave it open. */
export type Valuation = (parameter: Term) => Term | undefined;

/** An arithmetical quantifier, opened. */
interface Block {
  readonly parameters: readonly Term[];
  /** With a free variable for each unknown. It holds at the counterexamples. */
  readonly failure: Term;
  readonly unknowns: readonly Term[];
}

/** Each alternation of quantifiers nests another search on the stack. */
const MAX_ALTERNATIONS = 12;

const UNPROVED = (): never => {
  throw new Error("a search for a counterexample writes no proof");
};

/** Decides arithmetical quantifiers at given values of their parameters, each by a small search of its own. */
export class CounterexampleSearch {
  private readonly blocks = new Map<Term, Block | undefined>();
  private readonly terms: Terms;
  private readonly binders: Binders;
  private depth = 0;

  constructor(private readonly logic: Logic) {
    this.terms = logic.terms;
    this.binders = new Binders(logic.terms);
  }

  /** The parameters of a closed quantifier, or `undefined` if it is not arithmetical. */
  parameters(quantifier: Term): readonly Term[] | undefined {
    return this.open(quantifier)?.parameters;
  }

  /** "none" is certain. A counterexample is not, if products or inner quantifiers were left undecided. */
  find(
    quantifier: Term,
    valuation: Valuation,
    deadline: Deadline,
    work = heuristics.instances.counterexampleWork,
  ): Counterexample | "none" | "unknown" {
    const { terms } = this;
    if (this.depth === MAX_ALTERNATIONS) return "unknown";
    const { parameters, failure, unknowns } = this.open(quantifier)!;
    const until = deadline.work + work;
    const solvers = (core: Core): TheorySolver[] => {
      const arithmetic = new ArithmeticSolver(core);
      return [arithmetic, new Implicant(core), new Inner(core, arithmetic, this, until)];
    };
    const search = new Search(this.logic, { deadline, relevancyFiltering: true, solvers });
    const [arithmetic, implicant, inner] = search.solvers as [ArithmeticSolver, Implicant, Inner];
    for (const parameter of parameters) {
      const value = valuation(parameter);
      if (value !== undefined) search.assert(terms.make(Op.Eq, parameter, value), UNPROVED);
    }
    search.assert(this.binders.instantiate(failure, unknowns), UNPROVED);
    this.depth++;
    let status;
    try {
      status = search.runUntil(until);
    } finally {
      this.depth--;
    }
    if (status !== "saturated") return status === "unsat" ? "none" : "unknown";

    const [valueOf, found] = [arithmetic.currentValues(), valuationIn(search, arithmetic)];
    const sums = new Sums(terms);
    const fallback = (sort: Sort): Term => (sort === BOOL ? FALSE : sums.number(0, sort));
    const values = unknowns.map((unknown) => found(unknown) ?? fallback(terms.sort(unknown)));
    const solved = (): Term[] => {
      const isUnknown = mentioning(terms, new Set([unknowns, ...inner.witnesses.values()].flat()));
      const numbers = unknowns.filter((unknown) => terms.sort(unknown) !== BOOL);
      const projection = new Projection(
        sums,
        implicant.constraints(sums, valueOf),
        isUnknown,
        valueOf,
        (units) => deadline.poll(units),
      );
      const solutions = projection.solve(numbers);
      return unknowns.map((unknown, i) => solutions[numbers.indexOf(unknown)] ?? values[i]);
    };
    return { values, solved };
  }

  /** The formula that says that these values are a counterexample. */
  failureAt(quantifier: Term, values: readonly Term[]): Term {
    return this.binders.instantiate(this.open(quantifier)!.failure, values);
  }

  /** New constants for the variables of a quantifier's block. */
  constantsFor(quantifier: Term): Term[] {
    return this.open(quantifier)!.unknowns.map((unknown) => this.constant(this.terms.sort(unknown)));
  }

  private constant(sort: Sort): Term {
    return this.terms.make(this.terms.declare({ name: "unknown", kind: "skolem", params: [], result: sort }));
  }

  private open(quantifier: Term): Block | undefined {
    const { terms, blocks } = this;
    if (blocks.has(quantifier)) return blocks.get(quantifier);
    const parameters = parametersOf(terms, quantifier);
    const unknowns: Term[] = [];
    let body = quantifier;
    while (parameters && terms.op(body) === terms.op(quantifier)) {
      const lambda = terms.arg(body, 0);
      unknowns.push(this.constant(terms.boundSort(lambda)));
      for (body = terms.arg(lambda, 0); isAnnotation(terms, terms.op(body));) body = terms.arg(body, 0);
    }
    const failure = terms.op(quantifier) === Op.Forall ? terms.make(Op.Not, body) : body;
    blocks.set(quantifier, parameters && { parameters, failure, unknowns });
    return blocks.get(quantifier);
  }
}

/** The values that a search has now, at a full assignment. */
export function valuationIn(core: Core, arithmetic: ArithmeticSolver): Valuation {
  const numeralOf = arithmetic.numerals();
  return (term) => (core.terms.sort(term) === BOOL ? truthIn(core, term) : numeralOf(term));
}

/** Tells whether a term has one of the `constants` in it. */
function mentioning(terms: Terms, constants: ReadonlySet<Term>): (term: Term) => boolean {
  const known = new Map<Term, boolean>();
  return (root) => {
    if (known.has(root)) return known.get(root)!;
    for (const term of subterms(terms, [root], (part) => !known.has(part))) {
      if (!known.has(term))
        known.set(term, constants.has(term) || terms.args(term).some((arg) => known.get(arg)));
    }
    return known.get(root)!;
  };
}

/** The quantifiers inside a quantifier. One that fails gets witnesses, and one that holds is tested for counterexamples. */
class Inner implements TheorySolver {
  readonly witnesses = new Map<Term, Term[]>();
  private readonly universals: TrailedStack<Literal>;
  private readonly lemmas: LemmaCache;

  constructor(
    private readonly core: Core,
    private readonly arithmetic: ArithmeticSolver,
    private readonly counterexamples: CounterexampleSearch,
    private readonly until: number,
  ) {
    this.universals = new TrailedStack(core.trail);
    this.lemmas = new LemmaCache(core);
  }

  claim(atom: Term): boolean {
    return isQuantifier(this.core.terms.op(atom)) && this.counterexamples.parameters(atom) !== undefined;
  }

  assign(literal: Literal): void {
    const { core, counterexamples } = this;
    const atom = core.atom(literal);
    if (isNegative(literal) === (core.terms.op(atom) === Op.Exists))
      return void this.universals.push(literal);
    if (!this.witnesses.has(atom)) this.witnesses.set(atom, counterexamples.constantsFor(atom));
    this.lemmas.require(counterexamples.failureAt(atom, this.witnesses.get(atom)!), UNPROVED, [literal]);
  }

  lastResort(): boolean {
    const { core, counterexamples } = this;
    if (this.universals.length === 0) return false;
    const valuation = valuationIn(core, this.arithmetic);
    return this.universals.items.some((literal) => {
      const atom = core.atom(literal);
      const found = counterexamples.find(atom, valuation, core.deadline, this.until - core.deadline.work);
      if (typeof found === "string") return false;
      const exclude = (values: readonly Term[]): boolean =>
        this.lemmas.require(core.terms.make(Op.Not, counterexamples.failureAt(atom, values)), UNPROVED, [
          literal,
        ]);
      return exclude(found.solved()) || exclude(found.values);
    });
  }
}
