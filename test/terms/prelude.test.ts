import { describe, expect, it } from "vitest";
import { repliesTo } from "../../src/certify/conversation/replies.js";
import { conversationOn, replies, textsOf } from "../certify/support.js";
import { shippedRules } from "../support/checking.js";
import { seeded, seeds } from "../support/random.js";

const PRELUDE = [
  "(declare-sort U 0)",
  "(declare-datatype D ((none) (some (value Int))))",
  "(declare-fun f (Int) Int)",
  "(define-fun twice ((x Int)) Int (+ x x))",
  "(assert (! (> (f 0) 0) :named positive))",
  "(declare-const\n  c Int)",
  "(assert (= c (twice (f 0))))",
];

const OTHERS = [
  "(declare-const c Bool)",
  "(declare-fun f (U) U)",
  "(assert (< c 2))",
  "(assert (not positive))",
  "(assert (= (some 1) none))",
  "(assert (= 1 0.5 (/ 1 2)))",
  "(set-logic QF_LRA)",
  "(set-option :global-declarations true)",
  "(set-option :print-success true)",
  "(push 1)",
  "(pop 1)",
  "(reset)",
  "(reset 1)",
  "(reset-assertions)",
  "(get-assertions)",
  "(check-sat)",
];

describe("a prelude that comes again after a reset", () => {
  it("is not read again", async () => {
    const termsAfter = async (rounds) => {
      const conversation = conversationOn(`${PRELUDE.join(" ")} (reset) `.repeat(rounds));
      await textsOf(repliesTo(conversation));
      return conversation.route.query.terms.size;
    };
    expect(await termsAfter(5)).toBe(await termsAfter(1));
  });

  it("gives no meaning to the names that have yet to come again", async () => {
    const script = `${PRELUDE.join(" ")} (reset) ${PRELUDE.slice(0, 3).join(" ")}\n  (assert (> c 0)) (check-sat)`;
    expect(await replies(script)).toEqual([expect.stringMatching(/line 3 column 14: .* c\b/), "sat"]);
  });

  it.each(seeds(40))("gets the replies that reading it would, with seed %i", async (seed) => {
    const random = seeded(seed);
    const round = () => [
      ...PRELUDE.flatMap((command) => [
        ...(random.below(8) === 0 ? [random.pick(OTHERS)] : []),
        ...(random.below(12) === 0 ? [] : [command]),
      ]),
      random.pick(OTHERS),
      "(check-sat) (get-assertions) (reset)",
    ];
    const rounds = Array.from({ length: 6 }, () => round().join(" "));
    // With other blanks, no command is the same as in the round before.
    const unlike = rounds.map((text, i) => (i % 2 === 0 ? text : text.replaceAll(" ", "\t")));
    const heard = async (texts) =>
      (await replies(texts.join("\n"), { rules: shippedRules() })).map((text) => text.replaceAll("\t", " "));
    expect(await heard(rounds)).toEqual(await heard(unlike));
  });
});
