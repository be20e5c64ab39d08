import { describe, expect, it } from "vitest";
import { FAMILIES } from "../../../bench/matching/families.js";
import { Recorder, replay } from "../../../bench/matching/trace.js";
import { createMatcher } from "../../../src/solver/matching/create.js";
import { MATCHER_NAMES, MAX_TRIGGER_SIZE } from "../../../src/solver/matching/matcher.js";
import { PlainGraph, application, ground, variable } from "./graph.js";

const [F, G] = [0, 1];
const [x, y] = [variable(0), variable(1)];
const nested = (depth, inner, wrap) => Array.from({ length: depth }).reduce(wrap, inner);

function setUp(name, poll = () => {}) {
  const graph = new PlainGraph();
  const matcher = createMatcher(name, graph, graph.trail, poll);
  graph.matchers.push(matcher);
  const node = (head, ...args) => graph.activate(graph.add(head, ...args));
  const watch = (variableCount, ...patterns) => matcher.enable(matcher.add({ patterns, variableCount }));
  const firstBindings = () => {
    const found = [];
    matcher.match((_, bindings) => found.push(bindings[0]));
    return found;
  };
  return { graph, matcher, node, watch, firstBindings, a: node(-1), b: node(-1) };
}

describe.each(MATCHER_NAMES)("%s", (name) => {
  it("finds what a merge makes possible, once, and again after backtracking", () => {
    const { graph, node, watch, firstBindings, a, b } = setUp(name);
    node(F, a);
    const gb = node(G, b);
    watch(1, application(F, application(G, x)));
    expect(firstBindings()).toEqual([]);
    for (const [winner, loser] of [
      [a, gb],
      [gb, a],
    ]) {
      graph.push();
      graph.merge(winner, loser);
      expect([firstBindings(), firstBindings()]).toEqual([[b], []]);
      graph.pop(1);
      expect(firstBindings()).toEqual([]);
    }
  });

  it("follows a ground subterm into another class", () => {
    const { graph, node, watch, firstBindings, a, b } = setUp(name);
    node(F, a, a);
    watch(1, application(F, x, ground(b)));
    expect(firstBindings()).toEqual([]);
    graph.merge(a, b);
    expect(firstBindings()).toEqual([a]);
  });

  it("binds the argument as written, and skips its congruent duplicate", () => {
    const { graph, node, watch, firstBindings, a, b } = setUp(name);
    node(F, b);
    node(F, a);
    graph.merge(a, b);
    watch(1, application(F, x));
    expect(firstBindings()).toEqual([b]);
  });

  it("takes the deepest trigger allowed, and refuses a deeper one", () => {
    const { graph, node, watch, firstBindings, a } = setUp(name);
    const deep = (depth) => nested(depth, x, (inner) => application(F, inner));
    graph.merge(a, node(F, a));
    watch(1, deep(MAX_TRIGGER_SIZE));
    expect(firstBindings()).toEqual([a]);
    expect(() => watch(1, deep(100_000))).toThrow("more than 200 applications");
  });

  it("takes a pattern with 20,000 variables", () => {
    const { node, watch, firstBindings, b } = setUp(name);
    const variables = Array.from({ length: 20_000 }, (_, i) => variable(i));
    node(F, ...variables.map(() => b));
    watch(variables.length, application(F, ...variables));
    expect(firstBindings()).toEqual([b]);
  });

  it("can be stopped within a search that would not end", () => {
    const { node, watch, firstBindings, a, b } = setUp(name, () => {
      throw new Error("out of time");
    });
    node(F, a);
    node(F, b);
    watch(60, ...Array.from({ length: 60 }, (_, i) => application(F, variable(i))));
    expect(firstBindings).toThrow("out of time");
  });
});

it("refuses a trigger whose variables are not as declared", () => {
  const { watch } = setUp("auto");
  expect(() => watch(2, application(F, x))).toThrow("must mention all of its variables");
  expect(() => watch(1, application(F, y))).toThrow("undeclared variable");
});

describe("the work, counted in polls", () => {
  function polls(name, family, size) {
    let count = 0;
    replay(FAMILIES[family].build(size), (graph, trail) => createMatcher(name, graph, trail, () => count++));
    return count;
  }

  it.each([
    ["relational", "non-linear", 1000],
    ["relational", "cyclic", 1000],
    ["auto", "non-linear", 1000],
    ["auto", "cyclic", 1000],
  ])("of %s on the %s family is linear where that of simplify is quadratic", (name, family, size) => {
    expect(polls("simplify", family, 2 * size)).toBeGreaterThan(3.8 * polls("simplify", family, size));
    expect(polls(name, family, 20 * size)).toBeLessThan(2.2 * polls(name, family, 10 * size));
  });

  it.each(["subtrigger", "flat", "relational", "auto"])("of %s does not double with each sibling", (name) => {
    expect(polls("simplify", "wide", 19)).toBeGreaterThan(1.9 * polls("simplify", "wide", 18));
    expect(polls(name, "wide", 100)).toBeLessThan(10);
  });
});

it("loses and repeats no match when auto changes algorithm within a scope", () => {
  const count = 100;
  const { graph, node, watch, firstBindings, a } = setUp("auto");
  const constants = Array.from({ length: count }, () => node(-1));
  const images = constants.map((c) => node(G, c));
  for (const c of constants) node(F, c, a);
  const pattern = application(F, x, application(G, x));
  for (let i = 0; i < 10; i++) watch(1, pattern);
  expect(firstBindings()).toEqual([]);
  for (const merged of [count, 1]) {
    graph.push();
    for (const image of images.slice(0, merged)) graph.merge(a, image);
    const expected = constants.slice(0, merged).flatMap((c) => Array(10).fill(c));
    expect(firstBindings().sort((p, q) => p - q)).toEqual(expected);
    graph.pop(1);
    expect(firstBindings()).toEqual([]);
  }
});

it("replays a recorded trace to the same number of matches", () => {
  const graph = new PlainGraph();
  const recorder = new Recorder(
    graph,
    graph.trail,
    createMatcher("simplify", graph, graph.trail, () => {}),
  );
  graph.matchers.push(recorder);
  const constants = [0, 1, 2].map(() => graph.add(-1));
  const images = constants.map((c) => graph.activate(graph.add(G, c)));
  graph.activate(graph.add(F, constants[0]));
  recorder.enable(recorder.add({ patterns: [application(F, application(G, x))], variableCount: 1 }));
  let matches = 0;
  for (const image of images) {
    graph.push();
    graph.merge(image, constants[0]);
    recorder.match(() => matches++);
    graph.pop(1);
    recorder.match(() => matches++);
  }
  expect(matches).toBe(3);
  expect(replay(recorder.trace(), (view, trail) => createMatcher("code-tree", view, trail, () => {}))).toBe(
    3,
  );
});
