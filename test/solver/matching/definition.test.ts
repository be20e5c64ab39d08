import { describe, expect, it } from "vitest";
import { createMatcher } from "../../../src/solver/matching/create.js";
import { MATCHER_NAMES } from "../../../src/solver/matching/matcher.js";
import { seeded, seeds } from "../../support/random.js";
import { PlainGraph, application, ground, variable } from "./graph.js";

const ARITIES = [1, 2, 2, 1, 3];
const SEEDS = seeds(150);

/** The definition of E-matching: tries every class that is some active node's argument for every variable. */
class Definition {
  constructor(graph) {
    this.graph = graph;
    this.classes = [...new Set([...graph.active].flatMap((node) => graph.nodes[node].args.map(graph.root)))];
    this.bySignature = new Map();
    for (const node of graph.active) {
      const { head, args } = graph.nodes[node];
      this.bySignature.set(`${head} ${args.map(graph.root)}`, graph.root(node));
    }
  }

  /** The class of the pattern's instance, if every application in it is congruent to an active node. */
  classOf(pattern, values) {
    if (pattern.kind === "variable") return values[pattern.index];
    if (pattern.kind === "ground") return this.graph.root(pattern.node);
    const args = pattern.args.map((arg) => this.classOf(arg, values));
    return args.includes(undefined) ? undefined : this.bySignature.get(`${pattern.head} ${args}`);
  }

  matches(trigger, values = []) {
    if (values.length < trigger.variableCount) {
      return this.classes.flatMap((root) => this.matches(trigger, [...values, root]));
    }
    return trigger.patterns.every((top) => this.classOf(top, values) !== undefined) ? [values] : [];
  }
}

function randomTrigger(random, graph, heads) {
  const indices = new Map();
  const names = random.between(1, 3);
  const randomApplication = (depth) => {
    const head = random.below(heads);
    return application(head, ...Array.from({ length: ARITIES[head] }, () => randomPattern(depth - 1)));
  };
  const randomPattern = (depth) => {
    if (depth > 0 && random.chance(0.4)) return randomApplication(depth);
    if (random.chance(0.2)) return ground(random.below(graph.nodes.length));
    const name = random.below(names);
    if (!indices.has(name)) indices.set(name, indices.size);
    return variable(indices.get(name));
  };
  const length = random.pick([1, 1, 1, 2, 2, 3]);
  const patterns = Array.from({ length }, () => randomApplication(random.between(1, length > 1 ? 2 : 4)));
  return { patterns, variableCount: indices.size };
}

/** Plays a random history to all matchers, and returns how many matches each had to report. */
function play(seed) {
  const random = seeded(seed);
  const graph = new PlainGraph();
  graph.matchers = MATCHER_NAMES.map((name) => createMatcher(name, graph, graph.trail, () => {}));
  const heads = random.between(2, ARITIES.length);
  const constants = random.between(2, 5);
  for (let i = 0; i < constants; i++) graph.add(-1);
  const anyNode = () => random.below(random.chance(0.5) ? constants : graph.nodes.length);
  const addApplication = () => {
    const head = random.below(heads);
    const node = graph.add(head, ...Array.from({ length: ARITIES[head] }, anyNode));
    if (random.chance(0.8)) graph.activate(node);
  };
  for (let i = random.below(15); i > 0; i--) addApplication();
  const triggers = [];
  let state = { enabled: [], reported: [] };
  const scopes = [];
  let total = 0;

  const compare = () => {
    const definition = new Definition(graph);
    const key = ([trigger, ...nodes]) => `${trigger}: ${nodes.map(graph.root)}`;
    const known = new Set(state.reported.map(key));
    const expected = [...new Set(state.enabled)]
      .flatMap((id) => definition.matches(triggers[id]).map((values) => [id, ...values]))
      .filter((match) => !known.has(key(match)));
    graph.matchers.forEach((matcher, i) => {
      const found = [];
      matcher.match((id, bindings, tops) => {
        const values = [...bindings.subarray(0, triggers[id].variableCount)].map(graph.root);
        const areTops = triggers[id].patterns.every(
          (top, k) =>
            graph.active.has(tops[k]) &&
            graph.head(tops[k]) === top.head &&
            top.args.every((arg, j) => definition.classOf(arg, values) === graph.root(graph.arg(tops[k], j))),
        );
        found.push(areTops ? key([id, ...values]) : "wrong tops");
      });
      expect(found.sort(), `${MATCHER_NAMES[i]}, seed ${seed}`).toEqual(expected.map(key).sort());
    });
    state.reported.push(...expected);
    total += expected.length;
  };

  for (let step = 0; step < 150; step++) {
    const choice = random.below(100);
    if (choice < 25 && graph.nodes.length < 30) addApplication();
    else if (choice < 40) graph.activate(random.below(graph.nodes.length));
    else if (choice < 53) {
      if (scopes.length > 0 || random.chance(0.3)) graph.merge(anyNode(), anyNode());
    } else if (choice < 66) {
      if (triggers.length < 8) {
        triggers.push(randomTrigger(random, graph, heads));
        for (const matcher of graph.matchers) matcher.add(triggers.at(-1));
      }
      const id = random.below(triggers.length);
      state.enabled.push(id);
      for (const matcher of graph.matchers) matcher.enable(id);
    } else if (choice < 74) {
      scopes.push({ enabled: [...state.enabled], reported: [...state.reported] });
      graph.push();
    } else if (choice < 79 && scopes.length > 0) {
      const count = random.between(1, Math.min(2, scopes.length));
      [state] = scopes.splice(-count);
      graph.pop(count);
    } else compare();
  }
  return total;
}

describe("every matcher", () => {
  it("reports exactly the new matches of the definition, under merges and backtracking", () => {
    let matches = 0;
    for (const seed of SEEDS) matches += play(seed);
    expect(matches).toBeGreaterThan(10 * SEEDS.length);
  });
});
