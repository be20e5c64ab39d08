import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { repliesToFile } from "../../src/certify/conversation/file.js";
import { checkText } from "../support/checking.js";
import { conversationOn, replies, textsOf } from "./support.js";

const sample = (name) => readFileSync(join(import.meta.dirname, "conversations", `${name}.smt2`), "utf8");
const answers = (text, options?) => repliesToFile(conversationOn(text, options));
const MODEL = "(\n  (define-fun x () Int 4)\n)";

it.each([
  ["abstract-value-asked-back", ["sat", "((j (as @Job_0 Job)))", "(((cost (as @Job_0 Job)) 12))"]],
  ["backend-boogie-rlimit", ["unsat", expect.stringMatching(/^\(:rlimit \d+\)$/), '(:name "find-proof")']],
  ["backend-required-options", Array(4).fill("success")],
])("the conversation %s gets its replies", async (name, expected) => {
  expect(await replies(sample(name))).toEqual(expected);
});

describe("a file", () => {
  it.each([
    [
      "with one check has its answer first",
      sample("get-model-in-a-file"),
      ["sat", '"hello"', MODEL, "((x 4))"],
    ],
    [
      "with several has all answered",
      sample("several-checks-in-a-file"),
      ["sat", MODEL, "((x 4)\n ((+ x 1) 5))", "unsat"],
    ],
    ["may ask what we do not know", "(get-news (a)) (assert false) (check-sat)", ["unsat", "unsupported"]],
    ["with several keeps its order", '(echo "a") (check-sat) (check-sat)', ['"a"', "sat", "sat"]],
    ["with none is answered at its end", "(set-option :odd 1) (assert false) ; done", ["unsat"]],
    ["with none ends at exit too", "(exit) (assert false) (check-sat)", ["sat"]],
    ["ends at exit", "(check-sat) (exit) (check-sat) )", ["sat"]],
    [
      "may ask in vain",
      "(get-model) (assert false) (check-sat) (assert y)",
      ["unsat", ...Array(2).fill(expect.stringContaining("(error"))],
    ],
  ])("%s", async (_, text, expected) => expect(await textsOf(answers(text))).toEqual(expected));

  it("gets only the chosen answer", async () => {
    expect(await textsOf(answers(sample("several-checks-in-a-file"), { check: 2 }))).toEqual(["unsat"]);
  });

  it.each([
    ["", "empty"],
    ["(assert y) (check-sat)", "unknown name"],
    ["(assert false) (check-sat) (get-model", "the file ends"],
    ["(assert false) (check-sat) (frobnicate)", "unknown command"],
    ["(assert false) (get-value (#z)) (check-sat)", "malformed"],
    ["; a\r(assert false) (check-sat) (exit)\n(check-sat)", "carriage return"],
  ])("%j is refused before any answer, as the checker refuses it", async (text, cause) => {
    await expect(answers(text).next()).rejects.toThrow(cause);
    expect(checkText(text, "").word).toBe("error");
  });

  it("gets no answer that an error bears on", async () => {
    const stream = answers("(check-sat) (assert y) (check-sat)");
    expect((await stream.next()).value.text).toBe("sat");
    await expect(stream.next()).rejects.toThrow("unknown name y");
  });

  it("is not read to its end once the time is up", async () => {
    const late = repliesToFile(conversationOn("(assert y)", { timeout: 1 }), {
      start: -1000,
    });
    expect((await late.next()).value).toEqual({ text: "unknown", reason: "timeout" });
  });
});
