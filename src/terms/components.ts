/** The strongly connected components of a graph, each after those that it reaches (Tarjan). */
export function components<T>(edges: ReadonlyMap<T, readonly T[]>): T[][] {
  const found: T[][] = [];
  const open: T[] = [];
  /** The lowest place in `open` that a node is known to reach, or Infinity once it is in a component. */
  const lowest = new Map<T, number>();
  const path: { node: T; place: number; next: number }[] = [];
  const enter = (node: T): void => {
    lowest.set(node, open.length);
    path.push({ node, place: open.push(node) - 1, next: 0 });
  };
  for (const start of edges.keys()) {
    if (!lowest.has(start)) enter(start);
    for (let top; (top = path.at(-1));) {
      const target = edges.get(top.node)![top.next];
      if (target === undefined) {
        path.pop();
        if (lowest.get(top.node) !== top.place) continue;
        found.push(open.splice(top.place));
        for (const node of found.at(-1)!) lowest.set(node, Infinity);
      } else if (lowest.has(target)) {
        lowest.set(top.node, Math.min(lowest.get(top.node)!, lowest.get(target)!));
        top.next++;
      } else enter(target);
    }
  }
  return found;
}
