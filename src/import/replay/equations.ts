// Symmetry, transitivity and congruence, translated directly.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { elaborate } from "../../checker/smtlib/elaborate.js";
import { by, type Fact, type ProofNode } from "../../solver/proof/node.js";
import { type Recursion, run } from "../../terms/recursion.js";
import { distinctArguments } from "../../terms/signs.js";
import type { Formulas } from "../formulas.js";

/** Some equations, each usable in both directions. */
export class Equations {
  private readonly links = new Map<Term, Map<Term, ProofNode>>();

  constructor(
    private readonly formulas: Formulas,
    equations: readonly Fact[],
  ) {
    for (const { formula, proof } of equations) {
      const [a, b] = formulas.terms.args(formula);
      this.link(b, a, by("eq_symm", proof));
      this.link(a, b, proof);
    }
  }

  /** Derives `(= from to)` along a shortest path. */
  chain(from: Term, to: Term): ProofNode | undefined {
    const previous = new Map<Term, Term>([[from, from]]);
    for (const [term] of previous) {
      for (const next of this.links.get(term)?.keys() ?? [])
        if (!previous.has(next)) previous.set(next, term);
    }
    if (!previous.has(to)) return undefined;
    const path: ProofNode[] = [];
    for (let at = to; at !== from; at = previous.get(at)!)
      path.push(this.links.get(previous.get(at)!)!.get(at)!);
    return transitivity(path.reverse(), from);
  }

  /** Derives `(= left right)` if the two differ only where one of the equations applies. */
  congruence(left: Term, right: Term): ProofNode | undefined {
    const { formulas, links } = this;
    const found = new Map<string, ProofNode | undefined>();
    function* equate(a: Term, b: Term): Recursion<ProofNode | undefined> {
      const key = `${a} ${b}`;
      if (!found.has(key))
        found.set(key, links.get(a)?.get(b) ?? (yield* byArguments(formulas, a, b, equate)));
      return found.get(key);
    }
    return run(equate(left, right));
  }

  private link(from: Term, to: Term, proof: ProofNode): void {
    if (!this.links.has(from)) this.links.set(from, new Map());
    this.links.get(from)!.set(to, proof);
  }
}

const transitivity = (path: readonly ProofNode[], start: Term): ProofNode =>
  path.length === 0 ? by("eq_refl", start) : path.length === 1 ? path[0] : { rule: "eq_trans", args: path };

/** Derives `(= a b)` for two applications of one symbol, if `equate` can do so for the arguments that differ. */
function* byArguments(
  formulas: Formulas,
  a: Term,
  b: Term,
  equate: (a: Term, b: Term) => Recursion<ProofNode | undefined>,
): Recursion<ProofNode | undefined> {
  const { terms } = formulas;
  const op = terms.op(a);
  if (op !== terms.op(b) || terms.arity(a) === 0 || formulas.isQuantifier(a)) return undefined;
  const [args, targets] = [a, b].map((term) =>
    op === Op.Distinct ? distinctArguments(terms, term) : terms.args(term),
  );
  if (args.length !== targets.length || args.some((arg, i) => terms.sort(arg) !== terms.sort(targets[i])))
    return undefined;
  const path: ProofNode[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === targets[i]) continue;
    const equation = yield equate(args[i], targets[i]);
    if (!equation) return undefined;
    const sort = terms.sort(args[i]);
    args[i] = terms.variable(0, sort);
    const context = op === Op.Distinct ? elaborate(terms, op, args) : formulas.withArguments(a, args);
    path.push(by("cong", equation, terms.lambda(sort, context)));
    args[i] = targets[i];
  }
  return transitivity(path, a);
}
