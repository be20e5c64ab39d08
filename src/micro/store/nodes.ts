// Integers, sorts, terms, proof steps and theorems are all nodes.
import { charge, requireWithinLimit } from "./budget";
import { Head, NO_HEAD, Op } from "./heads";
import { allocate, create, Stack } from "./memory";
import { Table } from "./table";

// prettier-ignore
const enum Flag { Active = 1, Marked = 2, Kept = 4 }
const MOST_PACKED = 0xffff;

/** The items follow the fields. */
@unmanaged
export class Node {
  chain: Node;
  head: Head;
  sort: Node;
  /** What has been worked out about the node, which is no part of its identity. */
  value: Node;
  flags: u8;
  packedOp: u8;
  packedLength: u16;
  packedReach: u16;
  packedSize: u16;

  @inline get op(): Op {
    return this.packedOp;
  }

  @inline get length(): i32 {
    return this.packedLength;
  }

  /** One more than the greatest index of a free variable, or in a sort of a parameter. */
  @inline get reach(): i32 {
    return this.packedReach;
  }

  /** Of the tree that it stands for, as far as that fits. */
  @inline get size(): i32 {
    return this.packedSize;
  }

  @inline get items(): usize {
    return changetype<usize>(this) + offsetof<Node>();
  }

  /** The first of a variable is its de Bruijn index, and that of a parameter or pattern variable is its register. */
  @inline number(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2), offsetof<Node>());
  }

  @inline arg(index: i32): Node {
    return changetype<Node>(this.number(index));
  }

  @inline get last(): Node {
    return this.arg(this.length - 1);
  }

  @inline get arity(): i32 {
    return this.op <= Op.Hypothesis ? 0 : this.length;
  }

  /** Whether rewriting has something to replace in it. A value has not. */
  @inline get isActive(): bool {
    return (this.flags & Flag.Active) !== 0;
  }

  @inline get hash(): u32 {
    return hashOf(this.op, this.head, this.sort, this.items, this.length);
  }

  @inline get bytes(): u32 {
    return offsetof<Node>() + 4 * this.length;
  }

  /** A node is newer than its parts, so they are marked in time for their turn. */
  @inline survives(): bool {
    if ((this.flags & (Flag.Marked | Flag.Kept)) === 0) return false;
    mark(this.sort);
    for (let i = this.arity; i-- > 0;) mark(this.arg(i));
    return true;
  }
}

/** No node. The memory that it points to is all zeros. */
export const NONE = changetype<Node>(0);

/** The items of the nodes that are being made. */
export const values = changetype<Stack<Node>>(memory.data(offsetof<Stack<Node>>()));
const parts = create<Stack<Node>>();
const remembering = create<Stack<Node>>();
const table = Table.create<Node>();
/** So many nodes have survived a collection. */
let old = 0;

/** Equal integers, sorts and terms are one node. Each step and theorem is a node of its own. */
function isShared(op: Op): bool {
  return op < Op.Pattern || op > Op.Theorem;
}

function hashOf(op: Op, head: Head, sort: Node, items: usize, count: i32): u32 {
  let hash = (changetype<u32>(head) + op + (changetype<u32>(sort) << 11)) * 0x9e3779b1;
  for (let i = 0; i < count; i++) hash = (rotl(hash, 5) ^ load<u32>(items + 4 * i)) * 0x9e3779b1;
  return hash;
}

