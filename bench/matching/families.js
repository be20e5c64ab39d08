// Growing E-graphs on which the algorithms differ asymptotically. Each is a trace with one `match`.
import { ACTIVATE, ADD, ENABLE, MATCH } from "./events.js";

const variable = (index) => ({ kind: "variable", index });
const application = (head, ...args) => ({ kind: "application", head, args });
const range = (length) => Array.from({ length }, (_, i) => i);
const [F, G] = [0, 1];

class Builder {
  heads = [];
  argStarts = [];
  args = [];
  events = [];

  node(head, ...args) {
    this.argStarts.push(this.args.length);
    this.args.push(...args);
    this.events.push(ACTIVATE, this.heads.length);
    return this.heads.push(head) - 1;
  }

  constants(count) {
    return range(count).map(() => this.node(-1));
  }

  /** Puts the nodes in one class, and returns its root. */
  equate(nodes) {
    for (const node of nodes) this.events.push(node, nodes[0]);
    return nodes[0];
  }

  trace(pattern, variableCount) {
    this.events.push(ADD, 0, ENABLE, 0, MATCH, 0);
    const [heads, argStarts, args, events] = [this.heads, this.argStarts, this.args, this.events].map(
      (numbers) => new Int32Array(numbers),
    );
    return { triggers: [{ patterns: [pattern], variableCount }], heads, argStarts, args, events };
  }
}

const SIZES = [100, 300, 1000, 3000, 10_000, 30_000];

export const FAMILIES = {
  linear: {
    pattern: "f(x, g(y))",
    sizes: SIZES,
    /** n terms f(ci, g(ci)), none equal to another: n matches, and nothing to prune. */
    build(n) {
      const graph = new Builder();
      for (const c of graph.constants(n)) graph.node(F, c, graph.node(G, c));
      return graph.trace(application(F, variable(0), application(G, variable(1))), 2);
    },
  },
  "non-linear": {
    pattern: "f(x, g(x))",
    sizes: SIZES,
    /** The same terms, with all g(ci) equal: n matches among n² pairs. */
    build(n) {
      const graph = new Builder();
      const constants = graph.constants(n);
      const inner = graph.equate(constants.map((c) => graph.node(G, c)));
      for (const c of constants) graph.node(F, c, inner);
      return graph.trace(application(F, variable(0), application(G, variable(0))), 1);
    },
  },
  cyclic: {
    pattern: "f(g(x, y), g(x, z))",
    sizes: SIZES,
    /** One term f(A, B), where class A holds every g(ci, a) and B every g(ci, b): n matches among n² pairs. */
    build(n) {
      const graph = new Builder();
      const constants = graph.constants(n);
      const classOf = (other) => graph.equate(constants.map((c) => graph.node(G, c, other)));
      graph.node(F, ...graph.constants(2).map(classOf));
      const [x, y, z] = range(3).map(variable);
      return graph.trace(application(F, application(G, x, y), application(G, x, z)), 3);
    },
  },
  wide: {
    pattern: "f(g1(x1), ..., gn(xn))",
    sizes: [4, 8, 12, 16, 20, 24],
    /** Each argument but the last has two matches. gn has an application, but in another class. */
    build(n) {
      const graph = new Builder();
      const [a, b] = graph.constants(2);
      const classes = range(n).map((i) => graph.equate([graph.node(G + i, a), graph.node(G + i, b)]));
      graph.node(F, ...classes.slice(0, -1), a);
      return graph.trace(application(F, ...range(n).map((i) => application(G + i, variable(i)))), n);
    },
  },
};
