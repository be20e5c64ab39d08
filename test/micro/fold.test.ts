// The two checkers share no arithmetic, so each holds the other's `fold` to the very same term.
import { expect, test } from "vitest";
import { checkText, rulesFrom } from "../support/checking.js";
import { seeded, seeds } from "../support/random.js";
import { checkMicro } from "./support.js";

const RULE = "(rule (par (S) (t S)) (folded t) (known (= t (fold t))))";
const rules = rulesFrom(RULE);
const QUERY = `(declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-const y Real)
  (declare-const p Bool) (declare-fun f (Int) Int) (declare-const v (_ BitVec 70)) (check-sat)`;

/** Limbs that make carries, borrows and poor estimates of a quotient. */
const LIMBS = [0n, 1n, 2n, 10n, 0x7fffffffn, 0x80000000n, 0xfffffffen, 0xffffffffn];

function natural({ pick, below, chance }) {
  if (chance(0.5)) return BigInt(below(6));
  let value = 0n;
  for (let i = pick([1, 1, 2, 2, 3, 5, 9]); i > 0; i--)
    value = (value << 32n) | (chance(0.6) ? pick(LIMBS) : BigInt(below(2 ** 32)));
  return value;
}

/** `I`, `R`, `B` and `W` stand for an Int, a Real, a formula and a bit-vector, and `N` for a natural number. */
const FORMS = {
  I: [
    "N|N|N|(- N)|i|j",
    "(+ I I)|(- I I)|(- I)|(* I I)|(* N I)|(div I I)|(mod I I)|(div N N)|(mod (- N) N)|(abs I)|(to_int R)|(ite B I I)|(f I)" +
      "|(bv.nat W)|(bv.int W)|(bv.width W)|(bv.power (mod I 200))",
  ],
  R: [
    "N.0|N.N|(- N.5)|x|y",
    "(+ R R)|(- R R)|(- R)|(* R R)|(/ R R)|(/ R N.0)|(abs R)|(to_real I)|(ite B R R)",
  ],
  B: [
    "true|false|p",
    "(not B)|(and B B)|(or B B)|(=> B B)|(xor B B)|(= B B)|(ite B B B)|(= I I)|(< I I)|(<= R R)|(> R R)|(>= I I)" +
      "|(distinct I I I)|(distinct B B)|(is_int R)|(= W W)|(bv.bit W I)|(bv.bit W (mod N 80))",
  ],
  W: ["v|((_ int2bv 70) N)|((_ int2bv 70) (- N))", "((_ int2bv 70) I)|((_ int2bv 70) N)|(bvnot W)"],
};

const termOf = (kind, depth, random) =>
  kind === "N"
    ? natural(random)
    : random
        .pick(FORMS[kind][depth > 0 && random.chance(0.85) ? 1 : 0].split("|"))
        .replace(/[IRBWN]/g, (inner) => termOf(inner, depth - 1, random));

test.each(seeds(6))("300 random terms fold alike, from seed %i", (seed) => {
  const random = seeded(seed);
  const terms = Array.from({ length: 300 }, () =>
    termOf(random.pick([..."IRB"]), random.between(1, 4), random),
  );
  const { printed } = checkText(QUERY, terms.map((term) => `(print (folded ${term}))`).join("\n"), { rules });
  expect(printed.length).toBe(terms.length);
  const steps = terms.map(
    (term, i) => `(assert-ok (folded ${term}) ${printed[i].slice("(known ".length, -1)})`,
  );
  const { word, line } = checkMicro(QUERY, `${steps.join("\n")} (trust end false) (final end)`, {
    rules: RULE,
  });
  expect(word, steps[line - 1]).toBe("incomplete");
});
