import { type Term, TRUE } from "../../checker/kernel/terms.js";
import type { Deadline } from "../deadline.js";
import { signed } from "../formulas.js";
import { isNegative, type Literal, negate, NO_LITERAL, TRUE_LITERAL } from "../sat/literal.js";
import { type Variable, variableOf } from "../sat/literal.js";
import type { ClauseLog, Entry, Source } from "../sat/log.js";
import type { Proof } from "./builder.js";
import type { Connectives } from "./connectives.js";
import { Dependencies, type Goal } from "./dependencies.js";
import type { Premises, ProofWriter } from "./writer.js";

/** A search's derivation of the empty clause. */
export class Refutation {
  constructor(
    readonly log: ClauseLog,
    readonly emptyClause: Entry,
    /** The clause that implied a variable's value at level 0. */
    readonly unitEntry: (variable: Variable) => Entry,
    readonly connectives: Connectives,
    private readonly deadline: Pick<Deadline, "poll">,
  ) {}

  /** What the refutation rests on: a source for each clause that it uses and that was not learned. */
  sources(): Source[] {
    const { order } = new Dependencies(this.log, this.emptyClause, this.unitEntry, this.deadline);
    return order.flatMap(({ goal }) => (goal >= 0 && this.log.source(goal)) || []);
  }

  /** The origins of the assertions and lemmas that it uses, each once. */
  origins(): unknown[] {
    return [...new Set(this.sources().map((source) => source.origin))].filter(
      (origin) => origin !== undefined,
    );
  }

  /** Writes the steps, and returns a proof of `false`. */
  write(writer: ProofWriter): Proof {
    const outer = writer.premises;
    try {
      return (writer.premises = new ResolutionWriter(this, writer)).write();
    } finally {
      writer.premises = outer;
    }
  }
}

/** The proofs of the literals that hold in a derivation. Those that hold at level 0 are not listed. */
type Context = Map<Literal, Proof>;

/**
 * A clause's theorem is the disjunction of its literals. It is proved by assuming that they are false and replaying
 * the unit propagation that led to the conflict.
 */
class ResolutionWriter implements Premises {
  private readonly log: ClauseLog;
  private readonly names = new Map<Goal, Proof>();
  private context: Context = new Map();

  constructor(
    private readonly refutation: Refutation,
    private readonly writer: ProofWriter,
  ) {
    this.log = refutation.log;
  }

  write(): Proof {
    const { writer, names } = this;
    const { emptyClause, unitEntry } = this.refutation;
    const dependencies = new Dependencies(this.log, emptyClause, unitEntry, writer.deadline);
    const release = (goal: Goal): void => writer.release(names.get(goal)!);
    for (const node of dependencies.order) {
      const { goal } = node;
      if (node.isInline) continue;
      this.context = new Map();
      const literal = ~goal as Literal;
      const prove = (): Proof =>
        goal < 0 ? this.use(unitEntry(variableOf(literal)), literal) : this.clause(goal);
      names.set(goal, writer.define(prove));
      dependencies.written(node, release);
    }
    return names.get(emptyClause)!;
  }

  premise(literal: Literal): Proof {
    const proof = this.context.get(literal) ?? this.names.get(~literal);
    if (proof !== undefined) return proof;
    if (literal === TRUE_LITERAL) return this.writer.rule("eval", this.writer.term(TRUE));
    throw new Error("a proof uses a literal that is no premise");
  }

  fact(formula: Term): Proof {
    return this.refutation.connectives.fact(this.writer, signed(formula, true));
  }

  private atom(literal: Literal): Proof {
    return this.writer.term(this.refutation.connectives.atoms.atom(literal));
  }

  /** The theorem of a clause. */
  private clause(entry: Entry): Proof {
    const { writer } = this;
    const literals = this.log.literals(entry);
    const last = literals.pop() ?? NO_LITERAL;
    let opening = "";
    for (const literal of literals) {
      const name = writer.newLocal();
      const rule = writer.rule(isNegative(literal) ? "given" : "unless");
      this.context.set(negate(literal), name);
      opening += `(${rule} ${this.atom(literal)} (${writer.rule("lambda")} (${name}) `;
    }
    return opening + writer.scope(() => this.expand(entry, last)) + "))".repeat(literals.length);
  }

  /** Proves `pivot`, or `false` if there is none, given the negations of the clause's other literals. */
  private use(entry: Entry, pivot: Literal): Proof {
    const name = this.names.get(entry);
    if (name === undefined) return this.expand(entry, pivot);
    let proof = name;
    let args = "";
    let rule = "res";
    for (const literal of this.log.literals(entry)) {
      if (literal !== pivot) args += ` ${this.premise(negate(literal))}`;
      else {
        if (args !== "") proof = `(${this.writer.rule(rule)} ${proof}${args})`;
        args = "";
        rule = "res2";
      }
    }
    return args === "" ? proof : `(${this.writer.rule(rule)} ${proof}${args})`;
  }

  /** The same as `use`, but from the clause's own derivation. */
  private expand(entry: Entry, pivot: Literal): Proof {
    const { writer, log } = this;
    const source = log.source(entry);
    const detail = log.data.at(log.header(entry));
    writer.deadline.poll();
    const direct = pivot === NO_LITERAL ? undefined : source?.derive?.(writer, detail, pivot);
    if (direct !== undefined) return direct;
    const outer = this.context;
    this.context = new Map();
    for (const literal of log.literals(entry)) {
      const known = outer.get(negate(literal));
      if (known !== undefined) this.context.set(negate(literal), known);
    }
    const refute = (): Proof => (source ? source.refute(writer, detail) : this.replay(entry));
    const assuming = (name: Proof): Proof => {
      this.context.set(negate(pivot), name);
      return writer.scope(refute);
    };
    const proof =
      pivot === NO_LITERAL
        ? refute()
        : writer.rule(isNegative(pivot) ? "refute" : "by", this.atom(pivot), writer.hypothesis(assuming));
    this.context = outer;
    return proof;
  }

  /** Proves `false` from the negations of a learned clause's literals. */
  private replay(entry: Entry): Proof {
    const { log, context } = this;
    const header = log.header(entry);
    const steps = new Map<Literal, Step>();
    const step = (literal: Literal, reason: Entry): Step => ({
      literal,
      reason,
      uses: 0,
      needs: [],
      next: 0,
    });
    const conflict = step(NO_LITERAL, log.data.at(header));
    for (let at = header + 1, end = log.end(entry); at < end; at += 2) {
      steps.set(log.data.at(at) as Literal, step(log.data.at(at) as Literal, log.data.at(at + 1)));
    }
    for (const user of [conflict, ...steps.values()]) {
      // A clause that is written in place may use a premise any number of times.
      const weight = this.names.has(user.reason) ? 1 : 2;
      for (const literal of log.literals(user.reason)) {
        const need = steps.get(negate(literal));
        if (!need) continue;
        need.uses += weight;
        user.needs.push(need);
      }
    }
    for (const path = [conflict]; ;) {
      const top = path[path.length - 1];
      if (top.next < top.needs.length) {
        const need = top.needs[top.next++];
        if (!context.has(need.literal)) path.push(need);
        continue;
      }
      const proof = this.use(top.reason, top.literal);
      if (top === conflict) return proof;
      context.set(top.literal, top.uses > 1 ? this.writer.keep(proof) : proof);
      path.pop();
    }
  }
}

/** One propagation on the way to a conflict. */
interface Step {
  readonly literal: Literal;
  readonly reason: Entry;
  readonly needs: Step[];
  uses: number;
  /** How many of its needs have been seen to. */
  next: number;
}
