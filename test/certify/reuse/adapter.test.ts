import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Adapter } from "../../../src/certify/reuse/adapter.js";
import { shippedRules } from "../../support/checking.js";
import { scratch } from "../../support/command.js";
import { solveText } from "../../support/solving.js";
import { routeOn } from "../support.js";

/** How the proof of `before` comes to serve for `after`, by the checker's verdict. */
async function reuse(before, after, proof = solveText(before, { proof: true }).proof, transcript = before) {
  const { folder } = scratch({ "transcript.smt2": `${transcript} (check-sat)`, "1.pf": proof });
  const route = routeOn(`${after} (check-sat)`, { rules: shippedRules() });
  for (let command; route.ledger.checks === 0 && (command = route.ledger.next());) route.follow(command);
  const schedule = new Adapter(shippedRules()).schedule(join(folder, "1.pf"));
  const { prover, hasFaulted } = await route.answer({}, schedule);
  expect(hasFaulted).toBe(false);
  return prover ? ["renamed", "rebuilt"][schedule.findIndex((turn) => turn.prover === prover)] : "not reused";
}

/** A query in Boogie's manner. */
function condition({
  x = "x@@1",
  height = 1,
  tags = ["red", "blue"],
  before = "",
  step = 1,
  label = 3,
} = {}) {
  return `(declare-sort U 0) (declare-fun Ctor (U) Int) (declare-fun pair (U U) U) (declare-const context Int)
    (declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-fun p (Int Int) Bool) (declare-fun flow (Int) Int)
    ${tags.map((tag) => `(declare-const ${tag} U)`).join(" ")} ${before}
    (assert (and ${tags.map((tag, i) => `(= (Ctor ${tag}) ${i})`).join(" ")}
      (forall ((a U) (b U)) (! (= (Ctor (pair a b)) ${tags.length}) :pattern ((pair a b))))))
    (assert (distinct ${tags.join(" ")}))
    (assert (=> (<= ${height} context)
      (forall ((i Int)) (! (or (= ${height} context) (= (f i) (+ i ${step}))) :qid f.${label} :pattern ((f i))))))
    (assert (forall ((i Int)) (! (exists ((j Int)) (and (p i j) (> j (f i)))) :pattern ((g i)))))
    (declare-const ${x} Int) (declare-const %lbl%@${label} Bool)
    (assert (not (=> (and (= ${height + 1} context) (= (flow 0) ${label}) (= (g ${x}) 0))
      (! (or %lbl%@${label} (and (not (= red blue)) (not (= (pair red blue) red))
        (forall ((k Int)) (=> (> k (f ${x})) (> k (+ ${x} 1))))
        (exists ((k Int)) (and (p ${x} k) (> k (+ ${x} 1)))))) :lblneg @${label}))))`;
}

const UNRELATED = "(declare-fun h (Int) Int) (assert (forall ((i Int)) (> (h i) i)))";

describe("a proof is reused", () => {
  it.each([
    ["its premises have moved", { before: UNRELATED }, "renamed"],
    ["a temporary is renumbered", { x: "|x@@12|", before: "(declare-const x@@1 Bool)" }, "renamed"],
    ["a temporary has lost its number", { x: "x" }, "renamed"],
    ["the labels and the flow of control are renumbered", { label: 70 }, "renamed"],
    ["the heights of functions have changed", { height: 4 }, "rebuilt"],
    [
      "there are more constants, and their tags have shifted",
      { tags: ["green", "blue", "grey", "red"] },
      "rebuilt",
    ],
    [
      "all that at once",
      { before: UNRELATED, x: "x@@5", label: 9, height: 0, tags: ["blue", "tan", "red"] },
      "rebuilt",
    ],
  ])("when %s", async (_, edit, way) => {
    expect(await reuse(condition(), condition(edit))).toBe(way);
  });

  it("when constants that it does not need are gone", async () => {
    expect(await reuse(condition({ tags: ["green", "red", "grey", "blue"] }), condition())).toBe("rebuilt");
  });

  it("when two symbols have swapped their numbers, and only the goal tells which is which", async () => {
    const query = (
      rising,
      falling,
    ) => `(declare-fun $s1 (Int) Int) (declare-fun $s2 (Int) Int) (declare-fun $s3 (Int) Int)
      (assert (forall ((i Int)) (> ($s1 i) i))) (assert (forall ((i Int)) (> ($s2 i) i)))
      (assert (forall ((i Int)) (> ($s3 i) i))) (assert (< (${rising} (${falling} 0)) 0))`;
    expect(await reuse(query("$s1", "$s2"), query("$s3", "$s1"))).toBe("renamed");
  });

  it("with instances at the terms of theories", async () => {
    const query = (height) => `(declare-datatype List ((nil) (cons (head (_ BitVec 4)) (tail List))))
      (declare-fun q (List (Array Int Real)) Bool) (declare-const context Int) (assert (= context ${height}))
      (assert (=> (>= context ${height}) (forall ((l List) (a (Array Int Real))) (q l a))))
      (assert (not (q (cons #x3 nil) ((as const (Array Int Real)) 0.5))))`;
    expect(await reuse(query(1), query(2))).toBe("rebuilt");
  });

  it("if it was written by hand, with no list of premises and a witness of its own", async () => {
    const query = (height, before = "") => `(declare-fun q (Int Int) Bool) ${before}
      (assert (not (forall ((i Int)) (q ${height} i)))) (assert (not (exists ((i Int)) (not (q ${height} i)))))`;
    const proof = `(initial id query) (witness k all (forall ((i Int)) (q 1 i)))
      (final (elim_not (elim_and1 initial) (mp all (elim_notnot (inst_not_exists k (elim_and2 initial))))))`;
    expect(await reuse(query(1), query(1, UNRELATED), proof)).toBe("renamed");
    expect(await reuse(query(1), query(2, UNRELATED), proof)).toBe("rebuilt");
  });
});

describe("nothing is reused", () => {
  it("if the edit has made the check fail", async () => {
    expect(await reuse(condition(), condition({ step: 0 }))).toBe("not reused");
  });

  it("if the check needs an instance that the proof lacks", async () => {
    const query = (depth) => `(declare-fun q (Int) Bool) (assert (q 0)) (assert (not (q ${depth})))
      (assert (forall ((i Int)) (! (=> (q i) (q (+ i 1))) :pattern ((q i)))))`;
    expect(await reuse(query(2), query(3))).toBe("not reused");
  });

  it.each([
    ["a proof that is cut off", "(premises 1 2) (initial id", undefined],
    ["a proof of premises that are not there", "(premises 99)", undefined],
    ["a transcript that is ill-formed", undefined, "(assert unknown)"],
    ["a transcript that ends too soon", undefined, "(exit)"],
  ])("from %s", async (_, proof, transcript) => {
    expect(await reuse(condition(), condition({ height: 2 }), proof, transcript)).toBe("not reused");
  });
});
