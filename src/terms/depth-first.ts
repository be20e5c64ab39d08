/**
 * Walks an acyclic graph from left to right, with no recursion. `open` gives the parts of a node, or nothing for one that
 * it has seen or leaves out. `close` gets each node that was opened, after its parts.
 */
export function depthFirst<Node>(
  roots: readonly Node[],
  open: (node: Node) => readonly Node[] | undefined,
  close: (node: Node) => void,
): void {
  const path = [{ parts: roots, next: 0 }];
  for (let top = path[0]; path.length > 1 || top.next < roots.length; top = path[path.length - 1]) {
    if (top.next < top.parts.length) {
      const parts = open(top.parts[top.next++]);
      if (parts) path.push({ parts, next: 0 });
    } else {
      path.pop();
      const { parts, next } = path[path.length - 1];
      close(parts[next - 1]);
    }
  }
}
