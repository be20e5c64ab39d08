// Substitution, over de Bruijn indices. It visits the graph and not the tree, and skips what is closed.
import { require, requireWithinLimit, spend } from "../store/budget";
import { Head, Op } from "../store/heads";
import { create, Frame } from "../store/memory";
import { build, leaf, Node, NONE, note, Topic, values } from "../store/nodes";
import { registers } from "./match";
import { minus } from "./rationals";
import { bounded } from "./sorts";

/** Most terms have fewer open parts than this, and are done before it would pay to remember any. */
const UNREMEMBERED = 32;

/** A node whose arguments are being replaced. */
@unmanaged
class Task extends Frame {
  node: Node;
  next: i32;
  depth: i32;
  amount: i32;
  memo: Node;
}

const BOTTOM = create<Task>();
/** Tells the notes of one substitution from those of another. It counts down. */
let serial = 0;

export function variable(index: i32, sort: Node): Node {
  return leaf(Op.Variable, sort, index);
}

/** What `term` is called under `amount` more binders. */
export function shift(term: Node, amount: i32): Node {
  return amount === 0 || term.reach === 0 ? term : replace(term, amount, 0, 0);
}

/** Removes `count` binders from around `body`. Variable `i` becomes register `base + i`, and the registers are popped. */
export function substitute(body: Node, base: i32, count: i32): Node {
  const result = replace(body, --serial, base, count);
  registers.length = base;
  return result;
}

/** Beta reduction. */
export function applyLambda(lambda: Node, value: Node): Node {
  require(lambda.op === Op.Lambda && lambda.sort.arg(0) === value.sort);
  registers.push(value);
  return substitute(lambda.arg(0), registers.length - 1, 1);
}

/** `sort` with its parameters replaced by the registers from `base` up. None of them may be free. */
export function instantiate(sort: Node, base: i32): Node {
  return sort.isActive ? bounded(replace(sort, --serial, base, sort.reach)) : sort;
}

/** As `build`, but so that (- x) at x = 3 is the node that is written (- 3). */
export function rebuild(op: Op, head: Head, sort: Node, count: i32): Node {
  return op === Op.Neg && values.top.op === Op.Numeral ? minus(values.pop()) : build(op, head, sort, count);
}

/** Shifts by `amount`, or substitutes if that is a `serial`. A value that lands under binders is shifted in this loop too. */
function replace(node: Node, amount: i32, base: i32, count: i32): Node {
  requireWithinLimit(serial > i32.MIN_VALUE);
  let task = BOTTOM;
  let depth = 0;
  let visits = 0;
  while (true) {
    if (amount < 0 && node.reach > depth && node.arity === 0 && node.number(0) < depth + count) {
      node = registers.at(base + node.number(0) - depth);
      require(node !== NONE);
      amount = depth;
      depth = 0;
    }
    let result = node;
    if (amount !== 0 && node.reach > depth) {
      if (node.arity === 0) result = variable(node.number(0) + (amount > 0 ? amount : -count), node.sort);
      else {
        const memo = visits++ < UNREMEMBERED ? NONE : note(Topic.Replaced, node, depth, amount);
        result = memo.value;
        if (result === NONE) {
          spend(node.length + min(visits >> 10, 60)); // A large term misses the processor's cache.
          task = task.deeper<Task>();
          task.node = node;
          task.next = 0;
          task.depth = node.op === Op.Lambda ? depth + 1 : depth;
          task.amount = amount;
          task.memo = memo;
        }
      }
    }

    // Hand the result to its parent, and finish each parent that then has all its arguments.
    while (result !== NONE && task !== BOTTOM && task.next === task.node.length) {
      values.push(result);
      result = rebuild(task.node.op, task.node.head, task.node.sort, task.node.length);
      if (task.memo !== NONE) task.memo.value = result;
      task = changetype<Task>(task.outer);
    }
    if (task === BOTTOM) return result;
    if (result !== NONE) values.push(result);
    node = task.node.arg(task.next++);
    depth = task.depth;
    amount = task.amount;
  }
}
