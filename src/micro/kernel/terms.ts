// The ways to make a term from parts of unknown sorts. Each keeps it well-sorted.
import { Head, Nary, newHead, NO_HEAD, Op } from "../store/heads";
import { intern, keep, make, Node, NONE, values } from "../store/nodes";
import { require } from "../store/verdict";
import { matches, registers } from "./match";
import { minus } from "./rationals";
import { BOOL, FUNCTION, holdsValues, INT, parameter, PROOF, Range, REAL, sortOf } from "./sorts";
import { instantiate, substitute } from "./substitute";

/** Pops the sorts from `start` up, the result's last. */
export function declare(op: Op, start: i32): Head {
  const head = newHead(op);
  head.signature = keep(intern(Op.Tuple, NO_HEAD, NONE, values.length - start));
  return head;
}

/** The last sort that is given is the result's. */
export function signed(
  op: Op,
  a: Node,
  b: Node = NONE,
  c: Node = NONE,
  d: Node = NONE,
  e: Node = NONE,
): Head {
  const start = values.length;
  values.push(a);
  if (b !== NONE) values.push(b);
  if (c !== NONE) values.push(c);
  if (d !== NONE) values.push(d);
  if (e !== NONE) values.push(e);
  return declare(op, start);
}

export function nary(reading: Nary, head: Head): Head {
  head.nary = reading;
  return head;
}

// The symbols that the kernel writes itself.
export const S = keep(parameter(0));
export const N = keep(parameter(0, Range.Numbers));
export const TRUE = keep(apply(signed(Op.True, BOOL), 0));
export const FALSE = keep(apply(signed(Op.False, BOOL), 0));
export const ADD = nary(Nary.Left, signed(Op.Add, N, N, N));
export const SUBTRACT = nary(Nary.Left, signed(Op.Sub, N, N, N));
export const MULTIPLY = nary(Nary.Left, signed(Op.Mul, N, N, N));
export const DIVIDE = nary(Nary.Left, signed(Op.Divide, REAL, REAL, REAL));
export const TO_REAL = signed(Op.ToReal, INT, REAL);
/** Heads `(known a)` in a rule, and also every theorem, so that the one matches the other. */
export const KNOWN = signed(Op.Known, BOOL, PROOF);
const LAMBDA = newHead(Op.Lambda);

/** Applies `head` to the top `count` values, and pops them. `wanted` is the result's sort, if that is given. */
export function apply(head: Head, count: i32, wanted: Node = NONE): Node {
  const signature = head.signature;
  require(signature.length === count + 1);
  const base = registers.extend(signature.reach);
  for (let i = 0; i < count; i++)
    require(matches(signature.arg(i), values.at(values.length - count + i).sort, base));
  require(wanted === NONE || matches(signature.last, wanted, base));
  const sort = instantiate(signature.last, base);
  registers.length = base;
  if (head.op === Op.Macro) return expand(head, count);
  if (head.op === Op.Neg && values.top.op === Op.Numeral) return minus(values.pop());
  return intern(head.op, head, sort, count);
}

export function applyTo(head: Head, first: Node, second: Node = NONE): Node {
  values.push(first);
  if (second !== NONE) values.push(second);
  return apply(head, second === NONE ? 1 : 2);
}

function expand(macro: Head, count: i32): Node {
  const base = registers.length;
  for (let i = 0; i < count; i++) registers.push(values.pop());
  const result = substitute(macro.definition, base, count);
  registers.length = base;
  return result;
}

/** Binds variable 0 of `body`, which was made with this `sort`. */
export function lambda(sort: Node, body: Node): Node {
  require(holdsValues(body.sort) || body.op === Op.Lambda);
  return make(LAMBDA, sortOf(FUNCTION, sort, body.sort), body);
}

/** The only source of theorems. No signature lets one into a term. */
export function theorem(formula: Node): Node {
  require(formula.sort === BOOL && formula.reach === 0 && !formula.isActive);
  values.push(formula);
  return intern(Op.Theorem, KNOWN, PROOF, 1);
}

export function truth(holds: bool): Node {
  return holds ? TRUE : FALSE;
}
