import { TRUE } from "../../checker/kernel/terms.js";
import { depthFirst } from "../../terms/depth-first.js";
import { isNegative, type Literal, negate, NO_LITERAL } from "../sat/literal.js";
import { type ClauseLog, type Entry, isStater, type Refuter } from "../sat/log.js";
import type { Proof, ProofBuilder } from "./builder.js";
import type { Dependencies, Goal } from "./dependencies.js";

/** One propagation on the way to a conflict. */
class Implication {
  /** The steps that supply its premises, in the order of its clause. Undefined until it is visited. */
  needs: Implication[] | undefined = undefined;
  uses = 0;
  /** Its proof, if that is written where it is used. */
  text: Proof | undefined = undefined;

  constructor(
    readonly literal: Literal,
    readonly reason: Goal,
  ) {}
}

const NO_STEPS: readonly Implication[] = [];

/**
 * Writes clauses. A clause's theorem is the disjunction of its literals. A learned one is proved by reverse unit
 * propagation: by assuming that they are false, and replaying what led to the conflict. Each is dropped after its last
 * use.
 */
export class ResolutionWriter {
  private readonly log: ClauseLog;
  /** By literal: the local name of its theorem. `bound` lists those that have one. */
  private readonly names: (Proof | undefined)[];
  private readonly bound: Literal[] = [];
  /** By literal, while one derivation is being put in order. */
  private readonly steps: (Implication | undefined)[];
  /** By sign and atom: the text that assumes a literal's negation, up to the hypothesis's name. */
  private readonly openings = [new Map<Proof, string>(), new Map<Proof, string>()];
  private readonly res: string;
  private readonly res2: string;

  /** `atom` writes the formula of a literal's variable. The tables have room for so many `variables` at first. */
  constructor(
    private readonly dependencies: Dependencies,
    private readonly atom: (literal: Literal) => Proof,
    private readonly writer: ProofBuilder,
    variables: number,
  ) {
    this.log = dependencies.log;
    this.names = Array.from({ length: 2 * variables });
    this.steps = Array.from({ length: 2 * variables });
    this.res = `(${writer.rule("res")} `;
    this.res2 = `(${writer.rule("res2")} `;
  }

  /** Writes what the clause needs and no earlier one has left, and returns its name. */
  write(root: Entry): Proof {
    const { writer, dependencies } = this;
    const release = (name: Proof): void => writer.release(name);
    dependencies.plan(root, writer.deadline);
    for (const goal of dependencies.take()) {
      const { entry, unit } = goal;
      goal.name = writer.define(() =>
        unit === NO_LITERAL ? this.clause(goal) : this.use(dependencies.clause(entry), unit, NO_STEPS),
      );
      this.unbind(0);
      dependencies.written(goal, release);
    }
    return dependencies.clause(root).name!;
  }

  premise(literal: Literal): Proof {
    const { writer } = this;
    const proof = this.names[literal] ?? this.dependencies.unit(literal)?.name;
    if (proof !== undefined) return proof;
    if (!isNegative(literal) && this.atom(literal) === writer.term(TRUE))
      return writer.rule("eval", writer.term(TRUE));
    throw new Error("a proof uses a literal that is no premise");
  }

  private bind(literal: Literal, name: Proof): void {
    if (this.names[literal] !== undefined) return;
    this.names[literal] = name;
    this.bound.push(literal);
  }

  private unbind(count: number): void {
    while (this.bound.length > count) this.names[this.bound.pop()!] = undefined;
  }

  /** The theorem of a clause whose source states it. */
  private stated({ entry, source }: Goal): Proof | undefined {
    const { log } = this;
    if (!isStater(source)) return undefined;
    return source.state(this.writer, log.data.at(log.header(entry)), log.literals(entry));
  }

  /** The theorem of a clause. */
  private clause(goal: Goal): Proof {
    const { writer } = this;
    const stated = this.stated(goal);
    if (stated !== undefined) return stated;
    const literals = this.log.literals(goal.entry);
    const last = literals.pop() ?? NO_LITERAL;
    let text = "";
    for (const literal of literals) {
      const name = writer.newLocal();
      this.bind(negate(literal), name);
      text += `${this.opening(literal)}${name}) `;
    }
    return text + writer.scope(() => this.expand(goal.entry, last)) + "))".repeat(literals.length);
  }

