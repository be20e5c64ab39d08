// The ways to make a term from parts of unknown sorts. Each keeps it well-sorted.
import { require } from "../store/budget";
import { Head, Nary, newHead, NO_HEAD, Op } from "../store/heads";
import { build, keep, make, newNode, Node, NONE, pushBoth, values } from "../store/nodes";
import { holdsValues, matches, parameter, Range, registers } from "./match";
import { BOOL, FUNCTION, INT, PROOF, REAL, sortOf } from "./sorts";
import { instantiate, rebuild, substitute } from "./substitute";

/** Pops the sorts from `start` up, the result's last. */
export function declare(op: Op, start: i32): Head {
  const head = newHead(op);
  head.signature = keep(build(Op.Tuple, NO_HEAD, NONE, values.length - start));
  return head;
}

/** The last sort that is given is the result's. */
export function typed(op: Op, a: Node, b: Node = NONE, c: Node = NONE, d: Node = NONE, e: Node = NONE): Head {
  const start = values.length;
  pushBoth(a, b);
  if (c !== NONE) pushBoth(c, d);
  if (e !== NONE) values.push(e);
  return declare(op, start);
}

export function nary(reading: Nary, head: Head): Head {
  head.nary = reading;
  return head;
}

// The symbols that the kernel writes itself.
const N = parameter(0, Range.Numbers);
export const TRUE = keep(apply(typed(Op.True, BOOL), 0));
export const FALSE = keep(apply(typed(Op.False, BOOL), 0));
export const ADD = nary(Nary.Left, typed(Op.Add, N, N, N));
export const SUBTRACT = nary(Nary.Left, typed(Op.Sub, N, N, N));
export const MULTIPLY = nary(Nary.Left, typed(Op.Mul, N, N, N));
export const DIVIDE = nary(Nary.Left, typed(Op.Divide, REAL, REAL, REAL));
export const TO_REAL = typed(Op.ToReal, INT, REAL);
/** Heads `(known a)` in a rule, and also every theorem, so that the one matches the other. */
export const KNOWN = typed(Op.Known, BOOL, PROOF);
const LAMBDA = newHead(Op.Lambda);

/** Applies `head` to the top `count` values, and pops them. `wanted` is the result's sort, if that is given. */
export function apply(head: Head, count: i32, wanted: Node = NONE): Node {
  const signature = head.signature;
  require(signature.length === count + 1);
  const base = registers.extend(signature.reach);
  const end = values.length;
  for (let i = end - count; i < end; i++) values.push(values.at(i).sort);
  if (wanted !== NONE) values.push(wanted);
  require(matches(signature.items, values.address(end), values.length - end, base));
  values.length = end;
  const sort = instantiate(signature.last, base);
  registers.length = base;
  if (head.op !== Op.Macro) return rebuild(head.op, head, sort, count);
  for (let i = 0; i < count; i++) registers.push(values.pop());
  return substitute(head.definition, base, count);
}

export function applyTo(head: Head, first: Node, second: Node = NONE): Node {
  return apply(head, pushBoth(first, second));
}

/** Binds variable 0 of `body`, which was made with this `sort`. */
export function lambda(sort: Node, body: Node): Node {
  require(holdsValues(body.sort) || body.op === Op.Lambda);
  return make(LAMBDA, sortOf(FUNCTION, sort, body.sort), body);
}

/** The only source of theorems. No signature lets one into a term. */
export function theorem(formula: Node): Node {
  require(formula.sort === BOOL && formula.reach === 0 && !formula.isActive);
  const node = newNode(Op.Theorem, KNOWN, PROOF, 1);
  store<Node>(node.items, formula);
  return node;
}

export function truth(holds: bool): Node {
  return holds ? TRUE : FALSE;
}
