// Proofs are found first and written afterwards, so that an attempt that fails leaves nothing in the output.
import { FALSE, type Term } from "../../checker/kernel/terms.js";
import type { Proof } from "../../solver/proof/builder.js";
import type { ProofWriter } from "../../solver/proof/writer.js";
import type { Formulas } from "../formulas.js";

/** A proof that is not written yet: a name, a way to write it, or a rule with its arguments. Parts may be shared. */
export type Derivation = Proof | (() => Proof) | Application;

interface Application {
  readonly rule: string;
  readonly args: readonly (Derivation | Term)[];
}

export interface Fact {
  readonly formula: Term;
  readonly derivation: Derivation;
}

/** Derives `false` from some facts, if it can. */
export type Refuter = (facts: readonly Fact[]) => Derivation | undefined;

export const rule = (name: string, ...args: (Derivation | Term)[]): Derivation => ({ rule: name, args });

/** The text of a derivation, with a `let` for each part that is used twice. */
export function write(writer: ProofWriter, root: Derivation): Proof {
  if (typeof root === "string") return root;
  if (typeof root === "object" && root.args.every((arg) => typeof arg === "string"))
    return writer.apply(root.rule, root.args);
  const uses = new Map<Derivation, number>([[root, 1]]);
  for (const [part] of uses) {
    if (typeof part !== "object") continue;
    for (const arg of part.args) if (isUnwritten(arg)) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  }
  return writer.scope(() => {
    const texts = new Map<Derivation, Proof>();
    const textOf = (arg: Derivation | Term): Proof =>
      typeof arg === "number" ? writer.term(arg) : typeof arg === "string" ? arg : texts.get(arg)!;
    for (const pending = [root]; pending.length > 0;) {
      const part = pending.pop()!;
      if (texts.has(part)) continue;
      const missing =
        typeof part === "object" ? part.args.filter(isUnwritten).filter((arg) => !texts.has(arg)) : [];
      if (missing.length > 0) {
        pending.push(part);
        for (const arg of missing) pending.push(arg);
        continue;
      }
      const text = typeof part === "object" ? writer.apply(part.rule, part.args.map(textOf)) : part();
      texts.set(part, uses.get(part)! > 1 && text.startsWith("(") ? writer.keep(text) : text);
    }
    return texts.get(root)!;
  });
}

const isUnwritten = (arg: Derivation | Term): arg is Exclude<Derivation, Proof> =>
  typeof arg === "object" || typeof arg === "function";

/** The derivations that bind a hypothesis. */
export class Suppositions {
  constructor(
    private readonly writer: ProofWriter,
    private readonly formulas: Formulas,
  ) {}

  /** `(binder formula (lambda (h) BODY))`, if there is a body. */
  bind<Body extends Derivation | undefined>(
    binder: "assume" | "by" | "refute",
    formula: Term,
    derive: (hypothesis: Derivation) => Body,
  ): Derivation | Extract<Body, undefined> {
    const { writer } = this;
    let name = "";
    const body = derive(() => name);
    if (body === undefined) return body as Extract<Body, undefined>;
    return rule(binder, formula, () =>
      writer.hypothesis((hypothesis) => {
        name = hypothesis;
        return write(writer, body);
      }),
    );
  }

  /** Derives `goal` by refuting its negation. */
  indirectly(goal: Term, facts: readonly Fact[], refute: Refuter): Derivation | undefined {
    if (goal === FALSE) return refute(facts);
    return this.bind("by", goal, (derivation) =>
      refute([{ formula: this.formulas.not(goal), derivation }, ...facts]),
    );
  }

  /** Derives an equivalence, given a way to derive each side from the other. */
  eachWay(goal: Term, imply: (from: Fact, to: Term) => Derivation | undefined): Derivation | undefined {
    const [a, b] = this.formulas.terms.args(goal);
    return this.bind("by", goal, (differ) => {
      const notA = this.bind("refute", a, (derivation) => {
        const forward = imply({ formula: a, derivation }, b);
        return forward && rule("contra", rule("iff_both", derivation, forward), differ);
      });
      const aFromB = notA && this.bind("assume", b, (derivation) => imply({ formula: b, derivation }, a));
      return aFromB && rule("contra", rule("iff_neither", notA!, rule("mt", aFromB, notA!)), differ);
    });
  }
}