  private opening(literal: Literal): string {
    const { writer } = this;
    const atom = this.atom(literal);
    let text = this.openings[literal & 1].get(atom);
    if (text !== undefined) return text;
    const rule = writer.rule(isNegative(literal) ? "given" : "unless");
    text = ["(", rule, " ", atom, " (", writer.rule("lambda"), " ("].join("");
    this.openings[literal & 1].set(atom, text);
    return text;
  }

  /** Proves `pivot`, or `false` if there is none, given the negations of the clause's other literals. */
  private use(clause: Goal, pivot: Literal, needs: readonly Implication[]): Proof {
    const { log } = this;
    let proof = clause.name ?? this.stated(clause);
    if (proof === undefined) return this.expand(clause.entry, pivot);
    let rule = this.res;
    let args = "";
    for (let at = log.start(clause.entry), end = log.header(clause.entry), next = 0; at <= end; at++) {
      const literal = at < end ? (log.data.at(at) as Literal) : pivot;
      if (literal !== pivot) {
        const step =
          next < needs.length && needs[next].literal === negate(literal) ? needs[next++] : undefined;
        args += ` ${step?.text ?? this.premise(negate(literal))}`;
        continue;
      }
      if (args !== "") proof = `${rule}${proof}${args})`;
      args = "";
      rule = this.res2;
    }
    return proof;
  }

  /** The same as `use`, but from the clause's own derivation. */
  private expand(entry: Entry, pivot: Literal): Proof {
    const { writer, log } = this;
    const source = log.source(entry) as Refuter | undefined;
    const detail = log.data.at(log.header(entry));
    writer.deadline.poll();
    if (pivot === NO_LITERAL) return source ? source.refute(writer, detail) : this.replay(entry, NO_LITERAL);
    if (!source && this.isOnlyInConflict(entry, pivot)) return this.replay(entry, pivot);
    const direct = source?.derive?.(writer, detail, pivot);
    if (direct !== undefined) return direct;
    const count = this.bound.length;
    const refutation = writer.hypothesis((name) => {
      this.bind(negate(pivot), name);
      return writer.scope(() => this.expand(entry, NO_LITERAL));
    });
    this.unbind(count);
    return writer.rule(isNegative(pivot) ? "refute" : "by", this.atom(pivot), refutation);
  }

  /** Whether the conflict of a learned clause gives this literal of it with no hypothesis. */
  private isOnlyInConflict(entry: Entry, literal: Literal): boolean {
    const { log } = this;
    const header = log.header(entry);
    for (let at = header + 2, end = log.end(entry); at < end; at += 2)
      if (log.has(log.data.at(at), literal)) return false;
    return log.has(log.data.at(header), literal);
  }

  /** Proves `pivot`, or `false` if there is none, from the negations of a learned clause's other literals. */
  private replay(entry: Entry, pivot: Literal): Proof {
    let proof = "";
    for (const step of this.orderSteps(entry, pivot)) {
      proof = this.use(step.reason, step.literal, step.needs!);
      if (step.uses > 1) this.bind(step.literal, this.writer.keep(proof));
      else step.text = proof;
    }
    return proof;
  }

  /** The steps that a learned clause's conflict needs, each after its own needs. What has a name needs no step. */
  private orderSteps(entry: Entry, pivot: Literal): Implication[] {
    const { log, steps, dependencies } = this;
    const header = log.header(entry);
    const end = log.end(entry);
    for (let at = header + 1; at < end; at += 2) {
      const literal = log.data.at(at) as Literal;
      if (this.names[literal] === undefined)
        steps[literal] = new Implication(literal, dependencies.clause(log.data.at(at + 1)));
    }
    const ordered: Implication[] = [];
    depthFirst(
      [new Implication(pivot, dependencies.clause(log.data.at(header)))],
      (step) => (step.needs ? undefined : (step.needs = this.needsOf(step.reason))),
      (step) => ordered.push(step),
    );
    for (let at = header + 1; at < end; at += 2) steps[log.data.at(at)] = undefined;
    return ordered;
  }

  private needsOf(clause: Goal): Implication[] {
    const { log } = this;
    const needs: Implication[] = [];
    // A derivation that is written in place may use a premise any number of times.
    const uses = clause.name !== undefined || isStater(clause.source) ? 1 : 2;
    for (let at = log.start(clause.entry), end = log.header(clause.entry); at < end; at++) {
      const need = this.steps[negate(log.data.at(at) as Literal)];
      if (need === undefined) continue;
      need.uses += uses;
      needs.push(need);
    }
    return needs;
  }
}
