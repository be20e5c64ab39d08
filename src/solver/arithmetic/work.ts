import type { Integer, Rational } from "./rational.js";

/** Sizes in words of 64 bits, each with the least magnitude that is beyond it. */
const SIZES = [4, 16, 64, 256, 1024, 4096].map((words) => [words, 1n << BigInt(64 * words)] as const);

function wordsIn(n: Integer): number {
  if (typeof n === "number") return 0;
  const magnitude = n < 0n ? -n : n;
  return SIZES.find(([, limit]) => magnitude < limit)?.[0] ?? 1 << 16;
}

/** About what an operation costs that gives this number. A fraction has been through Euclid's algorithm. */
export function workOf(value: Rational): number {
  if (typeof value !== "object") {
    const words = wordsIn(value);
    return 0.25 + words / 16 + words ** 2 / 4096;
  }
  const words = Math.max(wordsIn(value.num), wordsIn(value.den));
  return 0.5 + words + words ** 2 / 64;
}

/** Takes work in fractions, and passes it on in whole units. */
export function inWholeUnits(poll: (work: number) => void): (work: number) => void {
  let owed = 0;
  return (work) => {
    if ((owed += work) < 16) return;
    const whole = Math.floor(owed);
    owed -= whole;
    poll(whole);
  };
}
