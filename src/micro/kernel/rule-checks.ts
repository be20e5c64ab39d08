// Refuses a rule that would make rewriting ambiguous, or its result undefined.
import { charge } from "../store/budget";
import { Op, Rule } from "../store/heads";
import { create, Stack } from "../store/memory";
import { Node, NONE } from "../store/nodes";
import { require } from "../store/verdict";
import { matches, registers } from "./match";
import { bounded } from "./sorts";

const pending = create<Stack<Node>>();
const pairs = create<Stack<Node>>();
/** The pattern variables to which unification has given a `value`. */
const bound = create<Stack<Node>>();

export function checkRule(rule: Rule): void {
  const left = bounded(rule.left);
  const right = bounded(rule.body.arg(0));
  require(left.op === Op.Call && left.sort === right.sort);

  for (let i = 0; i < left.length; i++) pending.push(left.arg(i));
  while (pending.length > 0) {
    const part = pending.pop();
    require(part.op !== Op.Call && part.op !== Op.Lambda && !(part.op >= Op.Apply && part.op <= Op.Fold));
    pushArguments(part);
  }

  // Matching the left side with itself binds just what every match will bind.
  registers.extend(rule.registers);
  for (let i = 0; i < left.length; i++) require(matches(left.arg(i), left.arg(i), 0));
  for (pending.push(right); pending.length > 0;) {
    const part = pending.pop();
    if (!part.isActive) continue;
    if (part.op === Op.Pattern || part.op === Op.Parameter) require(registers.at(part.index) !== NONE);
    pending.push(part.sort);
    pushArguments(part);
  }
  registers.length = 0;

  for (let other = left.head.rules; other; other = other.next) {
    require(!unify(left, other.left));
    while (bound.length > 0) bound.pop().value = NONE;
  }
}

function pushArguments(node: Node): void {
  charge(4 * node.length);
  for (let i = 0; i < node.arity; i++) pending.push(node.arg(i));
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
      if (occurs(variable, term)) return false;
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

function occurs(variable: Node, term: Node): bool {
  for (pending.push(term); pending.length > 0;) {
    const part = resolve(pending.pop());
    if (part === variable) {
      pending.length = 0;
      return true;
    }
    pushArguments(part);
  }
  return false;
}
