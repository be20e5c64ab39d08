/**
 * Calls `finish` on the root and on all below it that `finished` lacks, each after its parts, the last part first.
 * `finish` must add its node to `finished`. It does not recurse.
 */
export function bottomUp<Node>(
  root: Node,
  finished: { has(node: Node): boolean },
  partsOf: (node: Node) => readonly Node[],
  finish: (node: Node) => void,
): void {
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    if (finished.has(node)) continue;
    const missing = partsOf(node).filter((part) => !finished.has(part));
    if (missing.length === 0) finish(node);
    else for (const next of [node, ...missing]) pending.push(next);
  }
}
