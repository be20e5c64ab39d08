// Takes out of a proof the premises that it never uses.
import type { Op } from "../../checker/kernel/symbols.js";
import type { Term, Terms } from "../../checker/kernel/terms.js";
import type { Scope } from "../../checker/smtlib/scope.js";
import { Meaning } from "../../checker/syntax/names.js";
import { type Argument, isStep, type ProofGraph, Step, withoutUnusedSteps } from "./steps.js";

/**
 * `initial` is a conjunction, nested to the right. A link of it is the left side of one `and`, or all that is left.
 * A link that `rec_beside` makes comes from a formula of the proof's own, and from no premise.
 */
interface Link {
  readonly premises: readonly Term[];
  readonly skolemization: Term;
  readonly beside?: Term;
}

type Rules = Record<"id" | "rec_and" | "rec_beside" | "elim_and1" | "elim_and2", Op>;

/**
 * Finds the links that the proof takes out of `initial` by `elim_and1` and `elim_and2`, and makes a shorter `initial`
 * of those. It goes by the names of the shipped rules, so the result needs checking.
 */
export function withoutUnusedPremises({ names, terms }: Scope, proof: ProofGraph): ProofGraph {
  const { initial } = proof;
  if (!initial) return { ...proof, premises: [] };
  const words = ["id", "rec_and", "rec_beside", "elim_and1", "elim_and2"];
  const rules = Object.fromEntries(
    words.map((word) => [word, names.get(names.of(word), Meaning.BuiltIn)]),
  ) as Rules;
  if (!rules.elim_and1 || !rules.elim_and2) return proof;

  const { tails, heads, depth } = projections(proof, rules);
  const links = linksOf(terms, rules, proof.premises, initial.args[0] as Term, depth);
  const last = links.length - 1;
  const placeOf = (step: Step): number | undefined =>
    tails.get(step) === last ? last : heads.get(step)! < last ? heads.get(step) : undefined;
  const places = new Set([...tails.keys(), ...heads.keys()].flatMap((step) => placeOf(step) ?? []));
  if (places.size === links.length) return proof;

  // The last link cannot be one of `rec_beside`. With no premise left, it is the empty query.
  const rank = (place: number): number => (links[place].beside ? place - links.length : place);
  const used = [...places].sort((a, b) => rank(a) - rank(b));
  if (used.every((place) => links[place].beside))
    used.push(links.push({ premises: [], skolemization: terms.make(rules.id) }) - 1);
  const kept = used.map((place) => links[place]);
  const start = new Step("initial", [skolemizationOf(terms, rules, kept)]);
  const added = [start];
  const add = (step: Step, isCommand: boolean): Step => (
    added.push(step),
    Object.assign(step, { isCommand })
  );
  const project = (rule: Op, whole: Step): Step => add(new Step("call", [whole], rule), true);
  const theorems = new Map<number | undefined, Step>();
  let rest = start;
  for (const place of used.slice(0, -1)) {
    theorems.set(place, project(rules.elim_and1, rest));
    rest = project(rules.elim_and2, rest);
  }
  theorems.set(used.at(-1), rest);

  const copies = new Map<Argument | undefined, Step>();
  for (const step of proof.steps) {
    const args = step.args.map((arg) => copies.get(arg) ?? arg);
    const copy = new Step(step.kind, args, step.rule, copies.get(step.under));
    copies.set(step, theorems.get(placeOf(step)) ?? add(copy, step.isCommand));
  }
  const premises = kept.flatMap((link) => link.premises);
  return withoutUnusedSteps({ premises, initial: start, steps: added, final: copies.get(proof.final)! });
}

/**
 * The steps that are `elim_and2` of `initial` so many times, and those that are `elim_and1` of such a tail. `depth` is
 * the place of the first tail that is needed as a whole.
 */
function projections(
  proof: ProofGraph,
  rules: Rules,
): { tails: Map<Step, number>; heads: Map<Step, number>; depth: number } {
  const tails = new Map([[proof.initial!, 0]]);
  const heads = new Map<Step, number>();
  let depth = Infinity;
  for (const step of proof.steps) {
    for (const arg of step.args) {
      const place = isStep(arg) ? tails.get(arg) : undefined;
      if (place === undefined) continue;
      if (step.rule === rules.elim_and1) heads.set(step, place);
      else if (step.rule === rules.elim_and2) tails.set(step, place + 1);
      else depth = Math.min(depth, place);
    }
  }
  return { tails, heads, depth: Math.min(depth, tails.get(proof.final) ?? Infinity) };
}

/** Splits off `depth` links, or as many as the skolemization steps keep apart. The last link is all the rest. */
function linksOf(terms: Terms, rules: Rules, premises: readonly Term[], steps: Term, depth: number): Link[] {
  const links: Link[] = [];
  let next = 0;
  while (links.length < depth) {
    const op = terms.op(steps);
    const args = op === rules.id ? [steps, steps] : terms.args(steps);
    if (op === rules.rec_beside) links.push({ premises: [], beside: args[0], skolemization: args[1] });
    else if ((op === rules.id || op === rules.rec_and) && next < premises.length - 1)
      links.push({ premises: [premises[next++]], skolemization: args[0] });
    else break;
    steps = args.at(-1)!;
  }
  return [...links, { premises: premises.slice(next), skolemization: steps }];
}

function skolemizationOf(terms: Terms, rules: Rules, links: readonly Link[]): Term {
  return links.slice(0, -1).reduceRight((rest, { beside, skolemization }) => {
    if (beside) return terms.make(rules.rec_beside, beside, skolemization, rest);
    const isIdle = skolemization === rest && terms.op(rest) === rules.id;
    return isIdle ? rest : terms.make(rules.rec_and, skolemization, rest);
  }, links.at(-1)!.skolemization);
}
