import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Counterexample } from "../../src/certify/answers/counterexample.js";
import { repliesTo } from "../../src/certify/conversation/replies.js";
import { ownProver } from "../../src/certify/route/own-prover.js";
import { scheduleFor } from "../../src/certify/route/schedule.js";
import { answerOne } from "../../src/certify/single.js";
import { z3Dialect } from "../../src/certify/z3/dialect.js";
import { debug } from "../../src/solver/debug.js";
import { shippedRules } from "../support/checking.js";
import { conversationOn, findProof, replies, routeOn, textsOf } from "./support.js";

const fail = () => {
  throw new TypeError("planted");
};
const crashing = { name: "crashing", prove: fail };
const halfWriting = { name: "half-writing", prove: () => ({ answer: "unsat", writeProof: fail }) };
const inTurn = (...provers) => ({
  schedule: provers.map((prover) => ({ prover, share: 1 })),
  rules: shippedRules(),
});

it("a fault is loud in the tests", async () => {
  await expect(replies("(check-sat)", inTurn(crashing, ownProver))).rejects.toThrow("planted");
});

describe("for a user, a fault", () => {
  beforeEach(() => void (debug.faults = false));
  afterEach(() => void ((debug.faults = true), vi.restoreAllMocks()));

  it.each([crashing, halfWriting])("in the prover $name leaves the others their turns", async (prover) => {
    const { text, checkSat } = await answerOne(routeOn("(assert false)", inTurn(prover, ownProver)));
    expect([text, ...checkSat.notes]).toEqual([
      "unsat",
      expect.stringMatching(`^warning: ${prover.name}: .*planted`),
    ]);
  });

  it("in the only prover costs one answer", async () => {
    const once = { name: "once", prove: vi.fn(ownProver.prove).mockImplementationOnce(fail) };
    const script =
      "(assert false) (check-sat) (get-info :reason-unknown) (get-info :explanation) (check-sat)";
    expect(await replies(script, inTurn(once))).toEqual([
      "unknown",
      "(:reason-unknown incomplete)",
      expect.stringContaining("planted"),
      "unsat",
    ]);
  });

  it("in a question costs one reply", async () => {
    vi.spyOn(Counterexample, "of").mockImplementationOnce(fail);
    const script = "(check-sat) (get-model) (assert false) (check-sat)";
    expect(await replies(script)).toEqual(["sat", expect.stringMatching(/^\(error .*planted/), "unsat"]);
  });

  it("in the check that is implied at the end of the input costs one reply", async () => {
    const conversation = conversationOn("");
    vi.spyOn(conversation.route, "run").mockImplementation(fail);
    expect(await textsOf(repliesTo(conversation, true))).toEqual([
      expect.stringMatching(/^\(error .*planted/),
    ]);
  });

  it("in the first of several jobs leaves the answer to another", async () => {
    const options = { schedule: await scheduleFor({ jobs: 2 }), watcher: { watch: fail, tick() {} } };
    const query = "(declare-fun f (Int) Int) (assert (forall ((i Int)) (> (f i) 0))) (assert (< (f 1) 1))";
    const { text, checkSat } = await answerOne(routeOn(query, options));
    expect([text, ...checkSat.notes]).toEqual(["unsat", expect.stringMatching(/^warning: job 1: .*planted/)]);
  });

  it("in another job leaves the first one's ending", async () => {
    const weak = { watch: () => ({ answer: "unknown", cause: "gave up", reason: "weak" }), tick() {} };
    const schedule = await scheduleFor({ jobs: 2, set: { "no.such": 1 } });
    const { reason, checkSat } = await answerOne(routeOn("(assert false)", { schedule, watcher: weak }));
    expect([reason, ...checkSat.notes]).toEqual([
      "weak",
      expect.stringMatching(/^warning: job 2: .*no.such/),
    ]);
  });
});

it.each([
  ["timeout", "timeout"],
  ["out of memory", "memout"],
  ["gave up", "(incomplete quantifiers)"],
])("a verifier is told of the cause %s, whatever the words", async (cause, told) => {
  const prover = {
    name: "any",
    prove: () => ({ answer: "unknown", cause, reason: "resource limit, in other words" }),
  };
  const options = { ...inTurn(prover), dialect: z3Dialect("4.12.5") };
  expect(await replies("(check-sat) (get-info :reason-unknown)", options)).toEqual([
    "unknown",
    `(:reason-unknown "${told}")`,
  ]);
});

it.each([
  ["an escaped bar", "(declare-fun |\\|#a\\|\\|| () Bool)"],
  ["a comment of z3's", '#| " |#'],
  ["an exit with an argument", "(exit 0)"],
  ["a quoted command", "(|exit|)"],
])("on a pipe, %s gets its error, and the next command its reply", (_, command) => {
  expect(findProof(["-"], `${command} (check-sat)`).stdout).toMatch(/^\(error .*\nsat\n$/);
});
