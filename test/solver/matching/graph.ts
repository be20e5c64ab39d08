import { Trail } from "../../../src/solver/backtrack/trail.js";

/** A slow and plain E-graph, which tells its matchers of all that happens to it. */
export class PlainGraph {
  nodes = [];
  roots = [];
  active = new Set();
  matchers = [];
  scopes = [];
  trail = new Trail();

  root = (node) => this.roots[node];
  head = (node) => this.nodes[node].head;
  arg = (node, position) => this.nodes[node].args[position];

  /** Nodes outlive scopes, as in the solver. */
  add(head, ...args) {
    this.roots.push(this.nodes.length);
    this.nodes.push({ head, args });
    this.close();
    return this.nodes.length - 1;
  }

  activate(node) {
    this.active.add(node);
    for (const matcher of this.matchers) matcher.activate(node);
    return node;
  }

  merge(winner, loser) {
    this.union(winner, loser);
    this.close();
  }

  push() {
    this.scopes.push({ roots: [...this.roots], active: new Set(this.active) });
    this.trail.push();
  }

  pop(count) {
    const [{ roots, active }] = this.scopes.splice(-count);
    this.roots = this.nodes.map((_, node) => roots[node] ?? node);
    this.active = active;
    this.trail.backtrack(this.scopes.length);
    this.close();
  }

  union(a, b) {
    const [winner, loser] = [this.root(a), this.root(b)];
    if (winner === loser) return false;
    this.roots = this.roots.map((root) => (root === loser ? winner : root));
    for (const matcher of this.matchers) matcher.merged(loser);
    return true;
  }

  close() {
    for (let changed = true; changed;) {
      changed = false;
      const seen = new Map();
      this.nodes.forEach(({ head, args }, node) => {
        if (head < 0) return;
        const signature = `${head} ${args.map(this.root)}`;
        if (seen.has(signature)) changed = this.union(seen.get(signature), node) || changed;
        else seen.set(signature, node);
      });
    }
  }
}

export const variable = (index) => ({ kind: "variable", index });
export const ground = (node) => ({ kind: "ground", node });
export const application = (head, ...args) => ({ kind: "application", head, args });
