// Proofs are planned first, and written only if a refutation needs them.
import type { Term } from "../../checker/kernel/terms.js";
import { depthFirst } from "../../terms/depth-first.js";
import type { Justification, Proof, ProofBuilder } from "./builder.js";

/** A node of the proof graph. A leaf is a name that is written already, or a function that writes. */
export type ProofNode = Proof | Justification | Inference;

export interface Inference {
  /** The name of a rule, or a function from the text of the arguments. */
  readonly rule: string | ((p: ProofBuilder, args: Proof[]) => Proof);
  readonly args: readonly (ProofNode | Term)[];
  /** It gets a name for the rest of the refutation, so it may rest on no hypothesis and no literal. */
  readonly isShared?: boolean;
  /** A proof that `rule` writes by itself, under a hypothesis. */
  readonly body?: ProofNode;
}

/** A closed formula and its proof. */
export interface Fact {
  readonly formula: Term;
  readonly proof: ProofNode;
}

type Unwritten = Justification | Inference;

export const by = (rule: Inference["rule"], ...args: Inference["args"]): Inference => ({ rule, args });

const itself = (_: ProofBuilder, [proof]: Proof[]): Proof => proof;
const isShared = (node: ProofNode): node is Inference => typeof node === "object" && node.isShared === true;
const argsOf = (node: Unwritten): Inference["args"] => (typeof node === "object" ? node.args : []);
const partsOf = (node: Unwritten): Inference["args"] =>
  typeof node === "object" && node.body ? [...node.args, node.body] : argsOf(node);

export const shared = (node: ProofNode): Inference =>
  isShared(node) ? node : { rule: itself, args: [node], isShared: true };

/** Puts off even making the plan. */
export const lazily = (plan: () => ProofNode): Inference => new Deferred(plan);

class Deferred implements Inference {
  readonly rule = itself;
  private planned?: ProofNode[];

  constructor(private readonly plan: () => ProofNode) {}

  get args(): ProofNode[] {
    return (this.planned ??= [this.plan()]);
  }
}

/** `(binder formula (lambda (h) BODY))`, if `derive` finds a body. */
export function supposing<Body extends ProofNode | undefined>(
  binder: "assume" | "by" | "refute",
  formula: Term,
  derive: (hypothesis: ProofNode) => Body,
): Inference | Extract<Body, undefined> {
  let name = "";
  const body = derive(() => name);
  if (body === undefined) return body as Extract<Body, undefined>;
  const lambda = (p: ProofBuilder): Proof =>
    p.hypothesis((hypothesis) => ((name = hypothesis), p.scope(() => inPlace(p, body))));
  return by(binder, formula, { rule: lambda, args: [], body });
}

/** Proves `goal` twice: from the proof that `test` holds, and from the proof that it does not. */
export const byCases = (
  test: Term,
  goal: Term,
  derive: (holds: boolean, given: ProofNode) => ProofNode,
): Inference =>
  supposing("by", goal, (denied) => {
    const absurd = (holds: boolean) => (given: ProofNode) => by("contra", derive(holds, given), denied);
    return by("contra", supposing("by", test, absurd(false)), supposing("refute", test, absurd(true)));
  });

/**
 * The nodes from `roots` down, each after its parts, and how often each is used. Those that have a name in `p` are left
 * out, and so is what only they rest on.
 */
export function traverse(
  roots: readonly ProofNode[],
  p?: ProofBuilder,
  parts = partsOf,
): { order: Unwritten[]; uses: Map<Unwritten, number> } {
  const order: Unwritten[] = [];
  const uses = new Map<Unwritten, number>();
  const isUnwritten = (arg: ProofNode | Term): arg is Unwritten =>
    typeof arg === "function" || (typeof arg === "object" && !(arg.isShared && p?.recall(arg)));
  const open = (node: Unwritten): Unwritten[] | undefined => {
    const before = uses.get(node) ?? 0;
    uses.set(node, before + 1);
    return before === 0 ? parts(node).filter(isUnwritten) : undefined;
  };
  depthFirst(roots.filter(isUnwritten), open, (node) => order.push(node));
  return { order, uses };
}

/** Names the shared nodes that `root` rests on, and returns its text. */
export function prove(p: ProofBuilder, root: ProofNode): Proof {
  for (const node of traverse([root], p).order)
    if (isShared(node) && !p.recall(node)) p.remember(node, () => inPlace(p, node));
  return p.scope(() => inPlace(p, root));
}

/** One term, with a `let` for each part that it uses twice. */
function inPlace(p: ProofBuilder, root: ProofNode): Proof {
  const texts = new Map<Unwritten, Proof>();
  const textOf = (arg: ProofNode | Term): Proof => {
    if (typeof arg === "number") return p.term(arg);
    return typeof arg === "string" ? arg : (texts.get(arg) ?? p.recall(arg)!);
  };
  const { order, uses } = traverse([root], p, argsOf);
  for (const node of order) {
    const rule = typeof node === "object" ? node.rule : node;
    const args = argsOf(node).map(textOf);
    const text = typeof rule === "string" ? p.apply(rule, args) : rule(p, args);
    texts.set(node, uses.get(node)! > 1 && text.startsWith("(") ? p.keep(text) : text);
  }
  return textOf(root);
}
