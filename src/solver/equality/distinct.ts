import { INT, REAL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { FALSE, type Term, type Terms } from "../../checker/kernel/terms.js";
import { distinctArguments } from "../../terms/signs.js";
import { TrailedStack } from "../backtrack/containers.js";
import { heuristics } from "../heuristics.js";
import { LemmaCache } from "../lemmas.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import { isNegative, type Literal, negate } from "../sat/literal.js";
import type { Core, Lemma } from "../theory.js";
import type { EGraph } from "./graph.js";
import type { Group } from "./groups.js";
import type { ENode } from "./view.js";

/** Gives `distinct` its meaning, without an atom for each pair of its arguments unless they are few. */
export class Distincts {
  private readonly groups = new Map<Literal, Group>();
  private readonly lemmas: LemmaCache;
  private readonly waiting: TrailedStack<{ literal: Literal; members: readonly ENode[] }>;

  constructor(
    private readonly core: Core,
    private readonly graph: EGraph,
  ) {
    this.lemmas = new LemmaCache(core);
    this.waiting = new TrailedStack(core.trail);
  }

  assign(literal: Literal, members: readonly ENode[]): void {
    const { core, groups } = this;
    const { eagerDistinct, pairwiseNumbers, pairwiseOthers } = heuristics.equality;
    const sort = core.terms.sort(this.graph.term(members[0]));
    if (isNegative(literal)) {
      if (members.length <= eagerDistinct) this.unfold(literal);
      else this.waiting.push({ literal, members });
    } else if (members.length <= (sort === INT || sort === REAL ? pairwiseNumbers : pairwiseOthers)) {
      this.lemmas.once(literal, () => pairwiseLemmas(core, literal));
    } else {
      if (!groups.has(literal)) groups.set(literal, { literal, members, byRoot: new Map() });
      this.graph.separate(groups.get(literal)!);
    }
  }

  finalCheck(): boolean {
    const { core, graph } = this;
    return this.waiting.items.some(({ literal, members }) => {
      if (new Set(members.map((member) => graph.root(member))).size < members.length) return false;
      if (!this.unfold(literal)) return false;
      // Were the search to make this one false as well, it would unfold in turn.
      core.split(core.literal(withoutFirst(core.terms, core.atom(literal))));
      return true;
    });
  }

  private unfold(literal: Literal): boolean {
    return this.lemmas.once(literal, () => [unfoldingLemma(this.core, negate(literal))]);
  }
}

const withoutFirst = (terms: Terms, distinct: Term): Term =>
  terms.make(Op.Distinct, terms.arg(terms.arg(distinct, 0), 1));

/** From the theorem of a `distinct`, proves that its arguments `i < j` differ. */
export function proveDifferent(proof: ProofBuilder, distinct: Proof, i: number, j: number): Proof {
  const drop = (count: number, one: string, eight: string): void => {
    for (; count >= 8; count -= 8) distinct = proof.rule(eight, distinct);
    for (; count > 0; count--) distinct = proof.rule(one, distinct);
  };
  drop(i, "distinct_tail", "distinct_tail8");
  drop(j - i - 1, "distinct_skip", "distinct_skip8");
  return proof.rule("distinct_head", distinct);
}

/** One lemma for each pair of arguments: if the `distinct` holds, they differ. */
function pairwiseLemmas(core: Core, literal: Literal): Lemma[] {
  const { terms } = core;
  const items = distinctArguments(terms, core.atom(literal));
  return items.flatMap((later, j) =>
    items.slice(0, j).map((earlier, i) => {
      const differ = terms.make(Op.Not, terms.make(Op.Eq, earlier, later));
      return core.lemma([literal], differ, (proof) => proveDifferent(proof, proof.premise(literal), i, j), {
        scoped: true,
      });
    }),
  );
}

/** If the `distinct` fails, its first argument equals a later one, or the `distinct` of the later ones fails. */
function unfoldingLemma(core: Core, literal: Literal): Lemma {
  const { terms } = core;
  const distinct = core.atom(literal);
  const [first, ...others] = distinctArguments(terms, distinct);
  const equations = others.map((other) => terms.make(Op.Eq, first, other));
  const rest = withoutFirst(terms, distinct);
  const premises = [negate(literal), ...equations.map((equation) => negate(core.literal(equation)))];
  if (others.length > 1) premises.push(core.literal(rest));
  const justify = (proof: ProofBuilder): Proof =>
    proof.rule("res", proveDistinct(terms, proof, equations, rest), proof.premise(negate(literal)));
  return core.lemma(premises, FALSE, justify, { scoped: true });
}

/** Builds the `distinct` from its end, given that the `equations` fail and that `rest` holds. */
function proveDistinct(terms: Terms, proof: ProofBuilder, equations: Term[], rest: Term): Proof {
  const differs = (i: number): Proof => proof.fact(terms.make(Op.Not, equations[i]));
  const last = equations.length - 1;
  const suffixes: Proof[] = [];
  for (let i = 0; i < last; i++) {
    suffixes.push(i === 0 ? proof.fact(rest) : proof.keep(proof.rule("distinct_tail", suffixes[i - 1])));
  }
  let result = proof.rule("distinct_pair", differs(last));
  for (let i = last - 1; i >= 0; i--) result = proof.rule("distinct_add", differs(i), result, suffixes[i]);
  return result;
}
