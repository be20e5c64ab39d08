import { expect, test } from "vitest";
import { checkText } from "../../support/checking.js";
import { seeded } from "../../support/random.js";
import { outcome } from "../../support/solving.js";

// A unit is 0, a variable's number, or its negative.
const write = (unit) => (unit === 0 ? "0" : unit > 0 ? `x${unit}` : `(- x${-unit})`);
const numeral = (n) => (n < 0 ? `(- ${-n})` : `${n}`);

/** Closes inequalities `a + b <= c` under the calculus, and gives the steps to `false` if it gets there. */
function saturate(given) {
  const best = new Map();
  const steps = [];
  const queue = given.map(([a, b, c], i) => [a, b, c, `given${i}`]);
  for (const [a, b, c, proof] of queue) {
    if (best.get(`${a} ${b}`)?.c <= c) continue;
    if (a === -b && c < 0) return [...steps, `(final (utvpi_absurd ${proof}))`];
    const name = `step${steps.length}`;
    steps.push(`(let ${name} ${proof})`);
    best.set(`${a} ${b}`, { a, b, c, name });
    queue.push([b, a, c, `(utvpi_swap ${name})`]);
    if (a === b) queue.push([a, 0, Math.floor(c / 2), `(utvpi_tighten ${name})`]);
    for (const other of best.values()) {
      if (a > 0 && other.a === -a)
        queue.push([b, other.b, c + other.c, `(utvpi_trans ${name} ${other.name})`]);
      if (a < 0 && other.a === -a)
        queue.push([other.b, b, c + other.c, `(utvpi_trans ${other.name} ${name})`]);
    }
  }
  return undefined;
}

test("the calculus refutes just the systems that have no integer solution", () => {
  const random = seeded(7);
  const declarations = [1, 2, 3].map((i) => `(declare-const x${i} Int)`).join("");
  const seen = new Set();
  for (let round = 0; round < 150; round++) {
    const given = Array.from({ length: random.between(2, 4) }).flatMap(() => {
      const [a, b, c] = [random.pick([1, 2, 3, -1, -2, -3]), random.between(-3, 3), random.between(-1, 2)];
      const opposite = [-a, 0 - b, random.pick([0, 0, 1]) - c];
      return [[a, b, c], opposite];
    });
    const atoms = given.map(([a, b, c]) => `(assert (<= (+ ${write(a)} ${write(b)}) ${numeral(c)}))`);
    const query = `${declarations} ${atoms.join("")} (assert true) (check-sat)`;
    const steps = saturate(given);
    expect(outcome(query), query).toBe(steps ? "certified" : "sat");
    seen.add(steps === undefined ? "sat" : steps.some((step) => step.includes("tighten")));
    if (steps === undefined) continue;
    const conjuncts = given.map(
      (_, i) => `(let given${i} (elim_and1 rest${i})) (let rest${i + 1} (elim_and2 rest${i}))`,
    );
    const proof = ["(initial id query) (let rest0 initial)", ...conjuncts, ...steps].join("\n");
    expect(checkText(query, proof), query).toMatchObject({ word: "valid" });
  }
  expect(seen.size).toBe(3);
});
