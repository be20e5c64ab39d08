import type { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import type { AnnotatedQuery } from "../../terms/query.js";
import { Deadline } from "../deadline.js";
import type { Literal } from "../sat/literal.js";
import type { Witnesses } from "../witnesses.js";
import type { Justification, Proof, ProofBuilder } from "./builder.js";
import { NameSupply } from "./names.js";
import { Output, type Sink } from "./output.js";
import { TermWriter } from "./term-writer.js";

/** What the lemma that is being written may take for granted. */
export interface Assumptions {
  premise(literal: Literal): Proof;
  fact(formula: Term): Proof;
}

/** The `let`s that will be put around a proof. */
interface Scope {
  opening: string;
  depth: number;
}

/** Writes one proof file, as a stream. Any number of refutations may write their steps into it. */
export class ProofWriter implements ProofBuilder {
  assumptions: Assumptions | undefined;

  private readonly output: Output;
  private readonly terms: TermWriter;
  private readonly locals: NameSupply;
  private localCount = 0;
  private readonly spellings = new Map<string, string>();
  private readonly remembered = new WeakMap<object, Proof>();
  /** Where `keep` binds, and where `define` does. For the latter, undefined is the top level. */
  private innermost: Scope | undefined;
  private base: Scope | undefined;

  constructor(
    query: AnnotatedQuery,
    readonly witnesses: Witnesses,
    sink: Sink,
    readonly deadline = new Deadline(),
  ) {
    const isTaken = (name: string): boolean => this.terms.isTaken(name);
    this.output = new Output(sink, isTaken);
    this.terms = new TermWriter(query, witnesses, this.output, deadline);
    this.locals = new NameSupply("local", isTaken);
  }

  get bytes(): number {
    return this.output.bytes;
  }

  /** Makes `query` stand for these assertions and assumptions alone, counted from 0. It comes first, if at all. */
  narrow(premises: readonly number[]): void {
    this.output.command(`(premises ${premises.map((index) => index + 1).join(" ")})`);
  }

  /** Declares the Skolem symbols and writes the `initial` command. */
  begin(skolems: readonly Op[] = [], steps: Justification = (proof) => proof.rule("id")): void {
    for (const skolem of skolems) this.terms.declareSkolem(skolem);
    this.output.command(`(initial ${this.scope(() => steps(this))} ${this.rule("query")})`);
  }

  /** Writes the `final` command, for a proof of `false`. */
  finish(proof: Proof): void {
    this.output.command(`(final ${proof})`);
    this.output.flush();
  }

  /** Writes `(trust NAME formula)`, and returns the name. */
  trust(formula: Term): Proof {
    const text = this.term(formula);
    const name = this.output.newName();
    this.output.command(`(trust ${name} ${text})`);
    return name;
  }

  /** Names a theorem: by a command of its own, or inside `nested` by a `let`. */
  define(proof: () => Proof): Proof {
    const count = this.localCount;
    const text = this.scope(proof);
    if (this.base) return this.bind(this.base, text);
    this.localCount = count;
    return text.startsWith("(") ? this.output.define(text) : this.output.share(text);
  }

  release(name: Proof): void {
    if (!this.base) this.output.release(name);
  }

  /** One proof term that holds all that `proof` defines. Under a `hypothesis`, those steps may use it. */
  nested(proof: () => Proof): Proof {
    const outer = this.base;
    return this.scope(() => {
      this.base = this.innermost;
      try {
        return proof();
      } finally {
        this.base = outer;
      }
    });
  }

  scope(proof: () => Proof): Proof {
    const outer = this.innermost;
    const scope = (this.innermost = { opening: "", depth: 0 });
    try {
      const body = proof();
      return scope.depth === 0 ? body : scope.opening + body + ")".repeat(scope.depth);
    } finally {
      this.innermost = outer;
    }
  }

  term(term: Term): Proof {
    return this.terms.write(term);
  }

  /** From now on a constant is written as the closed term that it stands in for. */
  alias(constant: Op, term: Term): void {
    this.terms.alias(constant, term);
  }

  symbol(op: Op): Proof {
    return this.terms.symbol(op);
  }

  rule(name: string, ...args: Proof[]): Proof {
    return this.apply(name, args);
  }

  apply(name: string, args: readonly Proof[]): Proof {
    this.deadline.poll();
    let text = this.spellings.get(name);
    if (text === undefined) this.spellings.set(name, (text = this.terms.builtIn(name)));
    if (args.length === 0) return text;
    for (let i = 0; i < args.length; i++) text += ` ${args[i]}`;
    return `(${text})`;
  }

  premise(literal: Literal): Proof {
    return this.assumptions!.premise(literal);
  }

  fact(formula: Term): Proof {
    return this.assumptions!.fact(formula);
  }

  hypothesis(body: (name: Proof) => Proof): Proof {
    const name = this.newLocal();
    return `(${this.rule("lambda")} (${name}) ${body(name)})`;
  }

  assume(formula: Term, body: (name: Proof) => Proof): Proof {
    return this.rule("assume", this.term(formula), this.hypothesis(body));
  }

  keep(proof: Proof): Proof {
    return this.bind(this.innermost!, proof);
  }

  remember(key: object, proof: () => Proof): Proof {
    const name = this.define(proof);
    this.remembered.set(key, name);
    return name;
  }

  recall(key: object): Proof | undefined {
    return this.remembered.get(key);
  }

  witness(constant: Term): Proof {
    return this.terms.witnessTheorem(constant);
  }

  newLocal(): Proof {
    return this.locals.at(this.localCount++);
  }

  private bind(scope: Scope, proof: Proof): Proof {
    const name = this.newLocal();
    scope.opening += `(let ((${name} ${proof})) `;
    scope.depth++;
    return name;
  }
}
