// Integers, sorts, terms, proof steps and theorems are all nodes. Equal nodes are one node.
import { charge } from "./budget";
import { Head, NO_HEAD, Op } from "./heads";
import { allocate, create, Stack } from "./memory";
import { mix, Table } from "./table";
import { requireWithinLimit } from "./verdict";

const ACTIVE: u8 = 1;
const MARKED: u8 = 2;
const MOST_PACKED = 0xffff;

/** The items follow the fields. */
@unmanaged
export class Node {
  chain: Node;
  head: Head;
  sort: Node;
  /** What has been worked out about the node. It is no part of its identity, and a collection clears it. */
  value: Node;
  flags: u8;
  private packedOp: u8;
  private packedLength: u16;
  private packedReach: u16;
  private packedSize: u16;

  @inline pack(op: Op, length: i32, reach: i32, size: i32): void {
    requireWithinLimit(max(length, reach) <= MOST_PACKED);
    this.packedOp = u8(op);
    this.packedLength = u16(length);
    this.packedReach = u16(reach);
    this.packedSize = u16(size);
  }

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

  @inline number(index: i32): u32 {
    return load<u32>(changetype<usize>(this) + (index << 2), offsetof<Node>());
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

  /** Of a variable, its de Bruijn index. Of a parameter or pattern variable, its register. */
  @inline get index(): i32 {
    return this.number(0);
  }

  /** Whether rewriting has something to replace in it. A value has not. */
  @inline get isActive(): bool {
    return (this.flags & ACTIVE) !== 0;
  }

  @inline get hash(): u32 {
    return hashOf(this.op, this.head, this.sort, this.items, this.length);
  }

  @inline get bytes(): u32 {
    return offsetof<Node>() + 4 * this.length;
  }

  @inline survives(): bool {
    const isMarked = (this.flags & MARKED) !== 0;
    this.flags &= ~MARKED;
    this.value = NONE;
    return isMarked;
  }
}

/** No node. The memory that it points to is all zeros. */
export const NONE = changetype<Node>(0);

/** The items of the nodes that are being made. */
export const values = create<Stack<Node>>();
const kept = create<Stack<Node>>();
const unmarked = create<Stack<Node>>();
const table = create<Table<Node>>();
table.grow();

export function pushNumber(number: u32): void {
  values.push(changetype<Node>(number));
}

function hashOf(op: Op, head: Head, sort: Node, items: usize, count: i32): u32 {
  let hash = mix(changetype<u32>(head) + op, changetype<u32>(sort) << 7);
  for (let i = 0; i < count; i++) hash = mix(hash, load<u32>(items + 4 * i));
  return hash;
}

/** The one node with these fields and the top `count` values, which are popped. It checks no sorts. */
export function intern(op: Op, head: Head, sort: Node, count: i32): Node {
  const items = values.address((values.length -= count));
  const hash = hashOf(op, head, sort, items, count);
  charge(16 + count);
  for (let node = table.first(hash); node !== NONE; node = node.chain) {
    if (node.head === head && node.sort === sort && node.op === op && node.length === count) {
      let same = 0;
      while (same < count && node.number(same) === load<u32>(items + 4 * same)) same++;
      if (same === count) return node;
      charge(same);
    }
    charge(4);
  }

  const node = changetype<Node>(allocate(offsetof<Node>() + 4 * count));
  let reach = op === Op.Variable || op === Op.Parameter ? load<i32>(items) + 1 : 0;
  let flags = op >= Op.Parameter && op <= Op.Fold ? ACTIVE : sort.flags;
  let size = 1;
  for (let i = 0; i < count; i++) {
    const item = load<Node>(items + 4 * i);
    store<Node>(node.items + 4 * i, item);
    if (op <= Op.Hypothesis) continue;
    reach = max(reach, item.reach);
    flags |= item.flags;
    size = min(size + item.size, MOST_PACKED);
  }
  node.head = head;
  node.sort = sort;
  node.value = NONE;
  // The body of a closure waits until the closure is applied.
  node.flags = op === Op.Closure ? 0 : flags;
  node.pack(op, count, op === Op.Lambda ? max(0, reach - 1) : reach, size);
  table.add(node, hash);
  return node;
}

/** A node of one or two arguments. */
export function make(head: Head, sort: Node, first: Node, second: Node = NONE): Node {
  values.push(first);
  if (second !== NONE) values.push(second);
  return intern(head.op, head, sort, second === NONE ? 1 : 2);
}

export function leaf(op: Op, sort: Node, first: u32, second: u32 = 0): Node {
  pushNumber(first);
  pushNumber(second);
  return intern(op, NO_HEAD, sort, 2);
}

// prettier-ignore
export const enum Topic { Replaced, Weight, Listed, Visited, Sighted, Inhabited, Mentioned }

/** A place to remember something about `node`, in the note's `value`, until the next collection. */
export function note(topic: Topic, node: Node, first: u32 = 0, second: u32 = 0): Node {
  pushNumber(topic);
  values.push(node);
  pushNumber(first);
  pushNumber(second);
  return intern(Op.Note, NO_HEAD, NONE, 4);
}

/** True the first time that it is asked about a note. */
export function isFirstTime(note: Node): bool {
  const isFirst = note.value === NONE;
  note.value = note;
  return isFirst;
}

/** Makes `node` last for the whole check. */
export function keep(node: Node): Node {
  kept.push(node);
  return node;
}

export function mark(root: Node): void {
  unmarked.push(root);
  while (unmarked.length > 0) {
    const node = unmarked.pop();
    if (node === NONE || (node.flags & MARKED) !== 0) continue;
    node.flags |= MARKED;
    unmarked.push(node.sort);
    for (let i = node.arity; i-- > 0;) unmarked.push(node.arg(i));
  }
}

/** Only between commands: frees every node that is neither kept nor marked. */
export function collectNodes(): void {
  for (let i = 0; i < kept.length; i++) mark(kept.at(i));
  table.sweep();
}
