import { Trail } from "../../../src/solver/backtrack/trail.js";
import { checkGraph } from "../../../src/solver/equality/invariants.js";
import { expect, test } from "vitest";
import { Op } from "../../../src/checker/kernel/symbols.js";
import { EGraph } from "../../../src/solver/equality/graph.js";
import { NO_NODE, TRUE_NODE } from "../../../src/solver/equality/view.js";
import { seeded, seeds } from "../../support/random.js";

const [CONSTANT, UNARY, BINARY] = [100, 200, 201];
const ignore = () => {};
const consequences = Object.fromEntries(
  ["added", "merging", "clash", "decided", "separated", "arithmeticEqual"].map((name) => [name, ignore]),
);

/** The classes by the definition: merge until nothing more follows. */
function closure(graph, equations) {
  const classes = new Map(graph.active.map((node) => [node, node]));
  const same = (a, b) => classes.get(a) === classes.get(b);
  const merge = (a, b) => {
    const [from, to] = [classes.get(a), classes.get(b)];
    for (const [node, root] of classes) if (root === from) classes.set(node, to);
    return from !== to;
  };
  const congruent = (a, b) => {
    if (graph.arity(a) === 0 || graph.op(a) !== graph.op(b)) return false;
    const agree = (i, j) => same(graph.arg(a, i), graph.arg(b, j));
    if (graph.op(a) === Op.Eq && agree(0, 1) && agree(1, 0)) return true;
    return agree(0, 0) && (graph.arity(a) === 1 || agree(1, 1));
  };
  const holds = (a) => graph.op(a) === Op.Eq && same(graph.arg(a, 0), graph.arg(a, 1));
  for (const [a, b] of equations) merge(a, b);
  const step = (a) =>
    (holds(a) && merge(a, TRUE_NODE)) || graph.active.some((b) => congruent(a, b) && merge(a, b));
  while (graph.active.some(step));
  return { same, congruent };
}

test("under merges and backtracking, the classes are the congruence closure, and explanations suffice", () => {
  for (const seed of seeds(40)) {
    const { below, chance, pick } = seeded(seed);
    const trail = new Trail();
    const graph = new EGraph(trail, consequences);
    const values = () => graph.active.filter((node) => node > 1 && graph.op(node) !== Op.Eq);
    const equations: number[][] = [];
    const frames: number[] = [];
    for (let move = 0; move < 50; move++) {
      const term = graph.nodeCount + 1;
      if (values().length < 3 || chance(0.1)) graph.enter(graph.make(term, CONSTANT, [], 0));
      else if (chance(0.5)) {
        const op = pick([UNARY, BINARY, Op.Eq]);
        graph.enter(graph.make(term, op, [pick(values()), pick(values())].slice(op === UNARY ? 1 : 0), 0));
      } else if (chance(0.7)) {
        trail.push();
        frames.push(equations.length);
        const pair = [pick(values()), pick(values())];
        graph.equate(...pair, equations.push(pair) - 1);
      } else if (frames.length > 0) {
        const level = below(frames.length);
        trail.backtrack(level);
        equations.length = frames.splice(level)[0];
      }
      while (!graph.isSettled) graph.step();
      checkGraph(graph);

      const { same, congruent } = closure(graph, equations);
      const { active } = graph;
      const misplaced = active.filter((a) =>
        active.some((b) => (graph.root(a) === graph.root(b)) !== same(a, b)),
      );
      const representatives = (a) => active.filter((b) => congruent(a, b) && graph.isRepresentative(b));
      const misrepresented = active.filter((a) => graph.arity(a) > 0 && representatives(a).length !== 1);
      expect({ misplaced, misrepresented }).toEqual({ misplaced: [], misrepresented: [] });

      const node = pick(active);
      const causes = graph.forest
        .explain([node, graph.root(node)])
        .filter((cause, at) => at % 3 === 2 && cause >= 0);
      const cited = causes.map((cause) => equations[cause]);
      expect(closure(graph, cited).same(node, graph.root(node))).toBe(true);
    }
  }
});

// prettier-ignore
test.each([
  ["a root is active", (graph, { a, b }) => ([graph.roots[a], graph.roots[b]] = [b, a])],
  ["holds its value", (graph, { a }) => (graph.values[graph.root(a)] = TRUE_NODE)],
  ["stays in its class", (graph, { a, fa }) => (graph.forest.targets[a] = fa)],
  ["one tree", (graph, { a, b }) => (graph.forest.targets[a] = graph.forest.targets[b] = NO_NODE)],
  ["congruent nodes", (graph, { b }) => graph.enter(graph.make(9, UNARY, [b], 0))],
  ["lists its parents", (graph, { a }) => graph.parents(graph.root(a)).pop()],
  ["equal sides", (graph, { a, b }) => graph.enter(graph.make(9, Op.Eq, [a, b], 0))],
])("a damaged graph breaks the invariant: %s", (statement, damage) => {
  const graph = new EGraph(new Trail(), consequences);
  const [a, b] = [3, 4].map((term) => graph.make(term, CONSTANT, [], 0));
  const fa = graph.make(5, UNARY, [a], 0);
  for (const node of [a, b, fa]) graph.enter(node);
  graph.equate(a, b, 0);
  graph.step();
  checkGraph(graph);
  damage(graph, { a, b, fa });
  expect(() => checkGraph(graph)).toThrow(statement);
});
