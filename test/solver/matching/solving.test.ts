import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { MATCHER_NAMES } from "../../../src/solver/matching/matcher.js";
import { checkText } from "../../support/checking.js";
import { root } from "../../support/needs.js";

const QUERY = `
(declare-sort U 0)
(declare-fun less (U U) Bool) (declare-fun f (U U) U) (declare-fun g (U) U)
(declare-const a U) (declare-const b U) (declare-const c U)
(assert (forall ((x U) (y U) (z U))
  (! (=> (less x y) (less y z) (less x z)) :pattern ((less x y) (less y z)))))
(assert (forall ((x U)) (! (less x (f x (g x))) :pattern ((f x (g x))))))
(assert (= b (g a)))
(assert (less (f a b) c))
(assert (not (less a c)))
(check-sat)`;

const findProof = (...flags) =>
  spawnSync(process.execPath, [join(root, "bin/find-proof.js"), "-", ...flags], {
    input: QUERY,
    encoding: "utf8",
  });

it.each(MATCHER_NAMES)("find-proof --matcher %s certifies a query with a multi-pattern", async (name) => {
  const { stdout, stderr } = findProof("--matcher", name, "--proof", "-", "--stats");
  const [answer, statistics] = stderr.split("\n");
  expect(answer).toBe("unsat");
  expect(JSON.parse(statistics).matches).toBeGreaterThanOrEqual(2);
  expect((await checkText(QUERY, stdout)).word).toBe("valid");
});

it("lists the matchers when given an unknown one", () => {
  const { status, stderr } = findProof("--matcher", "fastest");
  expect(status).toBe(2);
  expect(stderr).toContain(MATCHER_NAMES.join(", "));
});
