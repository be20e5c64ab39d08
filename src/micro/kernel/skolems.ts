// Each Skolem symbol that the steps introduce must occur in them once and no more, counted in the tree that the graph
// stands for. The query was read before any was declared.
import { require } from "../store/budget";
import { Head, Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { isFirstTime, Node, note, Topic } from "../store/nodes";

const pending = create<Stack<Node>>();
const introduced = create<Stack<Head>>();

/** Called once. It goes into a node twice at most, which is enough to count to two. */
export function requireFreshSkolems(steps: Node): void {
  for (pending.push(steps); pending.length > 0;) {
    const node = pending.pop();
    if (!isFirstTime(note(Topic.Counted, node, 1)) && !isFirstTime(note(Topic.Counted, node, 2))) continue;
    if (node.op === Op.Skolem || node.op === Op.SkolemSymbol) node.head.count++;
    if (node.op === Op.SkolemSymbol) introduced.push(node.head);
    for (let i = 0; i < node.arity; i++) pending.push(node.arg(i));
  }
  while (introduced.length > 0) require(introduced.pop().count === 1);
}
