// Words as Int terms, exactly as in rules/bitvectors-integers.rw.
import { Op } from "../../checker/kernel/symbols.js";
import type { Term } from "../../checker/kernel/terms.js";
import { by, type ProofNode } from "../proof/node.js";
import type { Words } from "./words.js";

export const power = (words: Words, exponent: number): Term => words.int(1n << BigInt(exponent));

/** An Int term that wraps to the word, over the values of its arguments; for operators that are not linear. */
export function meaningOf(words: Words, word: Term): { number: Term; proof: ProofNode } | undefined {
  const { terms } = words;
  const [x, y] = terms.args(word);
  const nat = (part: Term): Term => words.make("nat", part);
  const meaning = (number: Term): { number: Term; proof: ProofNode } => ({
    number,
    proof: by("bv.meaning", word),
  });
  const division = (op: Op, atZero: Term): Term => {
    const divisor = words.isLiteral(y) ? terms.arg(y, 0) : nat(y);
    return terms.make(
      Op.Ite,
      terms.make(Op.Eq, divisor, words.int(0)),
      atZero,
      terms.make(op, nat(x), divisor),
    );
  };
  switch (words.operator(word)) {
    case "extract": {
      const offset = words.index(word, 0);
      return offset > 0 ? meaning(terms.make(Op.Div, nat(y), power(words, offset))) : undefined;
    }
    case "concat":
      return meaning(terms.make(Op.Add, terms.make(Op.Mul, power(words, words.width(y)), nat(x)), nat(y)));
    case "sign_extend":
      return meaning(words.make("int", x));
    case "udiv":
      return meaning(division(Op.Div, words.int(-1)));
    case "urem":
      return meaning(division(Op.Mod, nat(x)));
    case "mul":
      return {
        number: terms.make(Op.Mul, nat(x), nat(y)),
        proof: by("bv.of_mul", by("bv.of_nat", x), by("bv.of_nat", y)),
      };
    default:
      return undefined;
  }
}

/** What `(bv.int word)` is. */
export function signedMeaning(words: Words, word: Term): Term {
  const { terms } = words;
  const [value, width] = [words.make("nat", word), words.width(word)];
  const isLow = terms.make(Op.Lt, value, power(words, width - 1));
  return terms.make(Op.Ite, isLow, value, terms.make(Op.Sub, value, power(words, width)));
}
