// Tells a system of Horn clauses from an ordinary query. Its `sat` is the claim that a program is safe, so a proof of
// `unsat` certifies nothing that its author wants. This goes by the text, since nothing reads terms while z3 answers.
import { Unreadable } from "../../import/failure.js";
import {
  type Expression,
  ExpressionReader,
  headOf,
  isList,
  itemsOf,
} from "../../import/formats/expression.js";
import { type Command, isCheck } from "../../input/commands.js";

const IS_PREDICATE = /\bBool\s*\)$/;
/** Horn solvers have no uninterpreted sorts, and no use for triggers. */
const NOT_HORN = /^(declare-sort|define-funs?-rec)/;
const TRIGGER = ":pattern";

/** Why a query counts as Horn. One that has the shape, but denies a single fact such as `(p 7)`, may well be ordinary. */
export type HornEvidence = "declared" | "shaped" | "doubtful";

/** Follows a conversation. A query is Horn if it says so, or if it names no narrower logic and has the shape. */
export class HornClauses {
  private logic?: string;
  private usesHornTactic = false;
  private depth = 0;
  /** The least depth at which each has been met, if it is still live. */
  private readonly depths = { misfit: Infinity, quantifier: Infinity, rule: Infinity, groundGoal: Infinity };
  /** Commands are parsed only if all that is cheap to see speaks for Horn clauses. */
  private unread: { text: string; depth: number }[] = [];
  private readonly predicates = new Set<string>();

  note({ name, text }: Command): void {
    if (isCheck({ name })) this.usesHornTactic = name === "check-sat-using" && /[\s(]horn[\s)]/.test(text);
    else if (name === "set-logic") this.logic ??= /set-logic\s+\|?(\w*)/.exec(text)?.[1];
    else if (name === "push") this.depth += Number(/\d+/.exec(text) ?? 1);
    else if (name === "pop") this.popTo(Math.max(0, this.depth - Number(/\d+/.exec(text) ?? 1)));
    else if (name.startsWith("reset")) this.reset(name === "reset");
    else if (this.depths.misfit === Infinity && this.isGeneral) this.add(name, text);
  }

  /** The shape: only predicates are declared, each assertion is a Horn clause, and a quantified one derives fact from fact. */
  get evidence(): HornEvidence | undefined {
    const { depths } = this;
    if (this.logic === "HORN" || this.usesHornTactic) return "declared";
    if (!this.isGeneral || depths.misfit < Infinity || depths.quantifier === Infinity) return undefined;
    for (const { text, depth } of this.unread.splice(0)) this.read(text, depth);
    if (depths.misfit < Infinity || depths.rule === Infinity) return undefined;
    return depths.groundGoal < Infinity ? "doubtful" : "shaped";
  }

  private get isGeneral(): boolean {
    return this.logic === undefined || this.logic === "ALL";
  }

  private add(name: string, text: string): void {
    const isDeclaration = name === "declare-fun" || name === "declare-const";
    const isFormula = name === "assert" || name === "define-fun" || name === "define-const";
    if (isDeclaration ? !IS_PREDICATE.test(text) : isFormula ? text.includes(TRIGGER) : NOT_HORN.test(name))
      return this.meet("misfit", this.depth);
    if (isDeclaration || isFormula) this.unread.push({ text, depth: this.depth });
    if (name === "assert" && text.includes("forall")) this.meet("quantifier", this.depth);
  }

  private read(text: string, depth: number): void {
    const [name, first, ...rest] = itemsOf(parsed(text));
    if (name === "declare-fun" || name === "declare-const") return void this.predicates.add(`${first}`);
    const isAssertion = name === "assert";
    const found = occurrences(isAssertion ? first : rest.at(-1), this.predicates);
    if (!found || found.heads > 1 || (!isAssertion && found.heads + found.premises > 0))
      this.meet("misfit", depth);
    else if (found.heads > 0 && found.premises > 0 && text.includes("forall")) this.meet("rule", depth);
    else if (found.heads === 0 && found.hasArguments && !/forall|exists/.test(text))
      this.meet("groundGoal", depth);
  }

  private meet(what: keyof HornClauses["depths"], depth: number): void {
    this.depths[what] = Math.min(this.depths[what], depth);
  }

  private popTo(depth: number): void {
    const { depths, unread } = this;
    this.depth = depth;
    for (const what of ["misfit", "quantifier", "rule", "groundGoal"] as const)
      if (depths[what] > depth) depths[what] = Infinity;
    while (unread.length > 0 && unread.at(-1)!.depth > depth) unread.pop();
  }

  private reset(everything: boolean): void {
    this.popTo(-1);
    this.depth = 0;
    this.predicates.clear();
    if (everything) this.logic = undefined;
  }
}

function parsed(text: string): Expression | undefined {
  try {
    return new ExpressionReader(text, () => {}).next();
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** Where a formula stands: as it is, negated, or inside a constraint. */
type Place = "positive" | "negative" | "inner";
const OPPOSITE = { positive: "negative", negative: "positive", inner: "inner" } as const;

/** Counts the applications of predicates by their signs. Nothing, if one stands where no clause has it. */
function occurrences(
  formula: Expression | undefined,
  predicates: ReadonlySet<string>,
): { heads: number; premises: number; hasArguments: boolean } | undefined {
  if (formula === undefined) return undefined;
  const counts = { positive: 0, negative: 0, inner: 0 };
  let hasArguments = false;
  const seen = { positive: new Set(), negative: new Set(), inner: new Set() };
  for (const pending: [Expression, Place][] = [[formula, "positive"]]; pending.length > 0;) {
    const [part, place] = pending.pop()!;
    if (seen[place].has(part)) continue;
    seen[place].add(part);
    const head = isList(part) ? headOf(part) : part;
    if (head !== undefined && predicates.has(head)) {
      counts[place]++;
      hasArguments ||= isList(part);
    }
    const args = itemsOf(part).slice(1);
    if (head === "forall" || head === "exists") {
      const isUniversal = place === (head === "forall" ? "positive" : "negative");
      pending.push([args[1] ?? "", isUniversal ? place : "inner"]);
    } else args.forEach((arg, i) => pending.push([arg, placeUnder(head, place, i === args.length - 1)]));
  }
  return counts.inner > 0 ? undefined : { heads: counts.positive, premises: counts.negative, hasArguments };
}

function placeUnder(head: string | undefined, place: Place, isLast: boolean): Place {
  if (head === "and" || head === "or") return place;
  if (head === "=>" || head === "implies") return isLast ? place : OPPOSITE[place];
  return head === "not" ? OPPOSITE[place] : "inner";
}
