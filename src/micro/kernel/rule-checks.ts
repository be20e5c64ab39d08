// Refuses a rule that would make rewriting ambiguous, or its result undefined.
import { charge, require } from "../store/budget";
import { Op, Rule } from "../store/heads";
import { create, Stack } from "../store/memory";
import { contains, Node, NONE, partsOf } from "../store/nodes";
import { matches, registers } from "./match";
import { bounded } from "./sorts";
import { instantiate } from "./substitute";

const pairs = create<Stack<Node>>();
/** The pattern variables to which unification has given a `value`. */
const bound = create<Stack<Node>>();

export function checkRule(rule: Rule): void {
  const left = bounded(rule.left);
  const right = bounded(rule.body.arg(0));
  require(left.op === Op.Call && left.sort === right.sort);

  for (let parts = partsOf(left); parts.length > 1;) {
    const op = parts.pop().op;
    require(op !== Op.Call && op !== Op.Lambda && op !== Op.Apply && op !== Op.Build && op !== Op.Fold);
  }

  // Matching the left side with itself binds just what every match will bind.
  registers.extend(rule.registers);
  require(matches(left.items, left.items, left.length, 0));
  for (let parts = partsOf(right); parts.length > 0;) {
    const part = parts.pop();
    require(part.op !== Op.Pattern || registers.at(part.number(0)) !== NONE);
    instantiate(part.sort, 0);
  }
  registers.length = 0;

  for (let other = left.head.rules; other; other = other.next) {
    require(!unify(left, other.left));
    while (bound.length > 0) bound.pop().value = NONE;
  }
}

/** Whether some call may match both left sides. A sort parameter fits any sort, even two different ones. */
function unify(first: Node, second: Node): bool {
  pairs.length = 0;
  pushPair(first, second);
  while (pairs.length > 0) {
    const a = resolve(pairs.pop());
    const b = resolve(pairs.pop());
    if (a === b || a.op === Op.Parameter || b.op === Op.Parameter) continue;
    if (a.op === Op.Pattern || b.op === Op.Pattern) {
      const variable = a.op === Op.Pattern ? a : b;
      const term = variable === a ? b : a;
      if (contains(term, variable)) return false;
      variable.value = term;
      bound.push(variable);
    } else {
      if (a.head !== b.head || a.length !== b.length || !(a.isActive || b.isActive)) return false;
      for (let i = 0; i < a.length; i++) pushPair(a.arg(i), b.arg(i));
    }
    pushPair(a.sort, b.sort);
  }
  return true;
}

function pushPair(a: Node, b: Node): void {
  charge(8);
  pairs.push(a);
  pairs.push(b);
}

function resolve(term: Node): Node {
  for (; term.op === Op.Pattern && term.value !== NONE; charge(1)) term = term.value;
  return term;
}
