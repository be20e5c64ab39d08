import { maxSize } from "../store/budget";
import { Head, newHead, Op } from "../store/heads";
import { intern, keep, leaf, Node, NONE, values } from "../store/nodes";
import { require, requireWithinLimit } from "../store/verdict";
import { small, toIndex } from "./integers";

/** What a sort parameter may stand for. */
// prettier-ignore
export const enum Range { Values, Numbers, BitVectors, Datatypes, Anything }

export const ARRAY = sortHead(Op.Array, 2);
const BIT_VEC = sortHead(Op.BitVec, 1);
/** `(-> S T)`: a lambda. */
export const FUNCTION = sortHead(Op.Function, 2);
/** `(List S)`: the arguments of `distinct`. */
export const LIST = sortHead(Op.List, 1);
/** `(Symbol S)`: a Skolem symbol with results of sort `S`. */
export const SYMBOL = sortHead(Op.SymbolSort, 1);

export const BOOL = newSort(Op.Sort);
export const INT = newSort(Op.Sort);
export const REAL = newSort(Op.Sort);
export const PROOF = newSort(Op.MetaSort);
/** A skolemization step. */
export const STEP = newSort(Op.MetaSort);
/** A list of terms of any sorts: the variables around a skolemization step. */
export const SCOPE = newSort(Op.MetaSort);
export const CLOSURE = keep(sortOf(FUNCTION, PROOF, PROOF));

export function sortHead(op: Op, arity: i32): Head {
  const head = newHead(op);
  head.count = arity;
  return head;
}

function newSort(op: Op): Node {
  return keep(applySort(sortHead(op, 0)));
}

/** Pops the arguments. */
export function applySort(head: Head): Node {
  return bounded(intern(head.op, head, NONE, head.op === Op.Datatype ? 0 : head.count));
}

export function sortOf(head: Head, first: Node, second: Node = NONE): Node {
  values.push(first);
  if (second !== NONE) values.push(second);
  return applySort(head);
}

/** Holds a sort, or a side of a rule, to the limit on size. */
export function bounded(node: Node): Node {
  requireWithinLimit(node.size <= maxSize);
  return node;
}

export function bitVector(width: i64): Node {
  require(width > 0 && width < 1_000_000_000);
  return sortOf(BIT_VEC, small(width));
}

export function widthOf(term: Node): i32 {
  require(term.sort.op === Op.BitVec);
  return toIndex(term.sort.arg(0));
}

export function parameter(register: i32, range: Range = Range.Values): Node {
  return leaf(Op.Parameter, NONE, register, range);
}

/** Whether an SMT-LIB term can have this sort. */
export function holdsValues(sort: Node): bool {
  return sort.op === Op.Parameter
    ? sort.number(1) !== Range.Anything
    : sort.op >= Op.Sort && sort.op <= Op.BitVec;
}

export function isNumber(sort: Node): bool {
  return sort === INT || sort === REAL;
}

/** Whether `sort`, which in a rule may be a parameter itself, is one that `parameter` can stand for. */
export function isInRange(sort: Node, parameter: Node): bool {
  const range: Range = parameter.number(1);
  if (range === Range.Values) return holdsValues(sort);
  if (range === Range.Numbers) return isNumber(sort);
  if (range === Range.Anything) return true;
  if (sort.op === Op.Parameter) return sort.number(1) === range;
  return sort.op === (range === Range.BitVectors ? Op.BitVec : Op.Datatype);
}
