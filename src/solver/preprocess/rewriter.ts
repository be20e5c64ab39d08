import { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import { isAnnotation } from "../../terms/walks.js";
import { type Fact, shared } from "../proof/node.js";
import { carried, congruence, followedBy, type Rewrite } from "../proof/rewrites.js";
import { CORE_RULES, isTruth } from "./core-rules.js";
import type { Poll, RewriteRules, Step } from "./simplifier.js";

/** Whether congruence can reach the arguments of a term. It cannot in a list, or under a binder. */
export const isOpen = (terms: Terms, term: Term): boolean =>
  terms.op(term) !== Op.Distinct && terms.op(term) !== Op.Lambda;

/** Brings terms to normal form from the bottom up, each shared part once, and keeps what proves it. */
export class Rewriter {
  private readonly rules: RewriteRules[string][];
  private readonly normalForms = new Map<Term, Rewrite>();
  private readonly lastOldTerm: Term;

  /** The core's rules come before the theories'. A term that is not `inScope` stays as it is, and so do its parts. */
  constructor(
    readonly terms: Terms,
    rules: readonly RewriteRules[],
    private readonly poll: Poll,
    private readonly inScope: (term: Term) => boolean = () => true,
  ) {
    this.rules = [CORE_RULES, ...rules].flatMap((set) => Object.values(set));
    this.lastOldTerm = terms.size;
  }

  /** Whether the term has been made since the rewriter was. */
  isNew(term: Term): boolean {
    return term > this.lastOldTerm;
  }

  /** Gives a term its normal form. For a constant that no term so far has held, that is a substitution. */
  replace(term: Term, normal: Rewrite): void {
    this.normalForms.set(term, normal.proof ? { term: normal.term, proof: shared(normal.proof) } : normal);
    if (!this.normalForms.has(normal.term)) this.normalForms.set(normal.term, { term: normal.term });
  }

  fact({ formula, proof }: Fact): Fact {
    return carried(proof, this.normal(formula));
  }

  normal(root: Term): Rewrite {
    const { normalForms } = this;
    // Each term that is under way, with how far it has come.
    const open: { start: Term; reached: Rewrite }[] = [];
    const enter = (start: Term): unknown => open.push({ start, reached: { term: start } });
    if (!normalForms.has(root)) enter(root);
    while (open.length > 0) {
      const top = open[open.length - 1];
      const { term } = top.reached;
      const known = normalForms.get(term);
      const step: Step | undefined = known ?? this.advance(term, enter);
      if (!step) continue;
      top.reached = followedBy(top.reached, step);
      if (!known && !step.isFinal) continue;
      if (!normalForms.has(open.pop()!.start)) this.replace(top.start, top.reached);
    }
    return normalForms.get(root)!;
  }

  /** The step of the first rule that applies at the top of the term. */
  step(term: Term): Step | undefined {
    for (const rule of this.rules) {
      const step = rule(term, this);
      if (step) return step;
    }
    return undefined;
  }

  /** The term's next step, or nothing if it has entered arguments that must come first. */
  private advance(term: Term, enter: (arg: Term) => void): Step | undefined {
    const { terms, normalForms } = this;
    this.poll(1);
    if (isAnnotation(terms, terms.op(term))) return { term: terms.arg(term, 0) };
    if (terms.arity(term) === 0 || !this.inScope(term)) return { term, isFinal: true };
    const args = isOpen(terms, term) ? terms.args(term) : [];
    // The condition of a choice comes first, so that a branch which is not taken costs nothing.
    const condition = terms.op(term) === Op.Ite ? normalForms.get(args[0])?.term : 0;
    const entered = condition === undefined || isTruth(condition) ? 1 : args.length;
    const missing = args.filter((arg, i) => i < entered && !normalForms.has(arg));
    if (missing.length > 0) return void missing.reverse().forEach(enter);
    const parts = args.map((arg, i) => (i < entered ? normalForms.get(arg)! : { term: arg }));
    if (parts.some((part, i) => part.term !== args[i])) return congruence(terms, term, parts);
    return this.step(term) ?? { term, isFinal: true };
  }
}
