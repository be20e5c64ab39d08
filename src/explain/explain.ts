// Words what the checker refused. Nothing here can change a verdict.
import type { Facts, Refusal } from "../checker/kernel/refusal.js";
import { BOOL } from "../checker/kernel/sorts.js";
import type { Term } from "../checker/kernel/terms.js";
import type { Scope } from "../checker/smtlib/scope.js";
import type { Opinion } from "../input/micro.js";
import type { InputError } from "../input/error.js";
import { fromBytes } from "../input/text.js";
import { type Context, isExhaustion, type Outcome } from "../input/outcome.js";
import type { CheckResult, Failure } from "../results/check.js";
import { quote } from "../terms/printer.js";
import { Display } from "./display.js";
import { recognize } from "./foreign.js";
import { formatFailure } from "./format.js";
import { explainIllSorted, explainStuckRule } from "./mismatch.js";
import { isHead, positionOf, sourceAt } from "./place.js";
import { explainSideCondition } from "./side-condition.js";
import { COMMANDS, nearestName } from "./suggest.js";
import { argumentsAt, explainSyntax, unclosed } from "./syntax.js";
import { cut } from "./words.js";

export type { Context };

const MESSAGE_LENGTH = 400;

export function resultOf(outcome: Outcome): CheckResult {
  const { verdict, trusted, scope } = outcome;
  if (verdict === "valid") return { verdict };
  if (outcome.refusedByMicro) return { verdict, failure: explainMicro(outcome.refusedByMicro) };
  if (!trusted) return { verdict, failure: explain(outcome.error, outcome) };
  const display = new Display(scope!);
  const shown = new Map<Term, string>();
  let isSpent = false;
  const show = (formula: Term): string => {
    try {
      if (!isSpent && !shown.has(formula)) shown.set(formula, display.term(formula));
    } catch {
      // Printing draws on the check's budget. Where that ends, the steps are still listed.
      isSpent = true;
    }
    return shown.get(formula) ?? "...";
  };
  return {
    verdict,
    trusted: trusted.map(({ name, formula, place }) => ({
      name: cut(fromBytes(name), MESSAGE_LENGTH),
      formula: show(formula),
      ...positionOf(place),
    })),
  };
}

function explainMicro({ opinion, isAlone }: { opinion?: Opinion; isAlone?: boolean }): Failure {
  if (opinion && "error" in opinion) return explain(opinion.error, { kind: "query" });
  const { word, ...position } = opinion ?? {};
  if (isAlone) {
    const hints = ["a stream of this length is not kept: check it from a file to learn why"];
    return { message: "the micro checker stopped here", ...position, hints };
  }
  if (word === "limit")
    return { message: "the micro checker reached a limit here, and the full one did not", ...position };
  const message = `${opinion ? "this" : "a conversation of several checks"} is not plain, so only the full checker accepts it`;
  return {
    message,
    ...position,
    hints: ["check-proof --plain writes it in the form that the micro checker reads"],
  };
}

/** Takes whatever reading or checking threw: a `Refusal`, an `InputError`, or an error of the engine. */
export function explain(error: unknown, context: Context): Failure {
  if (!(error instanceof Error)) return { message: `internal error: ${String(error)}` };
  if ("facts" in error) return explainRefusal(error as Refusal, context);
  if (error.name === "InputError") return { message: error.message, file: (error as InputError).file };
  if (isExhaustion(error)) return { message: `out of memory: ${error.message}`, limit: "memory" };
  return systemFailure(error) ?? { message: `internal error: ${error.message}` };
}

/** Node words a failed system call as "ENOSPC: no space left on device, write". */
function systemFailure({
  message,
  syscall,
  path,
}: Error & { syscall?: string; path?: string }): Failure | undefined {
  if (syscall === undefined) return undefined;
  const cause = /^[A-Z]+: ([^,]*)/.exec(message)?.[1] ?? message;
  const hints = /ENOSPC|EDQUOT/.test(message)
    ? { hints: ["the disk is full: make room, and run it again"] }
    : {};
  return { message: `cannot ${syscall}: ${cause}`, ...(path && { file: path }), ...hints };
}

/** The same, as lines for standard error. */
export const describeError = (error: unknown, context: Context): string =>
  formatFailure(explain(error, context));

function explainRefusal({ message, facts }: Refusal, context: Context): Failure {
  const { place, limit } = facts;
  const failure: Failure = {
    message: fromBytes(cut(message, MESSAGE_LENGTH)),
    ...(place && { ...positionOf(place), source: sourceAt(place) }),
  };
  if (limit) return { ...failure, limit, hints: [`check-proof --max-${limit} raises it`] };
  try {
    for (const [key, value] of Object.entries(details(message, facts, context))) {
      if (Array.isArray(value) ? value.length > 0 : value !== undefined)
        Object.assign(failure, { [key]: value });
    }
  } catch {
    // Wording uses the check's own store and budget, which may be at their end. The bare facts still stand.
  }
  return failure;
}

function details(message: string, facts: Facts, { kind, scope, rules }: Context): Partial<Failure> {
  const { place, unknown, stuck, expected, got } = facts;
  const foreign = place && (facts.syntax || unknown?.among === "commands") && recognize(place, kind);
  if (foreign) return { message: foreign };
  if (facts.syntax && place) return explainSyntax(message, place, kind);
  if (!scope) return {};
  if (unknown && kind === "proof" && rules?.rules.length === 0)
    return { hints: ["the rule file holds no rule"] };
  if (unknown) return { hints: hintsForUnknown(facts, kind, scope) };

  const display = new Display(scope);
  if (stuck) {
    const isCall = kind === "proof" && ["rule", "helper"].includes(scope.terms.symbols[stuck.op].kind);
    const { name } = scope.terms.symbols[stuck.op];
    if (name === "provided" && facts.folded && facts.step && scope.terms.sort(facts.folded) === BOOL)
      return explainSideCondition(display, fromBytes(scope.terms.symbols[facts.step].name), facts.folded);
    if (isCall && rules)
      return explainStuckRule(display, rules, stuck, facts.step ?? stuck.op, place ? argumentsAt(place) : 0);
  }
  const rule = facts.step && fromBytes(scope.terms.symbols[facts.step].name);
  const named = rule ? { rule } : {};
  if (stuck) return { ...named, ...explainIllSorted(display, stuck) };
  if (!got) return named;
  if (!expected) return { ...named, got: [display.sorted(got)] };
  const difference = display.difference(expected, got);
  return {
    expected: [display.term(expected)],
    got: [display.term(got)],
    hints: difference ? [difference] : [],
  };
}

function hintsForUnknown({ unknown, place }: Facts, kind: Context["kind"], scope: Scope): string[] {
  if (place && unknown!.among !== "commands" && COMMANDS[kind].includes(unknown!.name)) {
    return [`${unknown!.name} is a command, and ${unclosed(place)}`];
  }
  const nearest = nearestName(unknown!, kind, scope, place !== undefined && isHead(place));
  if (nearest === undefined) return [];
  return [
    `did you mean ${fromBytes(["let", "forall", "exists"].includes(nearest) ? nearest : quote(nearest))}?`,
  ];
}
