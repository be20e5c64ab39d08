// The earlier check whose proof is to be reused.
import { Check, type RuleSet } from "../../checker/check.js";
import { Binders } from "../../checker/kernel/binders.js";
import { Budget } from "../../checker/kernel/budget.js";
import { Op } from "../../checker/kernel/symbols.js";
import { type Term, Terms, type Value } from "../../checker/kernel/terms.js";
import { Scope } from "../../checker/smtlib/scope.js";
import { Script } from "../../checker/smtlib/script.js";
import { Word } from "../../checker/syntax/names.js";
import { type Input, openInput } from "../../input/files.js";
import { ChunkQueue } from "../../input/queue.js";

/** A step that puts a term for the variable of a quantifier. */
export interface Specialization {
  readonly rule: "inst" | "inst_not_exists" | "witness";
  readonly quantifier: Term;
  readonly value: Term;
  /** The quantifier's body at that value. */
  readonly instance: Term;
}

/** What a proof does with quantifiers. All the rest of it is about ground formulas. */
export interface Skeleton {
  /** The premises, skolemized. */
  readonly initial: Term;
  readonly steps: readonly Specialization[];
}

/** No term is freed or moved while a proof runs, so that an onlooker may hold on to any. */
class LastingTerms extends Terms {
  override collect(): void {}
}

class WatchedBinders extends Binders {
  onApply?: (lambda: Term, value: Value, result: Term) => void;

  override apply(lambda: Term, value: Value): Term {
    const result = super.apply(lambda, value);
    this.onApply?.(lambda, value, result);
    return result;
  }
}

class WatchedScope extends Scope {
  override readonly binders: WatchedBinders = new WatchedBinders(this.terms);
}

/** A transcript, read as the checker reads it, as far as one of its checks. */
export class Lender {
  readonly scope: WatchedScope;
  readonly script: Script;
  checks = 0;
  private readonly input: Input;

  /** Throws `InputError`. */
  constructor(
    readonly path: string,
    private readonly rules: RuleSet,
  ) {
    this.input = openInput(path);
    this.scope = new WatchedScope(new LastingTerms(new Budget(), rules.terms));
    this.script = new Script(this.scope, this.input);
    this.script.freeOnPop();
  }

  /** Reads on to a check, and returns whether there is one. Throws the reader's `Refusal`. */
  reach(check: number): boolean {
    while (this.checks < check && this.script.advance()) this.checks++;
    return this.checks === check;
  }

  /** Runs a proof of that check. If it is valid, `use` gets its skeleton, whose terms last for that call. */
  withSkeleton<T>(proof: readonly string[], poll: () => void, use: (skeleton: Skeleton) => T): T | undefined {
    const { terms, binders, predefined } = this.scope;
    const steps: Specialization[] = [];
    const met = new Set<Term>();
    let rule = "";
    const observer = (op: Op): void => void (rule = terms.symbols[op].name);
    const check = new Check(this.rules, this.script, new ChunkQueue("<proof>", proof), { observer, poll });
    const isWitness = (value: Term): boolean =>
      terms.symbols[terms.op(value)].kind === "skolem" &&
      met.size < met.add(value).size &&
      /^\(\s*witness\s/.test(check.proof!.lexer.textFrom(0));
    binders.onApply = (lambda, value, instance) => {
      const step = value > 0 && isWitness(value) ? "witness" : rule;
      if (step !== "witness" && step !== "inst" && step !== "inst_not_exists") return;
      const quantifier = terms.make(step === "inst_not_exists" ? Op.Exists : Op.Forall, lambda);
      steps.push({ rule: step, quantifier, value, instance });
    };
    try {
      const initial = check.verdict().word === "valid" ? predefined.get(Word.Initial) : undefined;
      return initial === undefined ? undefined : use({ initial: ~initial, steps });
    } finally {
      binders.onApply = check.budget.poll = undefined;
      check.proof?.undo();
    }
  }

  close(): void {
    this.input.close();
  }
}
