// Why no rule fires on some arguments, or a function does not take them.
import { PROOF, type Sort } from "../checker/kernel/sorts.js";
import { Op, MAX_SORT_PARAMETERS } from "../checker/kernel/symbols.js";
import type { Term, Terms, Value } from "../checker/kernel/terms.js";
import type { LoadedRule, RuleSet } from "../checker/script/rules.js";
import { fromBytes } from "../input/text.js";
import type { Display } from "./display.js";
import type { Failure } from "../results/check.js";
import { alternatives, counted } from "./words.js";

const MAX_LEFT_SIDES = 6;
const MAX_ARGUMENTS = 12;
const RANGES: Record<string, string> = { "bit-vectors": "a bit-vector", datatypes: "a term of a datatype" };

export interface Application {
  readonly op: Op;
  readonly args: readonly Value[];
}

/** How far one left side matches, read from left to right. */
class Attempt {
  /** How many of its parts match. */
  score = 0;
  readonly bindings = new Map<Term, Value>();
  /** The argument that fails, from 0, and the innermost part of it that does. */
  miss?: { argument: number; pattern: Term; value: Value };
  private readonly sorts = new Int32Array(MAX_SORT_PARAMETERS);

  constructor(
    private readonly terms: Terms,
    readonly rule: LoadedRule,
    args: readonly Value[],
  ) {
    if (terms.arity(rule.left) !== args.length) this.score = -1;
    else args.every((arg, i) => this.match(terms.arg(rule.left, i), arg, i));
  }

  /** Recursion is safe: a rule is held to the limit on size. */
  private match(pattern: Term, value: Value, argument: number): boolean {
    const { terms } = this;
    if (!this.fits(pattern, value)) {
      this.miss = { argument, pattern, value };
      return false;
    }
    this.score++;
    if (terms.op(pattern) === Op.PatternVariable) this.bindings.set(pattern, value);
    return terms
      .args(pattern)
      .every((part, i) => this.match(part, value < 0 ? ~value : terms.arg(value, i), argument));
  }

  private fits(pattern: Term, value: Value): boolean {
    const { terms } = this;
    const op = terms.op(pattern);
    const hasSort = (): boolean => {
      // A match that fails may have bound a parameter on the way.
      const bindings = this.sorts.slice();
      const fits = terms.sorts.match(terms.sort(pattern), terms.sort(value), bindings);
      if (fits) this.sorts.set(bindings);
      return fits;
    };
    if (op === Op.PatternVariable)
      return this.bindings.has(pattern) ? this.bindings.get(pattern) === value : hasSort();
    if (op === Op.Known || value < 0) return op === Op.Known && value < 0;
    if (op === Op.Numeral) return pattern === value;
    const isSortFree = op !== Op.Nil && terms.head(pattern) === op;
    return terms.head(pattern) === terms.head(value) && (isSortFree || hasSort());
  }

  /** The sort of a pattern, as far as the match has fixed it. */
  sortOf(pattern: Term): number {
    const { sorts } = this.terms;
    const sort = this.terms.sort(pattern);
    const { slot, head, args } = sorts.info(sort);
    if (slot !== undefined) return this.sorts[slot] || sort;
    return sorts.apply(head, ...args.map((arg) => sorts.instantiate(arg, this.sorts) || arg));
  }
}

/** `step` is the rule that the proof wrote, with `written` arguments: it may have called the one that is stuck. */
export function explainStuckRule(
  display: Display,
  rules: RuleSet,
  { op, args }: Application,
  step: Op,
  written: number,
): Failure {
  const { terms } = display;
  const nameOf = (symbol: Op): string => fromBytes(terms.symbols[symbol].name);
  const attempts = (rules.byHead[op] ?? [])
    .map((rule) => new Attempt(terms, rule, args))
    // All steps share the head `sk`, and the rules of the other steps are beside the point.
    .filter(({ miss }) => op !== Op.Sk || miss?.argument !== 1)
    .sort((a, b) => b.score - a.score);
  const leftSides = [...new Set(attempts.map(({ rule }) => pattern(display, rule, rule.left)))];
  const hidden = leftSides.length - MAX_LEFT_SIDES;

  const rule = nameOf(op === Op.Sk && step === op ? terms.op(args[1]) : step);
  const [best] = attempts;
  const arities = [...new Set(attempts.map((each) => terms.arity(each.rule.left)))];
  const swap = best?.miss && op === step ? swapThatFits(terms, attempts, args) : undefined;
  const hints = swap ? [swap] : best?.miss ? explainMiss(display, best) : [];
  if (best && !best.miss)
    hints.push(
      `${nameOf(op)} takes ${alternatives(arities.map((n) => counted(n, "argument")))}, not ${args.length}`,
    );
  if (terms.symbols[step].nary && written > 2)
    hints.push(`${rule} takes its ${written} arguments two at a time, and this is the pair that failed`);
  const definitions = step === op ? [] : (rules.byHead[step] ?? []);
  if (definitions.length === 1) {
    const [only] = definitions;
    hints.push(`${pattern(display, only, only.left)} rewrites to ${pattern(display, only, only.right)}`);
  }
  return {
    message: `${step === Op.Sk ? "the skolemization step" : "the rule"} ${rule} does not apply${step === op ? "" : becauseOf(nameOf(op))}`,
    rule,
    expected: [...leftSides.slice(0, MAX_LEFT_SIDES), ...(hidden > 0 ? [`... and ${hidden} more`] : [])],
    got: listed(args, (arg) => display.term(arg)),
    argument: best?.miss && best.miss.argument + 1,
    hints,
  };
}

