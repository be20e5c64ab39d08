import { expect, test } from "vitest";
import { Deadline, SPENT } from "../../src/solver/deadline.js";

const spend = (deadline, work) => () => {
  for (let i = 0; i < work; i++) deadline.poll();
  return "done";
};

test("a budget ends just past its work, and leaves no limit behind", () => {
  const deadline = new Deadline();
  expect(deadline.within(10, spend(deadline, 10))).toBe("done");
  expect(deadline.within(10, spend(deadline, 500))).toBe(SPENT);
  expect(deadline.work).toBe(21);
  expect(spend(deadline, 500)()).toBe("done");
});

test("of nested budgets, the one that is spent ends", () => {
  const deadline = new Deadline();
  const nested = (outer, inner) =>
    deadline.within(outer, () => [deadline.within(inner, spend(deadline, 500))]);
  expect(nested(100, 10)).toEqual([SPENT]);
  expect(nested(10, 100)).toBe(SPENT);
});

test("the end of the time passes through a budget", () => {
  const deadline = new Deadline(0);
  expect(() => deadline.within(1000, spend(deadline, 500))).toThrow("timeout");
});