/** The node with these fields and the top `count` values, which are popped. It checks no sorts. */
export function build(op: Op, head: Head, sort: Node, count: i32): Node {
  const items = values.address((values.length -= count));
  const hash = isShared(op) ? hashOf(op, head, sort, items, count) : 0;
  charge(16 + count);
  for (let node = isShared(op) ? table.first(hash) : NONE; node !== NONE; node = node.chain) {
    if (node.head === head && node.sort === sort && node.op === op && node.length === count) {
      let same = 0;
      while (same < count && node.number(same) === load<i32>(items + 4 * same)) same++;
      if (same === count) return node;
    }
    charge(4 + count);
  }

  const node = newNode(op, head, sort, count);
  let reach = op === Op.Variable || op === Op.Parameter ? load<i32>(items) + 1 : 0;
  let flags: i32 = op >= Op.Parameter && op <= Op.Fold ? Flag.Active : sort.flags;
  let size: u32 = 1;
  for (let i = 0; i < count; i++) {
    const item = load<Node>(items + 4 * i);
    store<Node>(node.items + 4 * i, item);
    if (op <= Op.Hypothesis) continue;
    reach = max(reach, item.reach);
    flags |= item.flags;
    size += item.size;
  }
  requireWithinLimit((count | reach) <= MOST_PACKED);
  // The body of a closure waits until the closure is applied.
  node.flags = u8(op === Op.Closure ? 0 : flags & Flag.Active);
  node.packedReach = u16(op === Op.Lambda ? max(0, reach - 1) : reach);
  node.packedSize = u16(min(size, MOST_PACKED));
  if (isShared(op)) table.share(node, hash);
  return node;
}

/** A closed value whose items are yet to be stored. */
export function newNode(op: Op, head: Head, sort: Node, count: i32): Node {
  const node = changetype<Node>(allocate(offsetof<Node>() + 4 * count));
  node.chain = node;
  node.head = head;
  node.sort = sort;
  node.value = NONE;
  node.flags = 0;
  node.packedOp = u8(op);
  node.packedLength = u16(count);
  node.packedReach = node.packedSize = 0;
  table.entries.push(node);
  return node;
}

/** Pushes one or two nodes, and returns how many. */
export function pushBoth(first: Node, second: Node): i32 {
  values.push(first);
  if (second !== NONE) values.push(second);
  return second === NONE ? 1 : 2;
}

export function make(head: Head, sort: Node, first: Node, second: Node = NONE): Node {
  return build(head.op, head, sort, pushBoth(first, second));
}

/** `root` and all its arguments as a tree, until the next call. A pattern variable that has a `value` stands for that. */
export function partsOf(root: Node): Stack<Node> {
  parts.length = 0;
  parts.push(root);
  for (let i = 0; i < parts.length; i++, charge(8)) {
    const part = parts.at(i);
    if (part.op === Op.Pattern && part.value !== NONE) parts.push(part.value);
    for (let j = 0; j < part.arity; j++) parts.push(part.arg(j));
  }
  return parts;
}

export function contains(root: Node, part: Node): bool {
  for (partsOf(root); parts.length > 0;) if (parts.pop() === part) return true;
  return false;
}

export function pushNumber(number: u32): void {
  values.push(changetype<Node>(number));
}

export function leaf(op: Op, sort: Node, first: i32, second: i32 = 0): Node {
  pushNumber(first);
  pushNumber(second);
  return build(op, NO_HEAD, sort, 2);
}

// prettier-ignore
export const enum Topic { Replaced, Weight, Listed, Visited, Sighted, Counted }

/** A place to keep something about `node`, in the note's `value`, until the next collection frees the note. */
export function note(topic: Topic, node: Node, first: i32 = 0, second: i32 = 0): Node {
  pushNumber(topic);
  values.push(node);
  pushNumber(first);
  pushNumber(second);
  return build(Op.Note, NO_HEAD, NONE, 4);
}

/** True the first time that it is asked about a note. */
export function isFirstTime(note: Node): bool {
  const isFirst = note.value === NONE;
  note.value = note;
  return isFirst;
}

/** Sets the `value` of a term until the next collection. */
export function remember(term: Node, value: Node): void {
  term.value = value;
  remembering.push(term);
}

/** Makes `node` last for the whole check. */
export function keep(node: Node): Node {
  node.flags |= u8(Flag.Kept);
  return node;
}

export function mark(node: Node): void {
  if (node !== NONE) node.flags |= u8(Flag.Marked);
}

/** Has the next collection look at all nodes. Otherwise it looks only at the new ones, which no old one points to. */
export function forgetMarks(): void {
  for (; old > 0; old--) table.entries.at(old - 1).flags &= u8(~Flag.Marked);
}

/** Only between commands: frees the nodes that are not kept or marked, and are no part of one that is. */
export function collectNodes(): void {
  while (remembering.length > 0) remembering.pop().value = NONE;
  table.sweep(old);
  old = table.entries.length;
}
