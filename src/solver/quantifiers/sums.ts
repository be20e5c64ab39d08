import { Folder } from "../../checker/kernel/fold.js";
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { isRingOperation } from "../../terms/operators.js";
import { type ENode, NO_NODE } from "../equality/view.js";
import { heuristics } from "../heuristics.js";
import { LemmaCache } from "../lemmas.js";
import type { Core } from "../theory.js";

/** The terms that have one normal form. */
interface Group {
  readonly members: Term[];
  /** The numeral or the single atom that they all equal. */
  readonly simplest?: Term;
}

/**
 * Merges sums that differ only in how they are written, such as `(- (+ i 1) 1)` and `i`. Instances are not
 * simplified, and arithmetic reports such equalities only at a full assignment: too late to stop a matching loop.
 */
export class SumMerger {
  private readonly folder: Folder;
  private readonly sizes = new Map<ENode, number>();
  private readonly groups = new Map<string, Group>();
  private readonly groupOf = new Map<Term, Group>();
  private readonly lemmas: LemmaCache;
  private readonly pending: ENode[] = [];

  constructor(private readonly core: Core) {
    this.lemmas = new LemmaCache(core);
    this.folder = new Folder(core.terms);
  }

  added(node: ENode): void {
    if (isRingOperation(this.core.graph.op(node))) this.pending.push(node);
  }

  /** Equates the sums that have entered with their equals. Returns whether that added anything. */
  propagate(): boolean {
    const { graph } = this.core;
    let isChanged = false;
    for (const node of this.pending.splice(0)) {
      if (!graph.isActive(node) || this.size(node) > heuristics.instances.sumSize) continue;
      const term = graph.term(node);
      const { members, simplest } = this.groupOf.get(term) ?? this.classify(term);
      const other = simplest ?? members.find((member) => graph.find(member) !== NO_NODE)!;
      const known = graph.find(other);
      if (known === NO_NODE || graph.root(known) !== graph.root(node))
        isChanged = this.equate(term, other) || isChanged;
    }
    return isChanged;
  }

  /** Arguments enter before their parents, so their sizes are known. */
  private size(node: ENode): number {
    const { graph } = this.core;
    let size = 1;
    for (let i = 0; i < graph.arity(node); i++) size += this.sizes.get(graph.arg(node, i)) ?? 0;
    this.sizes.set(node, size);
    return size;
  }

  private classify(term: Term): Group {
    const { terms } = this.core;
    const { constant, coefficients } = this.folder.linear(term);
    const parts = [...coefficients]
      .sort(([a], [b]) => a - b)
      .map(([atom, { num, den }]) => `${atom}*${num}/${den}`);
    const key = `${terms.sort(term)} ${constant.num}/${constant.den} ${parts}`;
    let group = this.groups.get(key);
    if (!group) {
      const folded = parts.length < 2 ? this.folder.fold(term) : term;
      const isSimple = terms.op(folded) === Op.Numeral || coefficients.has(folded);
      this.groups.set(key, (group = { members: [], simplest: isSimple ? folded : undefined }));
    }
    group.members.push(term);
    this.groupOf.set(term, group);
    return group;
  }

  private equate(a: Term, b: Term): boolean {
    const equality = this.core.terms.make(Op.Eq, a, b);
    return this.lemmas.axiom(equality, "eval", equality);
  }
}
