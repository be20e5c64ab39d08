import { BOOL } from "../../checker/kernel/sorts.js";
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, type Terms, TRUE } from "../../checker/kernel/terms.js";
import type { Proof, ProofBuilder } from "../proof/builder.js";
import type { Literal } from "../sat/literal.js";
import type { Core } from "../theory.js";
import { type MergeCause, CONGRUENT, CROSSED, type Edges, EQUAL_SIDES } from "./forest.js";
import type { NodeStore } from "./nodes.js";
import { type ENode, FALSE_NODE, TRUE_NODE } from "./view.js";

/** An edge of the forest, in the direction in which a path takes it. */
interface DirectedEdge {
  readonly from: ENode;
  readonly to: ENode;
  readonly cause: MergeCause;
}

const reversed = ({ from, to, cause }: DirectedEdge): DirectedEdge => ({ from: to, to: from, cause });

/** The proof of an edge that no literal accounts for. */
interface EdgeProof {
  readonly step: DirectedEdge;
  /** A path for each pair of nodes whose equality it rests on. */
  readonly paths: DirectedEdge[][];
  isShared: boolean;
  proof: Proof;
}

/** Turns the edges of one explanation into proofs of equalities. Its literals are the premises. */
export class EqualityProver {
  /** Each node's edge toward the root of its tree. */
  private readonly upward = new Map<ENode, DirectedEdge>();
  /** By the lower node of the edge. */
  private readonly edgeProofs = new Map<ENode, EdgeProof>();
  private readonly terms: Terms;

  constructor(
    private readonly core: Pick<Core, "terms" | "atom">,
    private readonly nodes: NodeStore,
    private readonly proof: ProofBuilder,
    edges: Edges,
  ) {
    this.terms = core.terms;
    for (let i = 0; i < edges.length; i += 3) {
      this.upward.set(edges[i] as ENode, {
        from: edges[i] as ENode,
        to: edges[i + 1] as ENode,
        cause: edges[i + 2],
      });
    }
  }

  /** Proves `(= a b)`. */
  equal(a: ENode, b: ENode): Proof {
    const path = this.path(a, b);
    this.prepare(path);
    return this.chain(a, path);
  }

  /**
   * Proves `false` from the equality of two formulas, of which the first is `true` or a premise, and the second is
   * `false` or the negation of a premise.
   */
  contradiction(holding: ENode, failing: ENode): Proof {
    const { proof } = this;
    const path = this.path(holding, failing);
    this.prepare(path);
    const inner = path.slice(holding === TRUE_NODE ? 1 : 0, failing === FALSE_NODE ? -1 : undefined);
    let truth =
      holding === TRUE_NODE ? this.truthOf(path[0].to, path[0].cause) : proof.fact(this.term(holding));
    for (const step of inner) truth = proof.rule("iff_mp", this.step(step), truth);
    const last = failing === FALSE_NODE ? path[path.length - 1].from : failing;
    return proof.rule("contra", truth, proof.fact(this.terms.make(Op.Not, this.term(last))));
  }

  private term(node: ENode): Term {
    return this.nodes.terms[node];
  }

  private path(a: ENode, b: ENode): DirectedEdge[] {
    if (a === b) return [];
    const first = this.upward.get(a);
    if (first?.to === b) return [first];
    const last = this.upward.get(b);
    if (last?.to === a) return [reversed(last)];
    if (first && last && first.to === last.to) return [first, reversed(last)];
    const sides: DirectedEdge[][] = [[], []];
    const tips = [a, b];
    // Where each side has been, and after how many steps.
    const reached = tips.map((tip) => new Map([[tip, 0]]));
    for (let side = 0; ; side = 1 - side) {
      const meeting = reached[1 - side].get(tips[side]);
      if (meeting !== undefined) {
        sides[1 - side].length = meeting;
        break;
      }
      const step = this.upward.get(tips[side]);
      if (step) reached[side].set((tips[side] = step.to), sides[side].push(step));
    }
    return sides[0].concat(sides[1].reverse().map(reversed));
  }

  private lowerEnd({ from, to }: DirectedEdge): ENode {
    return this.upward.get(from)?.to === to ? from : to;
  }

