// The verdict, and the only two ways in which a check ends early: a refusal and a limit.

/** The numbers are the exit codes. */
// prettier-ignore
export const enum Verdict { Valid, Invalid, Error, Incomplete, Limit }

/** What holds if the check stops now. So no crash can leave `Valid`: only the last step of a check writes that. */
export let verdict = Verdict.Error;

export function setVerdict(value: Verdict): void {
  verdict = value;
}

/** Stops the module unless `condition` holds. The host then reads the verdict and the position. */
export function require(condition: bool): void {
  if (!condition) unreachable();
}

export function requireWithinLimit(condition: bool): void {
  if (condition) return;
  verdict = Verdict.Limit;
  unreachable();
}

/** A unit of work is a few nanoseconds, or a byte of new memory. A check has this much, and its tokens earn more. */
const FREE_WORK: i64 = 150_000_000;
const WORK_PER_BYTE: i64 = 100;
const MOST_EARNING_BYTES = 16;
const DEFAULT_STEPS = 50_000_000;
/** Two gigabytes, so that no address or length overflows. */
const MOST_PAGES = 1 << 15;

export let maxPages = MOST_PAGES;
export let maxNesting = 1000;
export let maxBits = 1000;
export let maxSize = 1000;
let maxSteps = DEFAULT_STEPS;
let stepsLeft = maxSteps;
let work = FREE_WORK;
let workPerByte = WORK_PER_BYTE;

export function setLimits(pages: i32, steps: i32, nesting: i32, digits: i32, size: i32): void {
  maxPages = min(pages, MOST_PAGES);
  maxNesting = nesting;
  // Rounded down, so that no numeral of more digits gets through, even in hexadecimal.
  maxBits = i32((i64(min(digits, 500_000)) * 33_219) / 10_000) - 3;
  maxSize = min(size, 60_000);
  maxSteps = stepsLeft = steps;
  work *= max(1, steps / DEFAULT_STEPS);
  workPerByte *= max(1, steps / DEFAULT_STEPS);
}

/** Every loop whose length the text does not bound pays here. */
export function charge(amount: i64): void {
  requireWithinLimit((work -= amount) >= 0);
}

export function earn(bytesOfToken: i32): void {
  work += workPerByte * min(bytesOfToken, MOST_EARNING_BYTES);
}

/** Rewrite steps are limited in the whole query, and in each command of the proof. */
export function spend(steps: i32): void {
  requireWithinLimit((stepsLeft -= steps) >= 0);
  charge(4 * steps);
}

export function renewSteps(): void {
  stepsLeft = maxSteps;
}
