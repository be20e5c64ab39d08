type Successors<T> = (node: T) => Iterable<T>;

/** `roots`, and all that they lead to. */
export function reachable<T>(roots: Iterable<T>, next: Successors<T>): Set<T> {
  const found = new Set(roots);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

/** The nodes in groups that lead to each other, each group after those that it leads to. */
export function inOrder<T>(nodes: ReadonlySet<T>, next: Successors<T>): T[][] {
  const below = new Map([...nodes].map((node) => [node, reachable([node], next)]));
  const groups: T[][] = [];
  const placed = new Set<T>();
  for (const node of [...nodes].sort((a, b) => below.get(a)!.size - below.get(b)!.size)) {
    if (placed.has(node)) continue;
    groups.push([...below.get(node)!].filter((other) => below.get(other)!.has(node)));
    for (const member of groups.at(-1)!) placed.add(member);
  }
  return groups;
}