  /** The pairs of nodes whose equality a step rests on. */
  private supports({ from, to, cause }: DirectedEdge): [ENode, ENode][] {
    const { nodes } = this;
    if (cause >= 0) return [];
    if (cause === EQUAL_SIDES) {
      const equation = from === TRUE_NODE ? to : from;
      return [[nodes.arg(equation, 0), nodes.arg(equation, 1)]];
    }
    const pairs: [ENode, ENode][] = [];
    for (let i = 0; i < nodes.arity(from); i++)
      pairs.push([nodes.arg(from, i), nodes.arg(to, cause === CROSSED ? 1 - i : i)]);
    return pairs;
  }

  /** Proves the congruences under a path, innermost first, and names those that are needed more than once. */
  private prepare(path: DirectedEdge[]): void {
    const ordered: EdgeProof[] = [];
    const pending: (DirectedEdge | EdgeProof)[] = path.slice();
    while (pending.length > 0) {
      const top = pending.pop()!;
      if ("step" in top) ordered.push(top);
      else if (top.cause < 0) {
        const known = this.edgeProofs.get(this.lowerEnd(top));
        if (known) known.isShared = true;
        else {
          const paths = this.supports(top).map(([a, b]) => this.path(a, b));
          const edgeProof = { step: top, paths, isShared: false, proof: "" };
          this.edgeProofs.set(this.lowerEnd(top), edgeProof);
          pending.push(edgeProof);
          for (const inner of paths) for (const step of inner) pending.push(step);
        }
      }
    }
    for (const edgeProof of ordered) {
      const proof = this.derived(edgeProof.step, edgeProof.paths);
      edgeProof.proof = edgeProof.isShared ? this.proof.keep(proof) : proof;
    }
  }

  /** Proves a congruence, or for `EQUAL_SIDES` the equality that is true. */
  private derived(step: DirectedEdge, paths: DirectedEdge[][]): Proof {
    const { terms, proof } = this;
    const pairs = this.supports(step);
    const chain = (i: number): Proof => this.chain(pairs[i][0], paths[i]);
    if (step.cause === EQUAL_SIDES) return chain(0);
    const op = this.nodes.ops[step.from];
    if (op === Op.Eq)
      return proof.rule(step.cause === CONGRUENT ? "eq_cong" : "eq_cross", chain(0), chain(1));
    const args = pairs.map(([a]) => this.term(a));
    const links: Proof[] = [];
    pairs.forEach(([a, b], i) => {
      if (a === b) return;
      const sort = terms.sort(args[i]);
      args[i] = terms.variable(0, sort);
      links.push(proof.rule("cong", chain(i), proof.term(terms.lambda(sort, terms.tryMake(op, args)))));
      args[i] = this.term(b);
    });
    return links.length === 1 ? links[0] : proof.apply("eq_trans", links);
  }

  private chain(start: ENode, path: DirectedEdge[]): Proof {
    if (path.length === 0) return this.proof.rule("eq_refl", this.proof.term(this.term(start)));
    const links = path.map((step) => this.step(step));
    return links.length === 1 ? links[0] : this.proof.apply("eq_trans", links);
  }

  private step(step: DirectedEdge): Proof {
    const { terms, proof } = this;
    const { from, to, cause } = step;
    if (cause === CONGRUENT || cause === CROSSED) {
      const known = this.edgeProofs.get(this.lowerEnd(step))!;
      return known.step.from === from ? known.proof : proof.rule("eq_symm", known.proof);
    }
    if (terms.sort(this.term(from)) !== BOOL) {
      const isForward = terms.arg(this.core.atom(cause as Literal), 0) === this.term(from);
      const equation = proof.premise(cause as Literal);
      return isForward ? equation : proof.rule("eq_symm", equation);
    }
    const [formula, value] = to <= FALSE_NODE ? [from, to] : [to, from];
    const equation =
      value === TRUE_NODE
        ? proof.rule("iff_both", this.truthOf(formula, cause), proof.rule("eval", proof.term(TRUE)))
        : proof.rule("eq_false", proof.fact(terms.make(Op.Not, this.term(formula))));
    return formula === from ? equation : proof.rule("eq_symm", equation);
  }

  /** Proves a formula that an edge joins to `TRUE_NODE`. */
  private truthOf(node: ENode, cause: MergeCause): Proof {
    if (cause >= 0) return this.proof.fact(this.term(node));
    return this.edgeProofs.get(this.lowerEnd({ from: node, to: TRUE_NODE, cause }))!.proof;
  }
}
