// The bounds that hold in every one of some cases.
import type { Term } from "../../../checker/kernel/terms.js";
import { heuristics } from "../../heuristics.js";
import { type Bound, inequality } from "../bound.js";
import { add, neg, type Rational } from "../rational.js";
import { SumBuilder, type Sums } from "../sums.js";
import { comparePoints, leavesOf, type Point, type Variable } from "../variable.js";

/** `variable <= limit` or `variable >= limit`, and for each case the bounds that add up to as much. */
export interface CommonBound {
  readonly formula: Term;
  readonly reasons: readonly (readonly Bound[])[];
}

/** The excess of the `bounds` is that of some sum over this point. */
interface Limit extends Point {
  readonly bounds: readonly Bound[];
}

/** A leaf, or `null` for the number 0. */
type Vertex = Variable | null;

/** `from - to` is at most the limit. */
interface Edge extends Limit {
  readonly from: Vertex;
  readonly to: Vertex;
}

/**
 * The bounds on sums that each case bounds, and on differences that each case bounds through a chain of differences.
 * With a `subject`, only those on sums that hold it.
 */
export function commonBounds(
  sums: Sums,
  cases: readonly (readonly Bound[])[],
  subject?: Variable,
): CommonBound[] {
  const limits = cases.map((bounds) => {
    const own = new Limits();
    for (const bound of bounds) own.offer(bound.variable, bound.isUpper, limitOf(bound));
    return own;
  });
  const graphs = cases.map((bounds) => bounds.flatMap(edgeOf));
  const vertices = graphs.map((edges) => new Set(edges.flatMap(({ from, to }) => [from, to])));
  const shared = [...vertices[0]]
    .filter((vertex) => vertices.every((own) => own.has(vertex)))
    .sort((a, b) => (b?.term ?? 0) - (a?.term ?? 0))
    .slice(0, heuristics.preprocess.sharedLeaves);
  graphs.forEach((edges, i) => {
    for (const from of edges.length > 1 ? shared : []) {
      for (const [to, path] of shortestPaths(edges, from)) {
        if (to === from || !shared.includes(to) || path.bounds.length < 2) continue;
        const difference = new SumBuilder();
        if (from) difference.addVariable(from, 1);
        if (to) difference.addVariable(to, -1);
        const { variable, scale } = sums.normalize(difference.build());
        limits[i].offer(variable, scale === 1, path);
      }
    }
  });

  return limits[0].sides().flatMap(([variable, isUpper]) => {
    const own = limits.map((each) => each.get(variable, isUpper));
    const { variables } = leavesOf(variable);
    if (variables.length === 0 || (subject && !variables.includes(subject))) return [];
    if (!own.every((limit) => limit !== undefined)) return [];
    const weakest = own.reduce((a, b) => (comparePoints(a, b) >= 0 ? a : b));
    const limit = isUpper ? weakest : { value: neg(weakest.value), delta: neg(weakest.delta) };
    return [
      { formula: inequality(sums, variable, isUpper, limit), reasons: own.map(({ bounds }) => bounds) },
    ];
  });
}

/** The tightest upper limits on variables, and on their negations. */
class Limits {
  private readonly known = [new Map<Variable, Limit>(), new Map<Variable, Limit>()];

  get(variable: Variable, isUpper: boolean): Limit | undefined {
    return this.known[Number(isUpper)].get(variable);
  }

  offer(variable: Variable, isUpper: boolean, limit: Limit): void {
    const old = this.get(variable, isUpper);
    if (!old || comparePoints(limit, old) < 0) this.known[Number(isUpper)].set(variable, limit);
  }

  sides(): [Variable, boolean][] {
    return this.known.flatMap((own, side) =>
      [...own.keys()].map((variable): [Variable, boolean] => [variable, side === 1]),
    );
  }
}

function limitOf(bound: Bound): Limit {
  const turned = (number: Rational): Rational => (bound.isUpper ? number : neg(number));
  return { value: turned(bound.value), delta: turned(bound.delta), bounds: [bound] };
}

function edgeOf(bound: Bound): Edge[] {
  const { variables, coefficients } = leavesOf(bound.variable);
  if (variables.length > 2 || coefficients[0] !== 1 || (coefficients[1] ?? -1) !== -1) return [];
  const [first, second = null] = variables;
  return [{ ...limitOf(bound), from: bound.isUpper ? first : second, to: bound.isUpper ? second : first }];
}

/** Bellman and Ford's algorithm. The bound on the length of a path also ends it on a negative cycle. */
function shortestPaths(edges: readonly Edge[], source: Vertex): Map<Vertex, Limit> {
  const paths = new Map<Vertex, Limit>([[source, { value: 0, delta: 0, bounds: [] }]]);
  for (let round = 0, isChanged = true; isChanged && round < edges.length; round++) {
    isChanged = false;
    for (const edge of edges) {
      const [start, old] = [paths.get(edge.from), paths.get(edge.to)];
      if (!start || edge.to === source || start.bounds.length >= edges.length) continue;
      const end = { value: add(start.value, edge.value), delta: start.delta || edge.delta };
      if (old && comparePoints(old, end) <= 0) continue;
      paths.set(edge.to, { ...end, bounds: [...start.bounds, ...edge.bounds] });
      isChanged = true;
    }
  }
  return paths;
}
