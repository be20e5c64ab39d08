// Substitution, over de Bruijn indices. It visits the graph and not the tree, and skips what is closed.
import { spend } from "../store/budget";
import { Op } from "../store/heads";
import { allocate, release } from "../store/memory";
import { intern, leaf, Node, NONE, note, Topic, values } from "../store/nodes";
import { require, requireWithinLimit } from "../store/verdict";
import { registers } from "./match";
import { minus } from "./rationals";
import { bounded } from "./sorts";

/** A smaller tree is quicker to go through again than to look up. */
const REMEMBERED_SIZE = 24;

/** A node whose arguments are being replaced. */
@unmanaged
class Frame {
  outer: Frame;
  node: Node;
  next: i32;
  depth: i32;
  amount: i32;
  memo: Node;
}

/** Tells the notes of one substitution from those of another. */
let serial = 0;

export function variable(index: i32, sort: Node): Node {
  return leaf(Op.Variable, sort, index);
}

/** What `term` is called under `amount` more binders. */
export function shift(term: Node, amount: i32): Node {
  return amount === 0 || term.reach === 0 ? term : replace(term, amount, 0, 0);
}

/** Removes `count` binders from around `body`. Variable `i` becomes register `base + i`, which has its sort. */
export function substitute(body: Node, base: i32, count: i32): Node {
  requireWithinLimit(++serial > 0);
  return replace(body, -serial, base, count);
}

/** Beta reduction. */
export function applyLambda(lambda: Node, value: Node): Node {
  require(lambda.op === Op.Lambda && lambda.sort.arg(0) === value.sort);
  registers.push(value);
  const result = substitute(lambda.arg(0), registers.length - 1, 1);
  registers.length--;
  return result;
}

/** `sort` with its parameters replaced by the registers from `base` up. None of them may be free. */
export function instantiate(sort: Node, base: i32): Node {
  return sort.isActive ? bounded(substitute(sort, base, sort.reach)) : sort;
}

/** A node like `model`, with the top values as its arguments. */
export function rebuild(model: Node, sort: Node): Node {
  // So that (- x) at x = 3 is the node that is written (- 3).
  if (model.op === Op.Neg && values.top.op === Op.Numeral) return minus(values.pop());
  return intern(model.op, model.head, sort, model.length);
}

/** Shifts by `amount`, or substitutes if that is negative. A value that lands under binders is shifted in the same loop. */
function replace(node: Node, amount: i32, base: i32, count: i32): Node {
  let frame = changetype<Frame>(0);
  let depth = 0;
  while (true) {
    if (amount < 0 && node.reach > depth && node.arity === 0 && node.index < depth + count) {
      node = registers.at(base + node.index - depth);
      require(node !== NONE);
      amount = depth;
      depth = 0;
    }
    let result = node;
    if (amount !== 0 && node.reach > depth) {
      if (node.arity === 0) result = variable(node.index + (amount > 0 ? amount : -count), node.sort);
      else {
        const memo = node.size < REMEMBERED_SIZE ? NONE : note(Topic.Replaced, node, depth, amount);
        result = memo.value;
        if (result === NONE) frame = enter(frame, node, depth, amount, memo);
      }
    }

    // Hand the result to its parent, and finish each parent that then has all its arguments.
    while (result !== NONE && frame && frame.next === frame.node.length) {
      values.push(result);
      result = rebuild(frame.node, frame.node.sort);
      if (frame.memo !== NONE) frame.memo.value = result;
      const outer = frame.outer;
      release(changetype<usize>(frame), offsetof<Frame>());
      frame = outer;
    }
    if (!frame) return result;
    if (result !== NONE) values.push(result);
    node = frame.node.arg(frame.next++);
    depth = frame.depth;
    amount = frame.amount;
  }
}

function enter(outer: Frame, node: Node, depth: i32, amount: i32, memo: Node): Frame {
  spend(node.length);
  const frame = changetype<Frame>(allocate(offsetof<Frame>()));
  frame.outer = outer;
  frame.node = node;
  frame.next = 0;
  frame.depth = node.op === Op.Lambda ? depth + 1 : depth;
  frame.amount = amount;
  frame.memo = memo;
  return frame;
}
