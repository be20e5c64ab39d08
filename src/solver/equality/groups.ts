import type { Literal } from "../sat/literal.js";
import type { ENode } from "./view.js";

/** The arguments of a `distinct`. No class may hold two of them while its literal is true. */
export interface Group {
  readonly literal: Literal;
  readonly members: readonly ENode[];
  /** The member that each class holds. */
  readonly byRoot: Map<ENode, ENode>;
}

const NONE: readonly Group[] = [];

/** Which groups each class has a member of. This keeps a `distinct` linear in its arguments. */
export class Groups {
  private readonly byRoot: (Group[] | undefined)[] = [];

  /** Makes room for one more node. */
  grow(): void {
    this.byRoot.push(undefined);
  }

  count(root: ENode): number {
    return this.byRoot[root]?.length ?? 0;
  }

  join(group: Group, root: ENode, member: ENode): void {
    group.byRoot.set(root, member);
    (this.byRoot[root] ??= []).push(group);
  }

  /** Undoes the class's last `join`. */
  leave(root: ENode): void {
    this.byRoot[root]!.pop()!.byRoot.delete(root);
  }

  absorb(kept: ENode, absorbed: ENode): void {
    for (const group of this.byRoot[absorbed] ?? NONE) this.join(group, kept, group.byRoot.get(absorbed)!);
  }

  /** Undoes `absorb`. */
  release(kept: ENode, absorbed: ENode): void {
    for (let i = this.count(absorbed); i > 0; i--) this.leave(kept);
  }

  /** A group that has a member in each of two classes. */
  shared(a: ENode, b: ENode): Group | undefined {
    if (this.count(a) > this.count(b)) return this.shared(b, a);
    for (const group of this.byRoot[a] ?? NONE) if (group.byRoot.has(b)) return group;
    return undefined;
  }
}
