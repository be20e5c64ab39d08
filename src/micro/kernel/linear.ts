// Multiplies out a number whose parts have been evaluated, visiting each shared part once.
import { spend } from "../store/budget";
import { Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { keep, leaf, Node, NONE, note, Topic } from "../store/nodes";
import { ONE, ZERO } from "./integers";
import { inverse, minus, numerator, plus, times, whole } from "./rationals";
import { FALSE, TRUE } from "./terms";

/** The `value` of an evaluated term is a numeral, `TRUE`, `FALSE`, or this if it depends on the model. */
export const UNKNOWN = keep(leaf(Op.Note, NONE, 0));
/** What a visit to a node costs, in rewrite steps. */
export const VISIT_STEPS = 16;

const NOTHING = keep(whole(ZERO));
const ONCE = keep(whole(ONE));
const MINUS_ONCE = keep(minus(ONCE));

/** After `linearize`: each atom and then its coefficient, which is not 0. The atom that occurs first comes last. */
export const summands = create<Stack<Node>>();
const pending = create<Stack<Node>>();
const postorder = create<Stack<Node>>();

/** Fills `summands`, and returns the constant. An Int atom of a Real term stands for its `to_real`. */
export function linearize(root: Node): Node {
  listParts(root);
  note(Topic.Weight, root).value = ONCE;
  summands.length = 0;
  let constant = NOTHING;
  // A part comes after all that holds it, so its weight is complete by its turn.
  while (postorder.length > 0) {
    const term = postorder.pop();
    const entry = note(Topic.Weight, term);
    const weight = entry.value;
    entry.value = NONE;
    if (term.value !== UNKNOWN) constant = plus(constant, times(weight, term.value));
    else if (!distribute(weight, term) && numerator(weight) !== ZERO) {
      summands.push(term);
      summands.push(weight);
    }
  }
  return constant;
}

/** Fills `postorder`, and gives each part the weight 0. */
function listParts(root: Node): void {
  pending.push(root);
  while (pending.length > 0) {
    const term = pending.pop();
    const entry = term === NONE ? NONE : note(Topic.Weight, term);
    if (term === NONE) postorder.push(pending.pop());
    else if (entry.value === NONE) {
      spend(VISIT_STEPS);
      entry.value = NOTHING;
      pending.push(term);
      pending.push(NONE);
      for (let i = min(3, term.arity); i-- > 0;) if (factorOf(term, i) !== NONE) pending.push(term.arg(i));
    }
  }
}

/** False if `term` is an atom. */
function distribute(weight: Node, term: Node): bool {
  let isSum = false;
  for (let i = min(3, term.arity); i-- > 0;) {
    const factor = factorOf(term, i);
    if (factor === NONE) continue;
    const entry = note(Topic.Weight, term.arg(i));
    entry.value = plus(entry.value, times(weight, factor));
    isSum = true;
  }
  return isSum;
}

/** If `term` is no constant but a weighted sum of some of its arguments: the weight of one. Otherwise `NONE`. */
function factorOf(term: Node, index: i32): Node {
  if (term.value !== UNKNOWN) return NONE;
  // prettier-ignore
  switch (term.op) {
    case Op.Add: case Op.ToReal: return ONCE;
    case Op.Sub: return index === 0 ? ONCE : MINUS_ONCE;
    case Op.Neg: return MINUS_ONCE;
    case Op.Mul: return term.arg(1 - index).value === UNKNOWN ? NONE : term.arg(1 - index).value;
    case Op.Divide: return index === 0 && isDivisor(term.arg(1).value) ? inverse(term.arg(1).value) : NONE;
    case Op.Ite: return index > 0 && term.arg(0).value === (index === 1 ? TRUE : FALSE) ? ONCE : NONE;
    default: return NONE;
  }
}

/** Division by zero has no known value. */
export function isDivisor(value: Node): bool {
  return value !== UNKNOWN && numerator(value) !== ZERO;
}
