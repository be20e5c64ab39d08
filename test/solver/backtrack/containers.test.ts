import { expect, test } from "vitest";
import { TrailedNumber, TrailedStack } from "../../../src/solver/backtrack/containers.js";
import { Trail } from "../../../src/solver/backtrack/trail.js";
import { seeded, seeds } from "../../support/random.js";

test.each(seeds(5))("containers go back to what copies of them were (seed %i)", (seed) => {
  const random = seeded(seed);
  const trail = new Trail();
  const popped = [];
  const stack = new TrailedStack(trail, (item) => popped.push(item));
  const number = new TrailedNumber(trail);
  const copies = [];
  for (let step = 0; step < 500; step++) {
    if (random.chance(0.3)) stack.push(step);
    else if (random.chance(0.4)) number.value = step;
    else if (copies.length === 0 || random.chance(0.7)) {
      copies.push({ items: [...stack.items], value: number.value });
      trail.push();
    } else {
      const level = random.pick([...copies.keys()]);
      const [copy] = copies.splice(level);
      const lost = stack.items.slice(copy.items.length).reverse();
      trail.backtrack(level);
      expect({ items: stack.items, value: number.value }).toEqual(copy);
      expect(popped.splice(0)).toEqual(lost);
    }
  }
});
