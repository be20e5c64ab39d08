import { describe, expect, it } from "vitest";
import { commandsIn, isCheck } from "../../src/certify/commands.js";
import { Remainder } from "../../src/certify/route/remainder.js";
import { Verifier } from "../../src/certify/route/verifier.js";
import { Deadline } from "../../src/solver/deadline.js";
import { shippedRules, source } from "../support/checking.js";

const commandsOf = (text) => [...commandsIn(source("script.smt2", text))].filter(({ name }) => name !== "");
/** A scope so long that it pays to start again after it. */
const SPENT = `(push)(assert ${" ".repeat(300_000)} false)(check-sat)(pop)`;

function remainderOf(text) {
  const remainder = new Remainder();
  for (const command of commandsOf(text)) remainder.note(command);
  return remainder.take()?.join("");
}

describe("the remainder of a conversation", () => {
  it("is what no pop or reset has taken back", () => {
    const open = "(declare-const p Bool)(push 1)(assert p)";
    expect(remainderOf(`(push)(assert false)(reset)${open}(set-option :timeout 5)${SPENT}`)).toBe(open);
  });

  it("is not worth reading while it is most of the whole", () => {
    expect(remainderOf("(assert true)(push)(assert false)(pop)")).toBeUndefined();
    expect(remainderOf(`(assert ${" ".repeat(300_000)} true)${SPENT}`)).toBeUndefined();
  });

  it.each([
    "(push 2)(pop 1)",
    "(push)(push)(pop 2)",
    "(push)(pop 0)",
    "(set-option :global-decls true)",
    "(reset-assertions)",
    "(push)(set-logic QF_LRA)(pop)",
    "(push)(declare-const m (-> Int Int))(pop)",
    "(check-sat-assuming ((forall ((m (-> Int Int))) false)))",
    "(check-sat-assuming ((! true :named t)))",
  ])("is not followed past %s", (unusual) => {
    expect(remainderOf(unusual + SPENT)).toBeUndefined();
  });
});

it("a checker that takes over has the same assertions, and the same numbers for checks", () => {
  const verifier = new Verifier(shippedRules(), "script.smt2");
  const first = verifier.transcript;
  const script = `(declare-const p Bool)(assert p)${SPENT}(push)(assert (not p))(check-sat)(pop)(push)(assert p)(check-sat)`;
  const proof = "(premises 1 2) (initial id query) (final (res (elim_and1 initial) (elim_and2 initial)))";
  const accepted = [];
  for (const command of commandsOf(script)) {
    verifier.accepted(command);
    if (isCheck(command))
      accepted.push(verifier.objection(accepted.length + 1, [proof], "valid", new Deadline()) === undefined);
  }
  expect(verifier.transcript).not.toBe(first);
  expect(accepted).toEqual([false, true, false]);
});