/** Says so if some rule would fire with two of the arguments exchanged. */
function swapThatFits(
  terms: Terms,
  attempts: readonly Attempt[],
  args: readonly Value[],
): string | undefined {
  for (let j = 1; j < Math.min(args.length, MAX_ARGUMENTS); j++) {
    for (let i = 0; i < j; i++) {
      const swapped = args.with(i, args[j]).with(j, args[i]);
      const fits = ({ rule, score }: Attempt): boolean =>
        score >= 0 && !new Attempt(terms, rule, swapped).miss;
      if (attempts.some(fits)) return `arguments ${i + 1} and ${j + 1} are swapped`;
    }
  }
  return undefined;
}

const becauseOf = (callee: string): string =>
  callee === "provided"
    ? ": its side condition does not hold"
    : `: it calls ${callee}, which does not take these arguments`;

function explainMiss(display: Display, attempt: Attempt): string[] {
  const { terms } = display;
  const { rule, bindings } = attempt;
  const { argument, pattern: part, value } = attempt.miss!;
  const whole = terms.arg(rule.left, argument);
  const bound = bindings.get(part);
  if (terms.op(part) === Op.PatternVariable && bound === undefined) {
    const subject =
      part === whole
        ? `argument ${argument + 1}`
        : `${pattern(display, rule, part)} in argument ${argument + 1}`;
    const wanted = attempt.sortOf(part);
    const { kind, range } = terms.sorts.info(wanted);
    if (kind === "parameter" || value < 0 || wanted === PROOF) {
      const kindOf = (sort: Sort): string =>
        sort === PROOF ? "a theorem" : `a term of sort ${display.sort(sort)}`;
      const should = kind === "parameter" ? (RANGES[range!] ?? "a term") : kindOf(wanted);
      return [`${subject} should be ${should}, not ${kindOf(terms.sort(value))}`];
    }
    return [`${subject} should have sort ${display.sort(wanted)}, not ${display.sort(terms.sort(value))}`];
  }
  const should = `argument ${argument + 1} should be ${pattern(display, rule, whole, bindings)}`;
  const difference = bound === undefined ? undefined : display.difference(bound, value);
  return difference ? [should, difference] : [should];
}

/** A part of a rule, with its variables by name, or by value where they have one. */
function pattern(display: Display, rule: LoadedRule, part: Term, bindings?: Map<Term, Value>): string {
  const { terms } = display;
  const nameOf = (term: Term): string | undefined => {
    if (terms.op(term) !== Op.PatternVariable) return undefined;
    return bindings?.has(term) ? display.term(bindings.get(term)!) : rule.variables[terms.index(term)].name;
  };
  return display.term(part, { nameOf });
}

export function explainIllSorted(display: Display, { op, args }: Application): Partial<Failure> {
  const { terms } = display;
  const { name, params, nary } = terms.symbols[op];
  const got = listed(args, (arg) => display.sorted(arg));
  if (op === Op.Distinct) return { expected: ["(distinct S S ...)"], got };
  if (!params) return { got };

  const bindings = new Int32Array(MAX_SORT_PARAMETERS);
  const countFits = nary ? args.length >= params.length : args.length === params.length;
  const misfit = countFits
    ? args.findIndex(
        (arg, i) => !terms.sorts.match(params[Math.min(i, params.length - 1)], terms.sort(arg), bindings),
      )
    : -1;
  const signature = [
    fromBytes(name),
    ...listed(params, (sort) => display.sort(sort)),
    ...(nary ? ["..."] : []),
  ];
  const hints = countFits
    ? []
    : [
        `${signature[0]} takes ${nary ? "at least " : ""}${counted(params.length, "argument")}, not ${args.length}`,
      ];
  if (params.some((sort) => terms.sorts.info(sort).range === "numbers")) hints.push("N is Int or Real");
  if (misfit >= MAX_ARGUMENTS) hints.push(`argument ${misfit + 1} is ${display.sorted(args[misfit])}`);
  return {
    expected: [params.length > 0 ? `(${signature.join(" ")})` : signature[0]],
    got,
    argument: misfit < 0 ? undefined : misfit + 1,
    hints,
  };
}

function listed<T>(items: readonly T[], show: (item: T) => string): string[] {
  const shown = items.slice(0, MAX_ARGUMENTS).map(show);
  return items.length > MAX_ARGUMENTS ? [...shown, `... and ${items.length - MAX_ARGUMENTS} more`] : shown;
}
