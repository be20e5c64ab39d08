// `nf`: rewrites a proof step bottom-up into its value. A call on which no rule fires is refused.
import { charge, maxNesting, spend } from "../store/budget";
import { Op, Rule } from "../store/heads";
import { allocate, release } from "../store/memory";
import { intern, Node, NONE, values } from "../store/nodes";
import { require, requireWithinLimit } from "../store/verdict";
import { fold } from "./fold";
import { matches, registers } from "./match";
import { CLOSURE, PROOF } from "./sorts";
import { applyLambda, instantiate, rebuild, shift, variable } from "./substitute";
import { apply, theorem } from "./terms";

/** A node whose arguments are being rewritten onto `values`. */
@unmanaged
class Frame {
  outer: Frame;
  node: Node;
  next: i32;
  /** The running rule's first register, and how many of its binders stand around the arguments. */
  base: i32;
  depth: i32;
  /** Of a `Body`: the call of a helper that is to remember the result. */
  call: Node;
}

let frame = changetype<Frame>(0);
let nesting = 0;

export function normalize(root: Node): Node {
  visit(root, 0, 0);
  while (frame) {
    if (frame.next < frame.node.arity) visit(frame.node.arg(frame.next++), frame.base, frame.depth);
    else finish();
  }
  return values.pop();
}

function visit(node: Node, base: i32, depth: i32): void {
  charge(2);
  if (!node.isActive) values.push(node);
  else if (node.op === Op.Pattern) values.push(shift(registers.at(base + node.index), depth));
  else if (node.op === Op.Hypothesis) values.push(node.value);
  else enter(node, base, node.op === Op.Lambda ? depth + 1 : depth);
}

function enter(node: Node, base: i32, depth: i32): void {
  requireWithinLimit(++nesting <= maxNesting);
  const inner = changetype<Frame>(allocate(offsetof<Frame>()));
  inner.outer = frame;
  inner.node = node;
  inner.next = 0;
  inner.base = base;
  inner.depth = depth;
  frame = inner;
}

/** Replaces the innermost frame's arguments by its value, or enters the body that will give that. */
function finish(): void {
  const node = frame.node;
  const base = frame.base;
  if (node.op === Op.Body && frame.call !== NONE) frame.call.value = values.top;
  const outer = frame.outer;
  release(changetype<usize>(frame), offsetof<Frame>());
  frame = outer;
  nesting--;

  // prettier-ignore
  switch (node.op) {
    case Op.Call: return call(node);
    case Op.Apply: return applyFunction(values.pop(), values.pop());
    case Op.Body: registers.length = base; return;
    case Op.Closure: return require(values.top.op === Op.Theorem);
    case Op.Known: return values.push(theorem(values.pop()));
    case Op.Fold: return values.push(fold(values.pop()));
    case Op.Build: return values.push(build(values.pop(), values.pop()));
    case Op.Variable: return values.push(variable(node.index, instantiate(node.sort, base)));
    default: return values.push(rebuild(node, instantiate(node.sort, base)));
  }
}

function call(node: Node): void {
  spend(1);
  const start = values.length - node.length;
  const key = cacheKey(node, start);
  if (key.value !== NONE) {
    values.length = start;
    return values.push(key.value);
  }
  const base = registers.length;
  let rule = node.head.rules;
  while (rule && !fires(rule, start, base)) rule = rule.next;
  require(!!rule);
  values.length = start;
  enter(rule.body, base, 0);
  frame.call = key;
}

function fires(rule: Rule, start: i32, base: i32): bool {
  const left = rule.left;
  charge(2 + rule.registers);
  if (left.length !== values.length - start) return false;
  registers.length = base;
  registers.extend(rule.registers);
  for (let i = 0; i < left.length; i++) if (!matches(left.arg(i), values.at(start + i), base)) return false;
  return true;
}

/** A helper's result is remembered, unless it is given a proof: what a closure gives depends on more than the closure. */
function cacheKey(node: Node, start: i32): Node {
  const end = values.length;
  if (node.head.signature === NONE) return NONE;
  for (let i = start; i < end; i++)
    if (values.at(i).sort === PROOF || values.at(i).sort === CLOSURE) return NONE;
  for (let i = start; i < end; i++) values.push(values.at(i));
  return intern(Op.Call, node.head, NONE, end - start);
}

/**
 * A closure is a hypothesis and a body. Only that body can name the hypothesis, and it cannot name its own closure.
 * So the hypothesis can hold its theorem itself while the body runs.
 */
function applyFunction(argument: Node, callee: Node): void {
  if (callee.op !== Op.Closure) return values.push(applyLambda(callee, argument));
  require(argument.op === Op.Theorem);
  spend(1);
  callee.arg(0).value = argument;
  enter(callee, 0, 0);
  frame.next = 1;
}

function build(scope: Node, symbol: Node): Node {
  const start = values.length;
  for (; scope.op === Op.Cons; scope = scope.arg(1), spend(1)) values.push(scope.arg(0));
  return apply(symbol.head, values.length - start);
}
