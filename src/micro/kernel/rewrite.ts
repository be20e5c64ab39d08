// `nf`: rewrites a proof step bottom-up into its value. A call on which no rule fires is refused.
import { charge, require, spend } from "../store/budget";
import { Op, Rule } from "../store/heads";
import { create, Frame } from "../store/memory";
import { build, Node, NONE, values } from "../store/nodes";
import { fold } from "./fold";
import { matches, registers } from "./match";
import { CLOSURE, PROOF } from "./sorts";
import { applyLambda, instantiate, rebuild, shift, variable } from "./substitute";
import { apply, theorem } from "./terms";

/** A node whose arguments are being rewritten onto `values`. */
@unmanaged
class Task extends Frame {
  node: Node;
  next: i32;
  /** The running rule's first register, and how many of its binders stand around the arguments. */
  base: i32;
  depth: i32;
  /** Of a `Body`: the note that is to hold a helper's result. */
  memo: Node;

  @inline enter(node: Node, base: i32, depth: i32): Task {
    const task = this.deeper<Task>();
    task.node = node;
    task.next = 0;
    task.base = base;
    task.depth = depth;
    return task;
  }
}

const BOTTOM = create<Task>();

export function normalize(root: Node): Node {
  if (!root.isActive) return root;
  let task = BOTTOM.enter(root, 0, 0);
  while (task !== BOTTOM) {
    if (task.next === task.node.arity) task = finish(task, changetype<Task>(task.outer));
    else {
      const node = task.node.arg(task.next++);
      if (node.isActive && node.op !== Op.Pattern && node.op !== Op.Hypothesis)
        task = task.enter(node, task.base, task.depth + i32(node.op === Op.Lambda));
      else if (node.op === Op.Pattern)
        values.push(shift(registers.at(task.base + node.number(0)), task.depth));
      else values.push(node.isActive ? node.value : node);
    }
  }
  return values.pop();
}

/** Replaces the task's arguments by its value, or enters the body that will give that. Returns the task to go on with. */
function finish(task: Task, outer: Task): Task {
  const node = task.node;
  let value = NONE;
  charge(4 + 2 * node.length);
  // prettier-ignore
  switch (node.op) {
    case Op.Call: return call(node, outer);
    case Op.Apply: return applyFunction(values.pop(), values.pop(), outer);
    case Op.Closure: return outer;
    case Op.Body:
      if (task.memo !== NONE) task.memo.value = values.top;
      registers.length = task.base;
      return outer;
    case Op.Known: value = theorem(values.pop()); break;
    case Op.Fold: value = fold(values.pop()); break;
    case Op.Build: value = applySkolem(values.pop(), values.pop()); break;
    case Op.Variable: value = variable(node.number(0), instantiate(node.sort, task.base)); break;
    default: value = rebuild(node.op, node.head, instantiate(node.sort, task.base), node.length);
  }
  values.push(value);
  return outer;
}

function call(node: Node, outer: Task): Task {
  spend(1);
  const start = values.length - node.length;
  const memo = node.head.signature === NONE ? NONE : memoOf(node, start);
  if (memo.value !== NONE) {
    values.length = start;
    values.push(memo.value);
    return outer;
  }
  const base = registers.length;
  let rule = node.head.rules;
  while (!fires(rule, start, base)) rule = rule.next;
  values.length = start;
  const task = outer.enter(rule.body, base, 0);
  task.memo = memo;
  return task;
}

function fires(rule: Rule, start: i32, base: i32): bool {
  require(!!rule);
  charge(4 + rule.registers);
  registers.length = base;
  registers.extend(rule.registers);
  const count = rule.left.length;
  return count === values.length - start && matches(rule.left.items, values.address(start), count, base);
}

/** A helper's result is remembered, unless it is given a proof: what a closure gives depends on what is around it. */
function memoOf(call: Node, start: i32): Node {
  const end = values.length;
  for (let i = start; i < end; i++)
    if (values.at(i).sort === PROOF || values.at(i).sort === CLOSURE) return NONE;
  for (let i = start; i < end; i++) values.push(values.at(i));
  return build(Op.Note, call.head, NONE, end - start);
}

/**
 * A closure is a hypothesis and a body. Only that body can name the hypothesis, and it cannot name its own closure.
 * So the hypothesis can hold its theorem itself while the body runs.
 */
function applyFunction(argument: Node, callee: Node, outer: Task): Task {
  if (callee.op !== Op.Closure) {
    values.push(applyLambda(callee, argument));
    return outer;
  }
  require(argument.op === Op.Theorem);
  callee.arg(0).value = argument;
  const task = outer.enter(callee, 0, 0);
  task.next = 1;
  return task;
}

function applySkolem(scope: Node, symbol: Node): Node {
  const start = values.length;
  for (; scope.op === Op.Cons; scope = scope.arg(1), spend(1)) values.push(scope.arg(0));
  return apply(symbol.head, values.length - start);
}
